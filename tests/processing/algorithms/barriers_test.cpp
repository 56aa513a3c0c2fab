#include <qgsgeometry.h>
#include <qgsvectorlayer.h>

#include "tests/processing/algorithms/climate.h"

namespace curvekrige {
namespace {

// The stations of ClimateTest, with a strip of land from x = 49 to 51 km that ends far north of them.
class BarrierTest : public ClimateTest {
protected:
  static bool isEast(int station) { return xOf(station) > 50'000; }
  static double twoLevels(int station, int slice) {
    return (isEast(station) ? 30 : 10) + 0.3 * weather(station, slice);
  }

  QString shape(const QString &name, const QByteArray &wkt) const {
    return write(name, "name,wkt\na,\"" + wkt + "\"\n");
  }
  QString land() const {
    return shape("land.csv", "POLYGON((49000 -3e5,51000 -3e5,51000 2e5,49000 2e5,49000 -3e5))");
  }
  QString water() const {
    return shape("water.csv",
                 "POLYGON((-5000 -5000,49000 -5000,49000 2e5,51000 2e5,51000 -5000,105000 -5000,105000 21e4,"
                 "-5000 21e4,-5000 -5000))");
  }
  QString banks() const { return write("banks.csv", "id,x,y\nwest,48500,40000\neast,51500,40000\n"); }
  QVariantMap atBanks() const { return {{"TARGETS", banks()}, {"OUTPUT_POINTS", path("p.csv")}}; }
  QVariantMap withLand(int slices = 2, const Curve &curve = twoLevels) const {
    return {{"INPUT", stations(days(2020, slices), curve)}, {"BARRIERS", land()}};
  }
  void expectTwoLevels(const QString &file = "p.csv") const {
    const std::vector<double> values = column(file);
    ASSERT_FALSE(values.empty());
    for (size_t k = 0; k < values.size(); ++k) EXPECT_NEAR(values[k], 2 * k < values.size() ? 10 : 30, 1.5);
  }
};

TEST_F(BarrierTest, AMaskAPolygonAndALineEachStopTheLeakAndTheLogSaysWhatThatGains) {
  const QVariantMap base = atBanks() | QVariantMap{{"INPUT", stations(days(2020, 2), twoLevels)}};
  run("krige", base | QVariantMap{{"MASK", water()}});
  EXPECT_GT(column("p.csv").at(0), 13) << "a mask alone only clips";
  for (const QVariantMap &way :
       {QVariantMap{{"MASK", water()}, {"DISTANCE", "within"}}, QVariantMap{{"BARRIERS", land()}},
        QVariantMap{{"BARRIERS", shape("fault.csv", "LINESTRING(50000 -3e5,50000 2e5)")}}}) {
    EXPECT_THAT(run("krige", base | way).log, Mentions("Going round lowers the error by"));
    expectTwoLevels();
  }
}

TEST_F(BarrierTest, PartsOfLandOrWaterThatOverlapAreTheirUnion) {
  const QVariantMap base = atBanks() | QVariantMap{{"INPUT", stations(days(2020, 2), twoLevels)}};
  const QByteArray strip = "((49000 -3e5,51000 -3e5,51000 2e5,49000 2e5,49000 -3e5))";
  run("krige",
      base | QVariantMap{{"BARRIERS", shape("twice.csv",
                                            "MULTIPOLYGON(" + strip +
                                                ",((48900 3e4,51100 3e4,51100 5e4,48900 5e4,48900 3e4)))")}});
  expectTwoLevels();
  const QString lake = shape("lake.csv",
                             "MULTIPOLYGON(((-5000 -5000,6e4 -5000,6e4 1e5,-5000 1e5,-5000 -5000)),((4e4 "
                             "-6000,105000 -6000,105000 11e4,4e4 11e4,4e4 -6000)))");
  run("krige", base | QVariantMap{{"MASK", lake}, {"DISTANCE", "within"}});
  EXPECT_GT(column("p.csv").at(0), 13);
}

TEST_F(BarrierTest, ASavedModelAndItsTilesGiveTheSameMapWithNoDataOnLand) {
  const QVariantMap grid{{"EXTENT", "40000,60000,30000,50000"}, {"PIXEL_SIZE", 1000}};
  const Outcome outcome = run("krige", withLand() | grid |
                                           QVariantMap{{"OUTPUT", path("a.tif")},
                                                       {"OUTPUT_MODEL", path("m.ckm")},
                                                       {"OUTPUT_REPORT", path("r.html")}});
  EXPECT_THAT(outcome.log, Mentions("40 of the 400 cells have no data, because they lie on land"));
  EXPECT_EQ(readBytes(path("m.ckm")).at(8), 4) << "older releases must refuse it";
  QFile::remove(path("land.csv"));
  const std::vector<float> whole = readRaster(path("a.tif")).bands.at(1);
  run("predict", grid | QVariantMap{{"INPUT", path("m.ckm")}, {"TILE", "2/2"}, {"OUTPUT", path("b.tif")}});
  EXPECT_THAT(
      readRaster(path("b.tif")).bands.at(1),
      testing::Pointwise(testing::NanSensitiveFloatEq(), std::vector(whole.begin() + 200, whole.end())));
  run("predict", atBanks() | QVariantMap{{"INPUT", path("m.ckm")},
                                         {"OBSERVATIONS", stations(days(2021, 1), twoLevels)}});
  expectTwoLevels();
  run("indices", atBanks() | QVariantMap{{"INPUT", path("m.ckm")}, {"INDEX", "mean"}, {"PERIODS", "day"}});
  expectTwoLevels();
  EXPECT_THAT(
      refusal("simulate", atBanks() | QVariantMap{{"SAVED_MODEL", path("m.ckm")}, {"BARRIERS", land()}}),
      Mentions("keeps the distances"));
}

TEST_F(BarrierTest, PointsJustAshoreAreMovedAndNamedAndThoseInlandAreLeftOut) {
  const QByteArray more = "\nshore,49300,41000,10,10\nfar,-90000,0,99,99";
  const Outcome outcome =
      run("krige", {{"INPUT", write("s.csv", readBytes(stations(days(2020, 2), twoLevels)) + more)},
                    {"MASK", water()},
                    {"DISTANCE", "within"},
                    {"TARGETS", write("t.csv", "id,x,y\nbeach,50800,40000\nhill,3e5,0\n")},
                    {"OUTPUT_POINTS", path("p.csv")}});
  for (const char *words : {"shore (300)", "left out: far", "beach (200)", "left out: hill"})
    EXPECT_THAT(outcome.warnings, Mentions(words));
  EXPECT_THAT(column("p.csv"), near({30, 30, kNoData, kNoData}, 1.5));
}

TEST_F(BarrierTest, UnconnectedWatersKeepTheirOwnLevelsAndAnEmptyOneHasNoData) {
  const Outcome outcome = run(
      "krige",
      {{"INPUT", stations(days(2020, 2), twoLevels)},
       {"BARRIERS", shape("dams.csv", "MULTILINESTRING((50000 -5000,50000 22e4),(-5000 98500,49000 98500))")},
       {"MASK", water()},
       {"DISTANCE", "within"},
       {"TARGETS", write("t.csv", "id,x,y\nbelow,20000,98000\nabove,20000,99000\n")},
       {"OUTPUT_POINTS", path("p.csv")}});
  EXPECT_THAT(outcome.warnings, Mentions("lie in 2 parts that no path joins"));
  EXPECT_THAT(outcome.warnings, Mentions("left out: above"));
  EXPECT_THAT(column("p.csv"), near({10, 10, kNoData, kNoData}, 1.5));
}

TEST_F(BarrierTest, TheOnlyStationOfALakeIsNotFaultyForBeingUnlikeOtherLakes) {
  // It lies at (11, 20) km.
  const QVariantMap base{{"INPUT", stations(days(2020, 6), [](int i, int t) {
                            return (i == 3 ? 60 : 10) + 0.3 * weather(i, t);
                          })}};
  EXPECT_THAT(run("krige", base).warnings, Mentions("grossly contradict"));
  const QString dyke =
      shape("dyke.csv", "LINESTRING(9000 18000,13000 18000,13000 22000,9000 22000,9000 18000)");
  EXPECT_THAT(run("krige", base | atPlace(11'500, 20'000) | QVariantMap{{"BARRIERS", dyke}}).warnings,
              testing::Not(Mentions("grossly contradict")));
  EXPECT_GT(column("p.csv").at(0), 45);
}

TEST_F(BarrierTest, AnAreasMeanIsThatOfItsWater) {
  // As much of it is in the west as in the east, and nearly all is land.
  const QString areas =
      write("a.csv",
            "name,wkt\nboth,\"POLYGON((48900 3e4,51100 3e4,51100 5e4,48900 5e4,48900 3e4))\"\n"
            "dry,\"POLYGON((49500 3e4,50500 3e4,50500 5e4,49500 3e4))\"\n");
  const Outcome outcome =
      run("krige", withLand() | QVariantMap{{"AREAS", areas}, {"OUTPUT_AREAS", path("m.csv")}});
  EXPECT_THAT(column("m.csv"), near({20, 20, kNoData, kNoData}, 1.5));
  EXPECT_THAT(outcome.warnings, Mentions("It may be land"));
}

TEST_F(BarrierTest, HoldsWithDriftCovariablesAndNeighbourhoodsAlsoWhenSaved) {
  const QString other = write("other.csv", readBytes(stations(days(2020, 2), [](int i, int t) {
                                return 2 * twoLevels(i, t) + weather(i, t + 9);
                              })));
  run("cokrige", withLand() | atBanks() | QVariantMap{{"COVARIABLES", other}});
  expectTwoLevels();
  run("ked",
      withLand() | QVariantMap{{"DRIFT_CURVES", other}, {"NEIGHBOURS", 10}, {"OUTPUT_MODEL", path("m.ckm")}});
  run("predict", atBanks() | QVariantMap{{"INPUT", path("m.ckm")}});
  expectTwoLevels();
}

TEST_F(BarrierTest, HoldsForGappyRainByMonthAndForDirections) {
  const auto rain = [](int i, int t) {
    return (i + t) % 17 == 0 ? kNoData : (isEast(i) ? 5 : 1) * shower(i, t);
  };
  run("krige", withLand(60, rain) | QVariantMap{{"EXTENT", "48000,52000,40000,41000"},
                                                {"PIXEL_SIZE", 1000},
                                                {"PERIODS", "month"},
                                                {"OUTPUT", path("rain.tif")},
                                                {"OUTPUT_SD", path("sd.tif")}});
  const std::vector<float> cells = readRaster(path("rain.tif")).bands.at(0);
  EXPECT_TRUE(std::isnan(cells.at(1)) && std::isnan(readRaster(path("sd.tif")).bands.at(0).at(1)));
  EXPECT_GT(cells.at(3), 3 * cells.at(0));
  run("krige", withLand() | QVariantMap{{"DISTRIBUTION", "direction"}, {"OUTPUT_MODEL", path("m.ckm")}});
  run("predict", atBanks() | QVariantMap{{"INPUT", path("m.ckm")}});
  expectTwoLevels();
}

TEST_F(BarrierTest, RealisationsOnTwoBanksAreUnrelatedAndNoneLiesOnLand) {
  run("simulate", withLand() | atBanks() | QVariantMap{{"REALIZATIONS", 1}});
  expectTwoLevels();
  const Outcome outcome = run("simulate", {{"VARIOGRAM", "1 Exp(50000)"},
                                           {"SLICES", "1"},
                                           {"BARRIERS", land()},
                                           {"REALIZATIONS", 200},
                                           {"EXTENT", "47000,52000,40000,41000"},
                                           {"PIXEL_SIZE", 1000},
                                           {"OUTPUT", path("free.tif")}});
  EXPECT_THAT(outcome.warnings, Mentions("they lie on land"));
  double along = 0, across = 0;
  for (const std::vector<float> &cells : readRaster(path("free.tif")).bands) {
    EXPECT_TRUE(std::isnan(cells.at(2)));
    along += cells[1] * cells[0] / 200;
    across += cells[1] * cells[4] / 200;
  }
  EXPECT_GT(along, 0.75);
  EXPECT_NEAR(across, 0, 0.25);
}

TEST_F(BarrierTest, TheVariogramTheZonesAndTheDesignFollowThePaths) {
  const Outcome survey = run("variogram", withLand());
  EXPECT_LT(survey.results["CV_RMSE"].toDouble(), 1);
  EXPECT_THAT(survey.log, Mentions("with straight lines"));

  run("cluster",
      withLand() | QVariantMap{{"METHOD", "kmeans"}, {"CLUSTERS", 2}, {"OUTPUT_ZONES", path("z.gpkg")}});
  const QgsVectorLayer zones(path("z.gpkg"));
  ASSERT_EQ(zones.featureCount(), 2);
  EXPECT_NEAR(zones.getFeature(1).geometry().boundingBox().xMaximum(), 49'000, 1);
  EXPECT_NEAR(zones.getFeature(2).geometry().boundingBox().xMinimum(), 51'000, 1);

  // Beside a station, but on the other bank, where there is none.
  const QVariantMap design{
      {"INPUT", write("s.csv", "id,x,y\na,48000,0\nb,48000,20000\nc,20000,10000\n")},
      {"VARIOGRAM", "1 Exp(30000)"},
      {"CANDIDATES", write("c.csv", "id,x,y\nwest,30000,10000\neast,51500,20000\nland,50000,5000\n")},
      {"EXTENT", "20000,56000,0,20000"},
      {"ADD", 1},
      {"OUTPUT", path("d.csv")}};
  run("design", design);
  EXPECT_NE(readRows(path("d.csv")).at(0)["id"], "east");
  run("design", design | QVariantMap{{"BARRIERS", land()}, {"OUTPUT_REPORT", path("d.html")}});
  EXPECT_GT(column("d.csv", "x").at(0), 50'000);
}

TEST_F(BarrierTest, LayersInAnotherCrsAndAcrossTheDateLineAreBroughtTogether) {
  QByteArray rows = "id,lon,lat,2020,2021";
  for (int i = 0; i < 30; ++i)
    rows += QString("\ns%1,%2,%3,%4,%5")
                .arg(i)
                .arg(std::remainder(179.5 + xOf(i) / 1e5, 360))
                .arg(yOf(i) / 1e5)
                .arg(twoLevels(i, 0))
                .arg(twoLevels(i, 1))
                .toUtf8();
  // EPSG:3832 is Mercator's projection about 150° east, in which 180° lies at x = 3,339,585.
  const QString fault = write(
      "fault.geojson", R"({"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:3832"}},
      "features":[{"type":"Feature","properties":{},"geometry":{"type":"LineString","coordinates":[[3339500,-3e5],[3339700,3e5]]}}]})");
  run("krige", {{"INPUT", write("s.csv", rows)},
                {"BARRIERS", fault},
                {"TARGETS", write("t.csv", "id,lon,lat\nw,179.99,0.4\ne,-179.99,0.4\n")},
                {"OUTPUT_POINTS", path("p.csv")}});
  expectTwoLevels();
}

TEST_F(BarrierTest, MistakesAreRefusedWithTheirRemedy) {
  const QVariantMap base{{"INPUT", stations(days(2020, 2), twoLevels)}};
  const auto refused = [&](const QVariantMap &changes) { return refusal("krige", base | changes); };
  EXPECT_THAT(refused({{"DISTANCE", "within"}}), Mentions("Give the water in MASK"));
  EXPECT_THAT(refused({{"BARRIERS", water()}}), Mentions("MASK must be the water"));
  EXPECT_THAT(refused({{"BARRIERS", shape("far.csv", "LINESTRING(9e8 0,9e8 1)")}}),
              Mentions("Check the CRS"));
  EXPECT_THAT(refused({{"BARRIERS", shape("point.csv", "POINT(1 1)")}}), Mentions("no polygon or line"));
  EXPECT_THAT(refused({{"BARRIERS", water()}, {"MASK", water()}, {"DISTANCE", "within"}}),
              Mentions("covers all"));
  EXPECT_THAT(refusal("variogram", base | QVariantMap{{"MASK", water()}}), Mentions("DISTANCE=within"));
}

}  // namespace
}  // namespace curvekrige
