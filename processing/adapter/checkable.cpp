#include "processing/adapter/checkable.h"

#include "processing/common/compat.h"
#include "processing/common/qtcompat.h"
#include "processing/input/sources/files.h"
#include "processing/input/sources/source.h"

namespace curvekrige {

using input::pathOf;

CheckableParameters::CheckableParameters(const QgsProcessingAlgorithm &algorithm, QVariantMap parameters)
    : mValues(std::move(parameters)) {
  const auto standIn = [&] {
    if (!mStandIn) mStandIn = std::make_unique<QgsVectorLayer>("None", "text", "memory");
    return QVariant::fromValue(mStandIn.get());
  };
  const auto replace = [&](const QVariant &value) {
    const QString path = pathOf(value);
    return input::isReadDirectly(path) ? standIn() : path.isEmpty() ? value : QVariant(path);
  };
  for (const QgsProcessingParameterDefinition *definition : algorithm.parameterDefinitions()) {
    if (!mValues.contains(definition->name())) continue;
    QVariant &value = mValues[definition->name()];
    const auto *several = dynamic_cast<const QgsProcessingParameterMultipleLayers *>(definition);
    if (definition->type() == QgsProcessingParameterFeatureSource::typeName()) {
      value = replace(value);
    } else if (definition->type() == QgsProcessingParameterRasterLayer::typeName() ||
               (several && several->layerType() == compat::kRasterSource)) {
      // Their reader names the one that cannot be opened.
      value = definition->flags().testFlag(compat::kOptional) ? QVariant() : QVariantList{standIn()};
    } else if (several && several->layerType() == compat::kTableSource && !compat::isNull(value)) {
      QVariantList layers = compat::itemsOf(value);
      std::transform(layers.begin(), layers.end(), layers.begin(), replace);
      if (!layers.isEmpty()) value = layers;
    }
  }
}

}  // namespace curvekrige
