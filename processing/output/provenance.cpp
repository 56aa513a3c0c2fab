#include "processing/output/provenance.h"

#include <qgsproviderregistry.h>

#include <QJsonDocument>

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
  const QFileInfo file(text.section('|', 0, 0));
  return file.exists() ? file.fileName() : QString();
}

}  // namespace

QString provenanceName(const QgsMapLayer &layer) {
  const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
  const QFileInfo file(parts["path"].toString());
  return file.isFile() && parts["layerName"].toString().isEmpty() ? file.fileName() : layer.name();
}

Provenance Provenance::of(const Run &run, const QString &output) {
  Provenance provenance{output, {{"algorithm", run.algorithm().name()}}};
  for (const QgsProcessingParameterDefinition *definition : run.algorithm().parameterDefinitions()) {
    const QString name = definition->name(), type = definition->type();
    const QVariant value = run.parameters().value(name);
    if (definition->isDestination() || name == "THREADS" || !run.isSet(name) || value.isNull() ||
        value == definition->defaultValue())
      continue;
    const bool isList =
        value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList;
    QStringList items;
    for (const QVariant &item : isList ? value.toList() : QVariantList{value}) {
      const bool isPlain = QStringList{"number", "string", "enum", "boolean", "field"}.contains(type);
      if (type == "crs") {
        items << QgsProcessingParameters::parameterAsCrs(definition, item, run.context()).authid();
      } else if (type == "extent") {
        items << QgsProcessingParameters::parameterAsExtent(definition, item, run.context()).toString();
      } else {
        items << (isPlain ? item.toString() : layerName(item, run.context()));
      }
    }
    if (const QString text = items.join(';'); text.size() <= kLongestValue) provenance.inputs[name] = text;
  }
  // A fit tells apart the runs whose layers have one name, but other rows or another selection.
  if (const QString used = run.results().value("VARIOGRAM").toString(); !used.isEmpty())
    provenance.inputs["variogram"] = used;
  return provenance;
}

Provenance Provenance::read(const QString &path) {
  const GdalErrors quiet;
  const Dataset file = openDataset(path, GDAL_OF_RASTER);
  if (!file) return {};
  return {QString::fromUtf8(file->GetMetadataItem(kOutputKey)),
          QJsonDocument::fromJson(file->GetMetadataItem(kInputsKey)).object()};
}

void Provenance::write(GDALDataset &dataset) const {
  dataset.SetMetadataItem(kOutputKey, qUtf8Printable(output));
  dataset.SetMetadataItem(kInputsKey, QJsonDocument(inputs).toJson(QJsonDocument::Compact).constData());
}

}  // namespace curvekrige
