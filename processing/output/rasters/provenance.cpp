#include "processing/output/rasters/provenance.h"

#include <qgsmaplayer.h>
#include <qgsproviderregistry.h>

#include <QJsonDocument>

namespace curvekrige {

QString provenanceName(const QgsMapLayer &layer) {
  const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
  const QFileInfo file(parts["path"].toString());
  return file.isFile() && parts["layerName"].toString().isEmpty() ? file.fileName() : layer.name();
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
