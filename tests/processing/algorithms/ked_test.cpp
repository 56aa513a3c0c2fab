#include "tests/support/harness.h"

namespace curvekrige {

using testing::AllOf;

class Ked : public AlgorithmTest {
protected:
  QVariantMap atPlaces() const {
    return {{"INPUT", example("tmax.csv")},
            {"TARGETS",
             write("places.csv", "id,lon,lat,elevation\na,-107,38,2900\nb,-105,40,1600\nc,-103,39,1300\n")},
            {"OUTPUT_POINTS", path("p.csv")}};
  }
  std::vector<double> values() const {
    std::vector<double> all;
    for (const auto &row : readRows(path("p.csv"))) all.push_back(row["value"].toDouble());
    return all;
  }
};

// tests/data/gam.R prints these. A pure nugget leaves the additive model alone.
TEST_F(Ked, TheAdditiveModelEqualsMgcvs) {
  run("ked", atPlaces() | QVariantMap{{"DRIFT_FIELDS", "elevation"},
                                      {"DRIFT_MODEL", "gam"},
                                      {"DRIFT_LAMBDAS", "5, 0.3, 2"},
                                      {"VARIOGRAM", "1 Nug"},
                                      {"BASIS", "none"},
                                      {"DISTANCE", "planar"},
                                      {"SLICES", "jan,jul"}});
  EXPECT_THAT(values(),
              testing::Pointwise(testing::DoubleNear(1e-6), {-1.15073854, 22.60244008, 5.14312562,
                                                             31.47478915, 6.33155216, 32.95860422}));
}

TEST_F(Ked, ElevationHelpsAndTheReportSaysSo) {
  const Outcome outcome = run("ked", {{"INPUT", example("tmax.csv")},
                                      {"DRIFT_RASTERS", copyOfExample("elevation.tif")},
                                      {"DRIFT_FIELDS", "elevation"},
                                      {"PIXEL_SIZE", 0.1},
                                      {"OUTPUT", path("m.tif")},
                                      {"OUTPUT_REPORT", path("r.html")}});
  EXPECT_LT(outcome.results["CV_RMSE"].toDouble(), 0.6 * outcome.results["CV_RMSE_PLAIN"].toDouble());
  EXPECT_EQ(outcome.results["CV_RMSE_PLAIN"],
            run("krige", {{"INPUT", example("tmax.csv")}}).results["CV_RMSE"]);
  EXPECT_THAT(outcome.warnings, Mentions("a covariate has none"));
  EXPECT_THAT(QString(readBytes(path("r.html"))),
              AllOf(Mentions("change per km"), Mentions("above their range")));
}

TEST_F(Ked, AMeasuredVariableServesAsCurvesOrAsARasterSeries) {
  run("krige", {{"INPUT", example("tmin.csv")},
                {"METHOD", "trace"},
                {"PIXEL_SIZE", 0.02},
                {"OUTPUT", path("tmin.tif")}});
  const Outcome curves =
      run("ked", atPlaces() | QVariantMap{{"DRIFT_CURVES", example("tmin.csv")}, {"METHOD", "trace"}});
  const std::vector<double> first = values();
  run("ked", atPlaces() | QVariantMap{{"DRIFT_RASTERS", path("tmin.tif")}, {"METHOD", "trace"}});
  EXPECT_THAT(values(), testing::Pointwise(testing::DoubleNear(0.8), first));
  // It was measured at the same stations, so it helps only at those.
  const auto gainOf = [](const Outcome &outcome) {
    return 1 - outcome.results["CV_RMSE"].toDouble() / outcome.results["CV_RMSE_PLAIN"].toDouble();
  };
  EXPECT_LT(gainOf(curves), 0.01);
  EXPECT_GT(gainOf(run("ked", {{"INPUT", example("tmax.csv")},
                               {"DRIFT_CURVES", example("tmin.csv")},
                               {"METHOD", "trace"},
                               {"TARGETS", example("tmin.csv")},
                               {"OUTPUT_POINTS", path("own.csv")}})),
            0.01);
}

TEST_F(Ked, AStationOffTheRasterIsNamedAndDropped) {
  const QString input =
      write("more.csv", readBytes(example("tmax.csv")) + "far,Far,-90,39,100,1,2,3,4,5,6,7,8,9,10,11,12\n");
  const Outcome outcome = run("ked", {{"INPUT", input},
                                      {"DRIFT_RASTERS", copyOfExample("elevation.tif")},
                                      {"METHOD", "trace"},
                                      {"OUTPUT_CV", path("cv.csv")}});
  EXPECT_THAT(outcome.warnings, AllOf(Mentions("Dropped"), Mentions("far")));
  EXPECT_NE(readRows(path("cv.csv")).last()["id"], "far");
}

TEST_F(Ked, RefusalsNameTheRemedy) {
  const QVariantMap byField = atPlaces() | QVariantMap{{"DRIFT_FIELDS", "elevation"}, {"METHOD", "trace"}};
  EXPECT_THAT(refusal("ked", byField | QVariantMap{{"OUTPUT", path("m.tif")}}), Mentions("DRIFT_RASTERS"));
  EXPECT_THAT(
      refusal("ked", byField | QVariantMap{{"TARGETS", write("bare.csv", "id,lon,lat\na,-105,39\n")}}),
      Mentions("'elevation'"));
  EXPECT_THAT(refusal("ked", byField | QVariantMap{{"DRIFT_MODEL", "gam"}, {"DRIFT_LAMBDAS", "1"}}),
              Mentions("needs 3"));
  EXPECT_THAT(
      refusal("ked", byField | QVariantMap{{"DRIFT_RASTERS",
                                            QVariantList{copyOfExample("elevation.tif"), path("lost.tif")}}}),
      Mentions("lost.tif"));
}

}  // namespace curvekrige
