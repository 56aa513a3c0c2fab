#include "tests/support/harness.h"

namespace curvekrige {
namespace {

class SimulateTest : public AlgorithmTest {
protected:
  QVariantMap colorado() const {
    return {{"INPUT", example("tmax.csv")},
            {"EXTENT", "-108,-103,37.5,40.5"},
            {"PIXEL_SIZE", 0.5},
            {"MODEL", "exponential"},
            {"FIT", "reml"}};
  }
  QVariantMap unconditional() const {
    return {{"VARIOGRAM", "0.1 Nug + 2 Exp(10); 1 Sph(30)"},
            {"EXTENT", "0,40,0,40"},
            {"PIXEL_SIZE", 2},
            {"SLICES", "1:3:1"},
            {"REALIZATIONS", 20},
            {"OUTPUT", path("all.tif")}};
  }
  std::vector<std::vector<float>> bands(const QString &name) const { return readRaster(path(name)).bands; }
};

TEST_F(SimulateTest, RealisationsPassThroughTheStations) {
  run("simulate", colorado() | QVariantMap{{"TARGETS", example("tmax.csv")},
                                           {"REALIZATIONS", 3},
                                           {"SLICES", "jul"},
                                           {"TRANSFORM", "none"},
                                           {"OUTPUT_POINTS", path("points.csv")}});
  const Rows stations = readRows(example("tmax.csv")), points = readRows(path("points.csv"));
  ASSERT_EQ(points.size(), 3 * stations.size());
  for (int i = 0; i < points.size(); ++i) {
    EXPECT_EQ(points[i]["realization"].toDouble(), i % 3 + 1);
    if (!stations[i / 3]["jul"].isEmpty()) {
      EXPECT_NEAR(points[i]["value"].toDouble(), stations[i / 3]["jul"].toDouble(), 1e-6);
    }
  }
}

TEST_F(SimulateTest, MeanAndDeviationAreKrigingsWithADrift) {
  const QVariantMap common = colorado() | QVariantMap{{"DRIFT_RASTERS", example("elevation.tif")},
                                                      {"SLICES", "jan,jul"},
                                                      {"METHOD", "trace"},
                                                      {"BASIS", "none"}};
  run("ked", common | QVariantMap{{"OUTPUT", path("kriged.tif")}, {"OUTPUT_SD", path("error.tif")}});
  run("simulate",
      common | QVariantMap{
                   {"REALIZATIONS", 2000}, {"OUTPUT_MEAN", path("mean.tif")}, {"OUTPUT_SD", path("sd.tif")}});
  const auto kriged = bands("kriged.tif"), error = bands("error.tif"), mean = bands("mean.tif"),
             sd = bands("sd.tif");
  for (size_t t = 0; t < 2; ++t) {
    for (size_t i = 0; i < 60; ++i) {
      EXPECT_NEAR(mean[t].at(i), kriged[t][i], 4 * error[t][i] / std::sqrt(2000));
      EXPECT_NEAR(sd[t][i] / error[t][i], 1, 4 / std::sqrt(4000));
    }
  }
}

TEST_F(SimulateTest, SummariesAreThoseOfTheRealisationsAtCellsAndAtPoints) {
  run("simulate", unconditional() | QVariantMap{{"THRESHOLD", 10.2},
                                                {"ALLOWED_SLICES", 1},
                                                {"MEAN_CURVE", "9,11"},
                                                {"QUANTILES", "1;0"},
                                                {"TARGETS", write("t.csv", "x,y\n7,39\n")},
                                                {"OUTPUT_QUANTILES", path("q.tif")},
                                                {"OUTPUT_EXCEEDANCE", path("p.tif")},
                                                {"OUTPUT_BREACH", path("b.tif")},
                                                {"OUTPUT_POINT_SUMMARY", path("s.csv")},
                                                {"OUTPUT_REPORT", path("r.html")}});
  const RasterFile all = readRaster(path("all.tif"));
  EXPECT_EQ(all.bandNames.value(4), "r2 2");
  std::array<float, 3> above{};
  float breaches = 0, highest = 0;
  for (int r = 0; r < 20; ++r) {
    int count = 0;
    for (int t = 0; t < 3; ++t)
      if (all.bands.at(3 * r + t)[3] > 10.2) above[t] += 1, ++count;
    breaches += count > 1 ? 1 : 0;
    highest = std::max(highest, all.bands[3 * r + 1][3]);
  }
  EXPECT_GT(above[2], above[0] + 5) << "the mean curve rises";
  EXPECT_FLOAT_EQ(bands("p.tif")[1][3], above[1] / 20);
  EXPECT_FLOAT_EQ(bands("b.tif")[0][3], breaches / 20);
  EXPECT_EQ(bands("q.tif")[4][3], highest);
  const auto point = readRows(path("s.csv")).value(1);
  EXPECT_FLOAT_EQ(point["q100"].toFloat(), highest);
  EXPECT_FLOAT_EQ(point["breach"].toFloat(), breaches / 20);
  EXPECT_THAT(readBytes(path("r.html")), Mentions("Exceeding 10.2"));
}

TEST_F(SimulateTest, TheSeedAloneDecides) {
  run("simulate", unconditional() | QVariantMap{{"THREADS", 1}});
  const auto first = bands("all.tif");
  run("simulate",
      unconditional() | QVariantMap{{"THREADS", 3}, {"REALIZATIONS", 200}, {"SAVED_REALIZATIONS", 20}});
  EXPECT_EQ(bands("all.tif"), first);
  run("simulate", unconditional() | QVariantMap{{"EXTENT", "0,40,0,20"}});
  EXPECT_EQ(bands("all.tif")[7], std::vector(first[7].begin() + 200, first[7].end()));
  run("simulate", unconditional() | QVariantMap{{"SEED", 2}});
  EXPECT_NE(bands("all.tif"), first);
}

TEST_F(SimulateTest, AScalarFieldOnAGridHasItsVariogram) {
  run("simulate",
      unconditional() |
          QVariantMap{{"SLICES", "1"}, {"VARIOGRAM", "0.5 Nug + 2 Exp(6)"}, {"REALIZATIONS", 200}});
  const auto fields = bands("all.tif");
  for (const int lag : {1, 4}) {
    double sum = 0;
    for (const std::vector<float> &field : fields)
      for (int i = 0; i < 400 - 20 * lag; ++i) sum += std::pow(field[i] - field[i + 20 * lag], 2);
    EXPECT_NEAR(sum / 400 / (400 - 20 * lag) / (2.5 - 2 * std::exp(-lag / 3.0)), 1, 0.04);
  }
}

TEST_F(SimulateTest, AThresholdAloneSaysHowToMapIt) {
  EXPECT_THAT(run("simulate", unconditional() | QVariantMap{{"THRESHOLD", 1}}).warnings,
              Mentions("OUTPUT_EXCEEDANCE"));
}

TEST_F(SimulateTest, RefusesWithTheCause) {
  const auto refused = [&](const QVariantMap &changes) {
    return refusal("simulate", unconditional() | changes);
  };
  EXPECT_THAT(refused({{"VARIOGRAM", "1 Pow(1)"}}), Mentions("unbounded"));
  EXPECT_THAT(refused({{"VARIOGRAM", ""}}), Mentions("VARIOGRAM"));
  EXPECT_THAT(refused({{"EXTENT", QVariant()}}), Mentions("EXTENT"));
  EXPECT_THAT(refused({{"BASIS", "bspline"}}), Mentions("legendre"));
  EXPECT_THAT(refused({{"NBASIS", 1}}), Mentions("NBASIS"));
  EXPECT_THAT(refused({{"OUTPUT_BREACH", path("b.tif")}}), Mentions("THRESHOLD"));
  EXPECT_THAT(refused({{"THRESHOLD", 1}, {"ALLOWED_SLICES", 3}}), Mentions("only 3 slices"));
  EXPECT_THAT(refused({{"QUANTILES", "5,95"}}), Mentions("from 0 to 1"));
  EXPECT_THAT(refused({{"MEAN_CURVE", "warm"}}), Mentions("'warm'"));
  EXPECT_THAT(refused({{"MEAN_CURVE", "0"}, {"TRANSFORM", "log"}}), Mentions("above 0"));
  EXPECT_THAT(refused({{"REALIZATIONS", 30000}}), Mentions("SAVED_REALIZATIONS"));
  EXPECT_THAT(refused({{"OUTPUT_POINTS", path("p.csv")}}), Mentions("TARGETS"));
  EXPECT_FALSE(QFile::exists(path("all.tif")));
}

}  // namespace
}  // namespace curvekrige
