#include <random>

#include "tests/processing/input/raster/fixture.h"

namespace curvekrige {
namespace {

using GridGeometry = RasterFiles;

double plane(double x, double y, int /*band*/) { return 3 * x - 2 * y + 100; }

}  // namespace

TEST_F(GridGeometry, APlaneComesBackThroughAnyGeotransform) {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> within(0.5, 9.5);
  for (std::array<double, 6> transform : {std::array<double, 6>{10, 0.6, 0, 40, 0, 0.5},
                                          {20, -1, 0, 50, 0, -2},
                                          {10, 0.8, 0.6, 50, 0.6, -0.8}}) {
    const RasterSampler raster = open(writeGrid("r.tif", {transform}, plane));
    for (const Sampling sampling : {Sampling::Bilinear, Sampling::Cubic}) {
      Matrix xy(50, 2);
      for (Index i = 0; i < xy.rows(); ++i)
        GDALApplyGeoTransform(transform.data(), i == 0 ? -0.1 : within(random), within(random), &xy(i, 0),
                              &xy(i, 1));
      const Matrix values = raster.with({{{0}}}, sampling).sample(xy, kDegrees);
      EXPECT_TRUE(std::isnan(values(0)));
      for (Index i = 1; i < xy.rows(); ++i) EXPECT_NEAR(values(i), plane(xy(i, 0), xy(i, 1), 0), 1e-9);
    }
  }
}

TEST_F(GridGeometry, AGlobalGridWithNoMappingWrapsAtGreenwich) {
  const RasterSampler raster = open(
      ncgen("g.nc", R"(dimensions: lat = 2; lon = 4; variables: double lat(lat); lat:units = "degrees_north";
      double lon(lon); lon:units = "degrees_east"; float v(lat, lon); data: lat = -45, 45; lon = 0, 90, 180, 270; v = 0, 1, 2, 3, 0, 1, 2, 3;)"));
  EXPECT_TRUE(raster.geometry().crs.isGeographic());
  const Matrix values = raster.sample(Matrix{{-90, 0}, {-45, 0}, {-9, 0}, {45, 0}, {-135, 0}}, kDegrees);
  EXPECT_LT((values - Vector{{3, 1.5, 0.3, 0.5, 2.5}}).norm(), 1e-9);
}

TEST_F(GridGeometry, RowsMayBeLongitudesButStepsMustBeEven) {
  const auto file = [&](const QByteArray &latitudes) {
    return ncgen(
        "g.nc",
        R"(dimensions: lon = 2; lat = 3; variables: double lat(lat); lat:units = "degrees_north"; double lon(lon);
        lon:units = "degrees_east"; float v(lon, lat); data: lon = 10, 11; v = 1, 2, 3, 4, 5, -9999; lat = )" +
            latitudes + ';');
  };
  EXPECT_EQ(open(file("40, 41, 42")).sample(Matrix{{10, 42}, {11, 40}}, kDegrees), (Matrix{{3}, {4}}));
  EXPECT_THROW(open(file("40, 41.4, 42")), InputError);
}

TEST_F(GridGeometry, AnUndeclaredMarkIsNoData) {
  EXPECT_TRUE(open(writeGrid("r.tif", {}, [](double, double, int) { return -9999; }))
                  .sample(Matrix{{15, 45}}, kDegrees)
                  .hasNaN());
}

TEST_F(GridGeometry, AGribOfSeveralVariablesNeedsAChoice) {
  const QString file = writeGrid(
      "r.tif", {.bands = 2}, [](double, double, int band) { return band; },
      [](GDALDataset &grid) {
        for (GDALRasterBand *band : grid.GetBands())
          band->SetMetadataItem("GRIB_ELEMENT", band->GetBand() == 1 ? "TMP" : "RH");
      });
  EXPECT_THROW(open(file), InputError);
  EXPECT_EQ(open(file + "|variable=rh").sample(Matrix{{15, 45}}, kDegrees), Matrix{{1}});
}

TEST_F(GridGeometry, AMaskOrAlphaBandIsNoDataAndNoTime) {
  const auto hideWest = [](double x, double y, int band) {
    return band == 0 ? plane(x, y, 0) : x < 12 ? 0 : 255;
  };
  const QString alpha = writeGrid("a.tif", {.bands = 2}, hideWest);
  GDALDatasetUniquePtr(GDALDataset::Open(alpha.toUtf8(), GDAL_OF_UPDATE))
      ->GetRasterBand(2)
      ->SetColorInterpretation(GCI_AlphaBand);
  const QString masked = writeGrid("m.tif", {}, plane, [](GDALDataset &file) {
    file.CreateMaskBand(GMF_PER_DATASET);
    GByte shown = 255;
    EXPECT_EQ(file.GetRasterBand(1)->GetMaskBand()->RasterIO(GF_Write, 2, 0, 8, 10, &shown, 1, 1, GDT_Byte, 0,
                                                             0, nullptr),
              CE_None);
  });
  for (const QString &file : {alpha, masked}) {
    const Matrix values = open(file).sample(Matrix{{11.5, 45.5}, {15.5, 45.5}}, kDegrees);
    ASSERT_EQ(values.cols(), 1);
    EXPECT_TRUE(std::isnan(values(0)));
    EXPECT_EQ(values(1), plane(15.5, 45.5, 0));
  }
}

TEST_F(GridGeometry, CubicSamplingHasNoKinksOrStepsEvenBesideNoData) {
  const auto rough = [](double x, double y, int) {
    return y < 44 && x > 13 && x < 16 ? kNoData : 5 + std::sin(7 * x) + std::cos(5 * y);
  };
  const RasterSampler raster = open(writeGrid("r.tif", {}, rough));
  Matrix transect(4001, 2);
  transect << Vector::LinSpaced(4001, 11, 19), Vector::Constant(4001, 44.2);
  const auto sharpest = [&](Sampling sampling) {
    const Vector values = raster.with({{{0}}}, sampling).sample(transect, kDegrees);
    return (values.head(3999) - 2 * values.segment(1, 3999) + values.tail(3999))
        .cwiseAbs()
        .maxCoeff<Eigen::PropagateNaN>();
  };
  EXPECT_LT(sharpest(Sampling::Cubic), 5e-5);
  EXPECT_GT(sharpest(Sampling::Bilinear), 1e-2);
}

TEST_F(GridGeometry, CubicSamplingMakesNoNegativeRain) {
  const RasterSampler raster =
      open(writeGrid("r.tif", {}, [](double x, double y, int) { return x == 14.5 && y == 45.5 ? 30 : 0; }));
  const Matrix xy = (Matrix::Random(500, 2) * 3).rowwise() + Eigen::RowVector2d(14.5, 45.5);
  EXPECT_EQ(raster.with({{{0}}}, Sampling::Cubic).sample(xy, kDegrees).minCoeff(), 0);
}

TEST_F(GridGeometry, ReadingAheadChangesNoValue) {
  // More values than one step holds, so that they go through the temporary file.
  const auto field = [](double x, double y, int band) {
    return std::fmod(x * y + band, 7) < 0.1 ? kNoData : std::sin(x * band + y);
  };
  RasterSampler raster = open(writeGrid("r.tif", {{0, 1.5, 0, 90, 0, -1}, 240, 180, 110}, field));
  BandWeights weights;
  for (Index band = 0; band < 109; ++band) weights.push_back({{band, 1}, {band + 1, 3}});
  raster = raster.with(weights, Sampling::Cubic);
  const Matrix xy = Matrix::Random(300, 2) * Eigen::Vector2d(180, 89).asDiagonal();
  const Eigen::ArrayXXd direct = raster.sample(xy, kDegrees);
  Feedback silent;
  for (const Index some : {2, 300}) {
    raster.expect(xy.topRows(some), kDegrees, 1e6, silent);
    const Eigen::ArrayXXd ahead = raster.sample(xy, kDegrees);
    EXPECT_TRUE((ahead == direct || (ahead.isNaN() && direct.isNaN())).all());
  }
}

}  // namespace curvekrige
