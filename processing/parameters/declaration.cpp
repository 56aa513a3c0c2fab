#include "processing/parameters/declaration.h"

#include "processing/compat.h"

namespace curvekrige {

using Definition = QgsProcessingParameterDefinition;

Parameter &Parameter::basic() {
  mDefinition->setFlags(mDefinition->flags().setFlag(compat::kAdvanced, false));
  return *this;
}

Parameter &Parameter::required() {
  mDefinition->setFlags(mDefinition->flags().setFlag(compat::kOptional, false));
  return basic();
}

Parameter &Parameter::byDefault(const QVariant &value) {
  mDefinition->setDefaultValue(value);
  return *this;
}

Parameter &Parameter::atLeast(double minimum) {
  dynamic_cast<QgsProcessingParameterNumber &>(*mDefinition).setMinimum(minimum);
  return *this;
}

Parameter &Parameter::atMost(double maximum) {
  dynamic_cast<QgsProcessingParameterNumber &>(*mDefinition).setMaximum(maximum);
  return *this;
}

Parameter Declaration::add(Definition *definition, const QString &help) {
  mParameters.emplace_back(definition);
  definition->setHelp(help);
  definition->setFlags(definition->flags() | compat::kOptional | compat::kAdvanced);
  return Parameter(definition);
}

Parameter Declaration::number(const QString &name, const QString &label, const QString &help) {
  return add(new QgsProcessingParameterNumber(name, label, compat::kDouble), help);
}

Parameter Declaration::integer(const QString &name, const QString &label, const QString &help) {
  return add(new QgsProcessingParameterNumber(name, label), help);
}

Parameter Declaration::text(const QString &name, const QString &label, const QString &help) {
  return add(new QgsProcessingParameterString(name, label), help);
}

Parameter Declaration::flag(const QString &name, const QString &label, const QString &help) {
  return add(new QgsProcessingParameterBoolean(name, label, false), help);
}

Parameter Declaration::choice(const QString &name, const QString &label, const QStringList &words,
                              const QString &help) {
  auto *definition = new QgsProcessingParameterEnum(name, label, words, false, words.first());
  definition->setUsesStaticStrings(true);
  const Parameter parameter = add(definition, help);
  // An optional choice would offer "not selected" beside its default.
  definition->setFlags(definition->flags().setFlag(compat::kOptional, false));
  return parameter;
}

Parameter Declaration::field(const QString &name, const QString &label, const QString &layer,
                             const QString &help) {
  return add(new QgsProcessingParameterField(name, label, QVariant(), layer), help);
}

Parameter Declaration::fields(const QString &name, const QString &label, const QString &layer,
                              const QString &help) {
  auto *definition = new QgsProcessingParameterField(name, label, QVariant(), layer);
  definition->setAllowMultiple(true);
  return add(definition, help);
}

void Declaration::numberResult(const QString &name, const QString &label) {
  mResults.push_back(std::make_unique<QgsProcessingOutputNumber>(name, label));
}

void Declaration::textResult(const QString &name, const QString &label) {
  mResults.push_back(std::make_unique<QgsProcessingOutputString>(name, label));
}

}  // namespace curvekrige
