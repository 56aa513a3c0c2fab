#include "processing/adapter/inputrecord.h"

#include <qgsprocessingcontext.h>

#include "processing/common/qtcompat.h"
#include "processing/input/sources/files.h"
#include "processing/output/rasters/provenance.h"
#include "processing/parameters/common.h"

namespace curvekrige {
namespace {

constexpr int kLongestValue = 4000;

QString layerName(const QVariant &value, QgsProcessingContext &context) {
  QString text = value.toString();
  if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>())
    text =
        value.value<QgsProcessingFeatureSourceDefinition>().source.valueAsString(context.expressionContext());
  const auto *layer = qobject_cast<QgsMapLayer *>(value.value<QObject *>());
  if (!layer) layer = QgsProcessingUtils::mapLayerFromString(text, context, false);
  if (layer) return provenanceName(*layer);
  QFileInfo file(text.section('|', 0, 0));
  if (file.fileName() == "*") file = QFileInfo(file.absolutePath());  // a whole folder
  return file.exists() || input::isReadDirectly(file.filePath())
             ? QFileInfo(QDir::cleanPath(file.filePath())).fileName()
             : QString();
}

/// Qt 6 does not take a number to equal its text.
bool isDefault(const QVariant &value, const QgsProcessingParameterDefinition &definition) {
  const QVariant usual = definition.defaultValue();
  return value == usual || (!value.toString().isEmpty() && value.toString() == usual.toString());
}

}  // namespace

QJsonObject recordInputs(const Arguments &arguments) {
  QJsonObject inputs{{"algorithm", arguments.algorithm().name()}};
  for (const Parameter *parameter : arguments.declared()) {
    const QgsProcessingParameterDefinition *definition = &arguments.definition(*parameter);
    const QString name = definition->name(), type = definition->type();
    const QVariant value = arguments.given(*parameter);
    if (definition->isDestination() || parameter == &kThreads || !arguments.isSet(*parameter) ||
        compat::isNull(value) || isDefault(value, *definition))
      continue;
    QStringList items;
    for (const QVariant &item : compat::itemsOf(value)) {
      const bool isPlain =
          QStringList{"number", "string", "enum", "boolean", "field", "expression"}.contains(type);
      if (type == "crs") {
        items << QgsProcessingParameters::parameterAsCrs(definition, item, arguments.context()).authid();
      } else if (type == "extent") {
        items << QgsProcessingParameters::parameterAsExtent(definition, item, arguments.context()).toString();
      } else {
        items << (isPlain ? item.toString() : layerName(item, arguments.context()));
      }
    }
    if (const QString text = items.join(';'); text.size() <= kLongestValue) inputs[name] = text;
  }
  return inputs;
}

}  // namespace curvekrige
