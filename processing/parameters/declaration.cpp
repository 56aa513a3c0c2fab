#include "processing/parameters/declaration.h"

#include "processing/common/compat.h"

namespace curvekrige {

Declared &Declared::basic() {
  mDefinition->setFlags(mDefinition->flags().setFlag(compat::kAdvanced, false));
  return *this;
}

Declared &Declared::required() {
  mDefinition->setFlags(mDefinition->flags().setFlag(compat::kOptional, false));
  return basic();
}

Declared &Declared::atMost(double maximum) {
  dynamic_cast<QgsProcessingParameterNumber &>(*mDefinition).setMaximum(maximum);
  return *this;
}

Declared &Declared::createdByDefault() {
  dynamic_cast<QgsProcessingDestinationParameter &>(*mDefinition).setCreateByDefault(true);
  return basic();
}

Declared Declaration::take(const Parameter &parameter, QgsProcessingParameterDefinition *definition,
                           const QString &help) {
  mDefinitions.emplace_back(definition);
  mParameters.push_back(&parameter);
  if (!help.isEmpty()) definition->setHelp(help);
  return Declared(definition);
}

}  // namespace curvekrige
