#include "processing/output/files/gdal.h"

namespace curvekrige {

GdalErrors::GdalErrors() {
  const auto remember = [](CPLErr severity, CPLErrorNum, const char *message) {
    QString &first = *static_cast<QString *>(CPLGetErrorHandlerUserData());
    if (severity >= CE_Failure && first.isEmpty()) first = QString::fromUtf8(message);
  };
  CPLPushErrorHandlerEx(remember, &mFirst);
}

GdalErrors::~GdalErrors() { CPLPopErrorHandler(); }

Dataset openDataset(const QString &path, unsigned flags) {
  return Dataset(GDALDataset::Open(qUtf8Printable(path), flags));
}

CPLStringList gdalOptions(const QStringList &options) {
  CPLStringList list;
  for (const QString &option : options) list.AddString(qUtf8Printable(option));
  return list;
}

OGRSpatialReference spatialReference(const Crs &crs) {
  OGRSpatialReference reference;
  if (crs.isValid()) reference.importFromWkt(qUtf8Printable(crs.toWkt()));
  reference.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return reference;
}

}  // namespace curvekrige
