#include <qgsrasterlayer.h>

#include <QDir>
#include <random>

#include "processing/input/data/reproject.h"
#include "tests/processing/input/raster/fixture.h"

namespace curvekrige {
namespace {

double bumps(double x, double y, int band) { return 10 + 3 * std::sin(2 * x + band) * std::cos(3 * y); }

class GriddedCovariates : public RasterFiles {
protected:
  /// Sixty stations at cell centres, which read the field and a little noise.
  QString stations(const Field &field, const QStringList &times = {"2020-01", "2020-02", "2020-03"}) const {
    std::mt19937 random(4);
    std::normal_distribution<double> noise(0, 0.05);
    QString text = "id,lon,lat," + times.join(',') + '\n';
    for (int k = 0; k < 60; ++k) {
      const int cell = k * 37 % 100, row = cell / 10;
      const double x = 10.5 + cell % 10, y = 40.5 + row;
      text += QString("S%1,%2,%3").arg(k).arg(x).arg(y);
      for (int band = 0; band < times.size(); ++band)
        text += ',' + QString::number(field(x, y, band) + noise(random));
      text += '\n';
    }
    return write("stations.csv", text.toUtf8());
  }
  const QVariantMap kCells{{"EXTENT", "10,20,40,50"}, {"PIXEL_SIZE", 1}};
};

}  // namespace

TEST_F(GriddedCovariates, OurOwnNetCdfAndFolderServeAsSeriesAndTemplate) {
  const QVariantMap input{{"INPUT", stations(bumps)}};
  run("krige", input | kCells |
                   QVariantMap{{"VARIOGRAM", "1 Exp(1000)"},
                               {"METHOD", "trace"},
                               {"OUTPUT", path("m.nc")},
                               {"OUTPUT_FOLDER", path("slices")}});
  for (const QString &series : {path("m.nc"), path("slices")}) {
    const Outcome outcome = run("ked", input | QVariantMap{{"DRIFT_RASTERS", series},
                                                           {"TEMPLATE", path("m.nc")},
                                                           {"OUTPUT", path("out.tif")}});
    EXPECT_LT(outcome.results["CV_RMSE"].toDouble(), 1e-3);
    EXPECT_THAT(outcome.log,
                testing::AllOf(Mentions("cubic convolution"), Mentions("whose period holds it")));
    EXPECT_EQ(readRaster(path("out.tif")).transform, (std::array<double, 6>{10, 1, 0, 50, 0, -1}));
  }
}

TEST_F(GriddedCovariates, ASavedModelKeepsTheLayersNoDataAndCrs) {
  const auto withSea = [](double x, double y, int) { return x > 20 ? -500 : bumps(x, y, 0); };
  QgsRasterLayer layer(writeGrid("r.tif", {.columns = 12, .crs = "EPSG:3857"}, withSea), "height");
  layer.setCrs(kDegrees);
  layer.dataProvider()->setUserNoDataValue(1, {QgsRasterRange(-600, -400)});
  const QVariantMap cells{{"EXTENT", "10,22,40,50"}, {"PIXEL_SIZE", 1}};
  run("ked", cells | QVariantMap{{"INPUT", stations(withSea)},
                                 {"DRIFT_RASTERS", QVariantList{QVariant::fromValue(&layer)}},
                                 {"OUTPUT", path("a.tif")},
                                 {"OUTPUT_MODEL", path("m.ckm")}});
  run("predict", cells | QVariantMap{{"INPUT", path("m.ckm")}, {"OUTPUT", path("b.tif")}});
  const std::vector<float> saved = readRaster(path("b.tif")).bands[0];
  EXPECT_THAT(saved, testing::Pointwise(testing::NanSensitiveFloatEq(), readRaster(path("a.tif")).bands[0]));
  EXPECT_TRUE(std::isnan(saved[11]) && std::isfinite(saved[9]));
}

TEST_F(GriddedCovariates, AModelFindsItsSeriesBesideItAfterAMove) {
  QDir().mkpath(path("old/grid"));
  for (int k = 0; k < 3; ++k)
    writeGrid(QString("old/grid/t_20200%1.tif").arg(k + 1), {},
              [&](double x, double y, int) { return bumps(x, y, k); });
  run("ked", kCells | QVariantMap{{"INPUT", stations(bumps)},
                                  {"DRIFT_RASTERS", path("old/grid/*.tif")},
                                  {"OUTPUT", path("a.tif")},
                                  {"OUTPUT_MODEL", path("old/m.ckm")}});
  QDir().rename(path("old"), path("new"));
  run("predict", kCells | QVariantMap{{"INPUT", path("new/m.ckm")}, {"OUTPUT", path("b.tif")}});
  EXPECT_EQ(readRaster(path("b.tif")).bands, readRaster(path("a.tif")).bands);
}

TEST_F(GriddedCovariates, EachClassGetsItsOwnEffect) {
  const auto cover = [](double x, double y, int) {
    return x > 20 ? 99 : 10 * (static_cast<int>(7 * x + 3 * y * y) % 3 + 1);
  };
  const auto truth = [&](double x, double y, int band) {
    return band + (cover(x, y, 0) == 20 ? 5 : cover(x, y, 0) == 30 ? -1 : 0);
  };
  const QString classes = writeGrid("cover.tif", {.columns = 11}, cover);
  const QVariantMap cells{{"EXTENT", "10,21,40,50"}, {"PIXEL_SIZE", 0.5}}, input{{"INPUT", stations(truth)}};
  const Outcome outcome = run(
      "ked", cells | input |
                 QVariantMap{
                     {"DRIFT_CLASSES", classes}, {"OUTPUT", path("a.tif")}, {"OUTPUT_MODEL", path("m.ckm")}});
  EXPECT_THAT(outcome.warnings, Mentions("too few stations or none"));
  const RasterFile map = readRaster(path("a.tif"));
  for (int cell = 0; cell < 22 * 20; ++cell) {
    const int column = cell % 22 / 2, row = cell / 22 / 2;
    if (column == 10) continue;
    ASSERT_NEAR(map.bands[1][cell], truth(10.5 + column, 49.5 - row, 1), 0.25) << cell;
  }
  run("predict",
      cells | QVariantMap{{"INPUT", path("m.ckm")}, {"DRIFT_RASTERS", classes}, {"OUTPUT", path("b.tif")}});
  EXPECT_EQ(readRaster(path("b.tif")).bands, map.bands);

  EXPECT_THAT(run("ked", input | QVariantMap{{"DRIFT_RASTERS", classes}}).warnings,
              Mentions("DRIFT_CLASSES"));
  const QString named = writeGrid("named.tif", {}, cover, [](GDALDataset &file) {
    file.GetRasterBand(1)->SetMetadataItem("flag_values", "10,20,30");
    file.GetRasterBand(1)->SetMetadataItem("flag_meanings", "wood town lake");
  });
  const Outcome found = run("ked", input | QVariantMap{{"DRIFT_RASTERS", named}});
  EXPECT_THAT(found.log, Mentions("town ("));
  EXPECT_LT(found.results["CV_RMSE"].toDouble(), 0.1);
}

TEST_F(GriddedCovariates, APeriodicSimulationTakesItsCovariateAtTheWrappedTime) {
  const QStringList months{"1", "2", "3", "4", "5", "6"};
  run("simulate", kCells | QVariantMap{{"INPUT", stations(bumps, months)},
                                       {"DRIFT_RASTERS", writeGrid("r.tif", {.bands = 6}, bumps)},
                                       {"BASIS", "fourier"},
                                       {"PERIOD", 6},
                                       {"SLICES", "2,8"},
                                       {"REALIZATIONS", 2},
                                       {"OUTPUT_MEAN", path("m.tif")}});
  const RasterFile mean = readRaster(path("m.tif"));
  EXPECT_THAT(mean.bands[1], testing::Pointwise(testing::FloatNear(0.3), mean.bands[0]));
}

TEST_F(GriddedCovariates, ATemplateKeepsSouthUpAndRotatedCells) {
  const auto plane = [](double x, double y, int) { return x + 2 * y; };
  const QVariantMap input{{"INPUT", stations(plane)}, {"OUTPUT", path("m.tif")}};
  run("krige", input | QVariantMap{{"TEMPLATE", writeGrid("s.tif", {{10, 0.625, 0, 40, 0, 0.5}}, plane)}});
  EXPECT_EQ(readRaster(path("m.tif")).transform, (std::array<double, 6>{10, 0.625, 0, 45, 0, -0.5}));
  const std::array<double, 6> turned{11, 0.4, 0.3, 46, 0.3, -0.4};
  const QString rotated = writeGrid("r.tif", {turned}, plane);
  run("ked", input | QVariantMap{{"TEMPLATE", rotated}, {"TREND", "linear"}});
  EXPECT_THAT(readRaster(path("m.tif")).transform, testing::Pointwise(testing::DoubleNear(1e-12), turned));
  EXPECT_THAT(readRaster(path("m.tif")).bands[0],
              testing::Pointwise(testing::FloatNear(0.3), readRaster(rotated).bands[0]));
}

TEST_F(GriddedCovariates, AProjectedMaskOrExtentIsUnwrappedAcross180) {
  const QgsCoordinateReferenceSystem pacific("EPSG:3832");
  const Matrix box = reproject(Matrix{{178, -19}, {-178, -16}}, kDegrees, pacific, {});
  const QgsRectangle extent(box(0, 0), box(0, 1), box(1, 0), box(1, 1));
  const QString mask = convert(write("mask.csv", "WKT,n\n\"" + extent.asWktPolygon().toUtf8() + "\",1\n"),
                               "mask.gpkg", "-a_srs EPSG:3832");
  const QVariantMap input{
      {"INPUT", write("s.csv", "id,lon,lat,value\nA,179,-17,1\nB,-179,-18,2\nC,179.5,-18.5,3\n")},
      {"VARIOGRAM", "1 Exp(100000)"},
      {"PIXEL_SIZE", 0.5},
      {"OUTPUT", path("m.tif")}};
  const auto filled = [&] {
    return std::ranges::count_if(readRaster(path("m.tif")).bands[0],
                                 [](float cell) { return std::isfinite(cell); });
  };
  run("krige", input | QVariantMap{{"MASK", mask}, {"EXTENT", "170,190,-20,-15"}});
  EXPECT_EQ(filled(), 8 * 6);
  for (const QVariantMap &area :
       {QVariantMap{{"MASK", mask}},
        {{"EXTENT", QVariant::fromValue(QgsReferencedRectangle(extent, pacific))}}}) {
    run("krige", input | area);
    EXPECT_NEAR(readRaster(path("m.tif")).transform[0], 178, 1e-6);
    EXPECT_EQ(filled(), 8 * 6);
  }
}

TEST_F(GriddedCovariates, WebMercatorFarFromTheEquatorIsWarnedOf) {
  const QVariantMap input{
      {"INPUT", write("s.csv", "id,x,y,value\nA,4e5,6e6,1\nB,5e5,6.1e6,2\nC,6e5,6e6,3\n")},
      {"VARIOGRAM", "1 Exp(100000)"}};
  EXPECT_THAT(run("krige", input | QVariantMap{{"INPUT_CRS", "EPSG:3857"}}).warnings,
              Mentions("not true metres"));
  EXPECT_THAT(run("krige", input | QVariantMap{{"INPUT_CRS", "EPSG:32633"}}).warnings,
              testing::Not(Mentions("not true metres")));
}

}  // namespace curvekrige
