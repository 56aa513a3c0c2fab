#include "processing/adapter/rejections.h"

#include <QFileInfo>

#include "processing/common/qtcompat.h"
#include "processing/input/data/messages.h"
#include "processing/input/sources/source.h"

namespace curvekrige {
namespace {

QString explainFile(const QgsProcessingParameterDefinition &definition, const QString &path) {
  const bool exists = QFileInfo::exists(path.section('|', 0, 0));
  const bool isRaster = definition.type() == QgsProcessingParameterRasterLayer::typeName();
  return (!exists ? tr("'%1' in %2 does not exist. Check the path.")
          : isRaster
              ? tr("'%1' in %2 cannot be opened as a raster. Give one, such as a GeoTIFF.")
              : tr("'%1' in %2 cannot be opened as a vector layer or table. Give one, such as a GeoPackage."))
      .arg(path, definition.name());
}

}  // namespace

QString explainRejection(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters,
                         QgsProcessingContext &context) {
  const QStringList layerTypes{QgsProcessingParameterFeatureSource::typeName(),
                               QgsProcessingParameterRasterLayer::typeName(),
                               QgsProcessingParameterMultipleLayers::typeName()};
  for (const QgsProcessingParameterDefinition *definition : algorithm.parameterDefinitions()) {
    const QVariant value = parameters.value(definition->name());
    if (definition->checkValueIsAcceptable(value, &context)) continue;
    if (const auto *choice = dynamic_cast<const QgsProcessingParameterEnum *>(definition))
      return tr("%1 cannot be '%2'. Choose one of: %3.")
          .arg(definition->name(), input::excerpt(value.toString()), choice->options().join(", "));
    if (const auto *file = dynamic_cast<const QgsProcessingParameterFile *>(definition);
        file && !value.toString().isEmpty())
      return tr("%1 takes %2, and '%3' is not named so. Rename it, or give another file.")
          .arg(definition->name(), file->fileFilter(), value.toString());
    if (!layerTypes.contains(definition->type())) return {};
    for (const QVariant &item : compat::itemsOf(value)) {
      if (const QString path = input::pathOf(item);
          !path.isEmpty() && !definition->checkValueIsAcceptable(item, &context))
        return explainFile(*definition, path);
    }
    return {};
  }
  return {};
}

}  // namespace curvekrige
