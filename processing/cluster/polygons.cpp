#include "processing/cluster/polygons.h"

#include <gdal_alg.h>
#include <qgsgeometry.h>
#include <qgsogrutils.h>

#include "processing/common/text.h"
#include "processing/output/files/gdal.h"

namespace curvekrige {

std::vector<Geometry> polygonsOfLabels(std::span<const std::uint8_t> labels, const RasterGeometry &cells,
                                       Index count, const Feedback &feedback) {
  const GdalErrors errors;
  const int width = cells.size.width(), height = cells.size.height();
  // Since GDAL 3.11, MEM holds vectors too, and the name Memory is deprecated.
  GDALDriver *rasters = GetGDALDriverManager()->GetDriverByName("MEM"),
             *vectors = rasters && rasters->GetMetadataItem(GDAL_DCAP_VECTOR)
                            ? rasters
                            : GetGDALDriverManager()->GetDriverByName("Memory");
  const Dataset raster(rasters ? rasters->Create("", width, height, 1, GDT_Byte, nullptr) : nullptr),
      store(vectors ? vectors->Create("", 0, 0, 0, GDT_Unknown, nullptr) : nullptr);
  const auto check = [&](bool isDone) {
    feedback.throwIfCancelled();
    if (!isDone) refuse(tr("The zones' polygons cannot be made: %1").arg(errors.first()));
  };
  check(raster && store);
  std::array<double, 6> transform = cells.transform;
  raster->SetGeoTransform(transform.data());
  GDALRasterBand *band = raster->GetRasterBand(1);
  check(band->RasterIO(GF_Write, 0, 0, width, height, const_cast<std::uint8_t *>(labels.data()), width,
                       height, GDT_Byte, 0, 0, nullptr) == CE_None);
  OGRLayer *layer = store->CreateLayer("patches", nullptr, wkbPolygon, nullptr);
  OGRFieldDefn field("label", OFTInteger);
  check(layer && layer->CreateField(&field) == OGRERR_NONE);
  const auto goesOn = [](double, const char *, void *caller) -> int {
    return !static_cast<const Feedback *>(caller)->isCancelled();
  };
  check(GDALPolygonize(band, band, layer, 0, nullptr, goesOn, const_cast<Feedback *>(&feedback)) == CE_None);

  std::vector<QVector<QgsGeometry>> patches(count);
  for (const auto &feature : *layer)
    patches.at(feature->GetFieldAsInteger(0) - 1)
        << QgsOgrUtils::ogrGeometryToQgsGeometry(feature->GetGeometryRef());
  std::vector<Geometry> zones;
  zones.reserve(count);
  for (const QVector<QgsGeometry> &own : patches)
    zones.emplace_back(own.isEmpty() ? QgsGeometry() : QgsGeometry::collectGeometry(own));
  return zones;
}

}  // namespace curvekrige
