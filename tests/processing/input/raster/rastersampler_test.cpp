#include "processing/input/raster/rastersampler.h"

#include <gdal_priv.h>
#include <qgsrasterlayer.h>

#include "curvekrige/core/parallel.h"
#include "processing/input/data/reproject.h"
#include "tests/processing/input/fixture.h"

namespace curvekrige {

class Sampler : public ReaderTest {
protected:
  /// 200 by 100 cells of 0.1° from 10°E, 50°N. Band b stores column + 2 row + b, scaled by 0.5 and offset by
  /// 100.
  QString writeRaster() const {
    const GDALDatasetUniquePtr file(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(
        path("r.tif").toUtf8(), 200, 100, 2, GDT_Int16, nullptr));
    double transform[] = {10, 0.1, 0, 50, 0, -0.1};
    file->SetGeoTransform(transform);
    file->SetProjection(kDegrees.toWkt().toUtf8());
    for (int b = 0; b < 2; ++b) {
      std::vector<short> cells(200 * 100);
      for (int i = 0; i < 200 * 100; ++i)
        cells[i] = static_cast<short>(i == 1 ? -1 : i % 200 + 2 * (i / 200) + b);
      GDALRasterBand *band = file->GetRasterBand(b + 1);
      band->SetNoDataValue(-1);
      band->SetScale(0.5);
      band->SetOffset(100);
      band->SetDescription(b ? "ndvi_20240211" : "ndvi_20240111");
      EXPECT_EQ(band->RasterIO(GF_Write, 0, 0, 200, 100, cells.data(), 200, 100, GDT_Int16, 0, 0, nullptr),
                CE_None);
    }
    return path("r.tif");
  }

  const QgsCoordinateReferenceSystem kDegrees{"EPSG:4326"}, kMetres{"EPSG:32633"};
};

TEST_F(Sampler, RecoversAPlaneFromAnyCrsAndThread) {
  QgsRasterLayer layer(writeRaster(), "plane");
  const Matrix degrees = (Matrix::Random(600, 2) * 4).rowwise() + Eigen::RowVector2d(16, 45);
  const Matrix metres = reproject(degrees, kDegrees, kMetres, {});
  const Vector expected =
      100 + 0.5 * ((degrees.col(0).array() - 10.05) * 10 + 2 * (49.95 - degrees.col(1).array()) * 10 + 1);
  for (const Sampling sampling : {Sampling::Bilinear, Sampling::Cubic}) {
    const RasterSampler sampler = RasterSampler(RasterReference::of(layer)).with({{{0}}, {{1}}}, sampling);
    Matrix values(600, 2);
    Feedback silent;
    parallelChunks(600, 100, silent, [&](Index first, Index count) {
      values.middleRows(first, count) = sampler.sample(metres.middleRows(first, count), kMetres);
    });
    EXPECT_TRUE(((values.col(1) - expected).array().abs() < 1e-5).all());
    EXPECT_EQ(labelsOf(sampler.times().value().slices), "2024-01-11,2024-02-11");
  }
}

TEST_F(Sampler, HandlesNoDataEdgesAndOutside) {
  const RasterSampler sampler(RasterReference::ofPath(writeRaster()));
  const Matrix points{{10.05, 49.95}, {10.09, 49.95},  {10.11, 49.95}, {30, 40},
                      {30.01, 40},    {370.05, 49.95}, {kNoData, 0}};
  const Vector values = sampler.sample(points, kDegrees).col(0);
  EXPECT_THAT(std::vector(values.begin(), values.end()),
              testing::Pointwise(testing::NanSensitiveDoubleEq(),
                                 std::vector{100.0, 100.0, kNoData, 298.5, kNoData, 100.0, kNoData}));
}

TEST_F(Sampler, ReprojectionLosesOnlyThePointsThatFail) {
  const Matrix moved = reproject(Matrix{{15, 0}, {15, 95}, {kNoData, 0}, {15, 0}}, kDegrees, kMetres, {});
  EXPECT_NEAR(moved(3, 0), 500000, 1e-6);
  EXPECT_TRUE(moved.middleRows(1, 2).array().isNaN().all());
}

}  // namespace curvekrige
