#include "plugin/viewer/picking.h"

#include <qgsfeatureiterator.h>
#include <qgsgeometry.h>

#include <QFileInfo>

#include "processing/common/text.h"
#include "processing/output/files/gdal.h"

namespace curvekrige {

Vector cellAt(const QString &path, const Matrix &xy, Index bands) {
  const GdalErrors errors;
  const Dataset file = openDataset(path, GDAL_OF_RASTER);
  std::array<double, 6> forward{}, backward{};
  if (!file || file->GetRasterCount() != bands || file->GetGeoTransform(forward.data()) != CE_None ||
      !GDALInvGeoTransform(forward.data(), backward.data()))
    refuse(
        tr("The raster '%1' has changed or cannot be read. Load it again.").arg(QFileInfo(path).fileName()));
  double column = 0, row = 0;
  GDALApplyGeoTransform(backward.data(), xy(0), xy(1), &column, &row);
  Vector values = Vector::Constant(bands, kNoData);
  if (!(column >= 0 && row >= 0 && column < file->GetRasterXSize() && row < file->GetRasterYSize()))
    return values;
  for (GDALRasterBand *band : file->GetBands()) {
    double value = 0;
    int hasMark = 0;
    if (band->RasterIO(GF_Read, static_cast<int>(column), static_cast<int>(row), 1, 1, &value, 1, 1,
                       GDT_Float64, 0, 0, nullptr) != CE_None)
      refuse(errors.first());
    band->FlushCache();
    const double mark = band->GetNoDataValue(&hasMark);
    if (!hasMark || value != mark) values[band->GetBand() - 1] = value * band->GetScale() + band->GetOffset();
  }
  return values;
}

QgsFeatureList featuresAt(QgsAbstractFeatureSource &polygons, const Matrix &xy, const Feedback &feedback) {
  QgsFeatureList found;
  if (!xy.allFinite()) return found;
  const QgsPointXY point(xy(0), xy(1));
  QgsFeature feature;
  for (auto features = polygons.getFeatures(QgsFeatureRequest(QgsRectangle(point, point)));
       features.nextFeature(feature);) {
    feedback.throwIfCancelled();
    // The rows of a long table repeat one polygon, which need not be tested again.
    if ((!found.isEmpty() && feature.geometry().equals(found.last().geometry())) ||
        feature.geometry().contains(&point))
      found << feature;
  }
  return found;
}

}  // namespace curvekrige
