// What the predicting algorithms make of a covariate raster, and of the predicted distribution.
#include "tests/support/harness.h"

namespace curvekrige {

using testing::AllOf;
using testing::Not;

class InTerrain : public AlgorithmTest {
protected:
  QVariantMap job() const {
    return {{"INPUT", example("tmax.csv")},
            {"DRIFT_RASTERS", mRaster},
            {"SLICES", "jan,jul"},
            {"VARIOGRAM", "4 Nug + 30 Exp(300000, z1=4000)"}};
  }

  QString mRaster = copyOfExample("elevation.tif");
};

TEST_F(InTerrain, TheDefaultGridHasTheRastersCellsAndAStatedOneDoesNot) {
  run("ked", job() | QVariantMap{{"OUTPUT", path("a.tif")}});
  const auto own = readRaster(path("a.tif")).transform, raster = readRaster(mRaster).transform;
  EXPECT_NEAR(own[1], raster[1], 1e-12);
  EXPECT_NEAR(std::remainder(own[0] - raster[0], raster[1]), 0, 1e-9);
  EXPECT_NEAR(std::remainder(own[3] - raster[3], raster[5]), 0, 1e-9);
  run("ked", job() | QVariantMap{{"OUTPUT", path("b.tif")}, {"PIXEL_SIZE", 0.5}});
  EXPECT_EQ(readRaster(path("b.tif")).transform[1], 0.5);
}

TEST_F(InTerrain, ProbabilitiesAndQuantilesAgreeBetweenMapsPointsAndIntervals) {
  const QVariantMap asked{{"EXTENT", "-106,-105,39,40"},
                          {"PIXEL_SIZE", 1},
                          {"THRESHOLD", 23},
                          {"QUANTILES", "0.95,0.05"},
                          {"TARGETS", write("t.csv", "id,lon,lat\np,-105.5,39.5\n")},
                          {"OUTPUT_POINTS", path("p.csv")},
                          {"OUTPUT_PROBABILITY", path("above.tif")},
                          {"OUTPUT_QUANTILES", path("q.tif")}};
  run("ked", job() | asked | QVariantMap{{"OUTPUT_MODEL", path("m.ckm")}});
  const Rows rows = readRows(path("p.csv"));
  const RasterFile quantiles = readRaster(path("q.tif"));
  EXPECT_THAT(quantiles.bandNames, testing::ElementsAre("q05 Jan", "q05 Jul", "q95 Jan", "q95 Jul"));
  for (int t = 0; t < 2; ++t) {
    EXPECT_NEAR(rows.at(t)["q05"].toDouble(), rows[t]["lower"].toDouble(), 1e-9);
    EXPECT_NEAR(quantiles.bands[2 + t][0], rows[t]["upper"].toDouble(), 1e-4);
    EXPECT_NEAR(readRaster(path("above.tif")).bands[t][0], rows[t]["probability"].toDouble(), 1e-5);
    EXPECT_EQ(rows[t]["probability"].toDouble() > 0.5, rows[t]["value"].toDouble() > 23);
  }
  const QByteArray first = readBytes(path("p.csv"));
  run("predict", asked | QVariantMap{{"INPUT", path("m.ckm")}, {"SLICES", "jan,jul"}});
  EXPECT_EQ(readBytes(path("p.csv")), first);
}

TEST_F(InTerrain, QuestionsThatCannotBeAnsweredAreRefused) {
  EXPECT_THAT(refusal("ked", job() | QVariantMap{{"OUTPUT_PROBABILITY", path("p.tif")}}),
              Mentions("THRESHOLD"));
  EXPECT_THAT(refusal("ked", job() | QVariantMap{{"QUANTILES", "5,95"}}), Mentions("QUANTILES"));
  EXPECT_THAT(refusal("ked", job() | QVariantMap{{"TRIM_DISTANCE", 0}}), Mentions("TRIM_DISTANCE"));
  EXPECT_THAT(refusal("krige", {{"INPUT", example("tmax.csv")}, {"VARIOGRAM", "1 Exp(9, z1=4)"}}),
              Mentions("DRIFT_RASTERS"));
}

TEST_F(InTerrain, StationsComeBackWhenTheCovariateThatTheyLackIsOfNoUse) {
  QList<QByteArray> lines = readBytes(example("tmax.csv")).trimmed().split('\n');
  for (int k = 0; k < lines.size(); ++k)
    lines[k] = lines[k].trimmed() + ',' +
               (k == 0       ? "noise"
                : k % 3 == 0 ? ""
                             : QByteArray::number(k * k * 37 % 101));
  const Outcome outcome = run("ked", {{"INPUT", write("in.csv", lines.join('\n'))},
                                      {"DRIFT_FIELDS", "elevation;noise"},
                                      {"OUTPUT_CV", path("cv.csv")}});
  EXPECT_THAT(outcome.warnings, AllOf(Mentions("fitted again"), Not(Mentions("same at every station"))));
  EXPECT_EQ(readRows(path("cv.csv")).size(), 212);
}

TEST_F(InTerrain, TrimmingLeavesOutFarCellsAlone) {
  run("krige", {{"INPUT", example("tmax.csv")},
                {"METHOD", "trace"},
                {"EXTENT", "-108,-96,38,40"},
                {"PIXEL_SIZE", 0.5},
                {"TRIM", true},
                {"OUTPUT_SD", path("sd.tif")}});
  const RasterFile raster = readRaster(path("sd.tif"));
  for (int cell = 0; cell < 24 * 4; ++cell) {
    if (cell % 24 < 12 || cell % 24 > 16) {
      EXPECT_EQ(std::isnan(raster.bands[0][cell]), cell % 24 > 16) << cell;
    }
  }
}

TEST_F(InTerrain, TheReportOpensWithMapsAndChecksTheIntervals) {
  run("ked", {{"INPUT", example("tmax.csv")},
              {"DRIFT_RASTERS", mRaster},
              {"METHOD", "trace"},
              {"OUTPUT_REPORT", path("r.html")}});
  const QString page = readBytes(path("r.html"));
  EXPECT_THAT(page.section("<h2", 1, 1), AllOf(Mentions("The maps"), Mentions("Its standard error for Jul")));
  EXPECT_THAT(page, AllOf(Mentions("Reliability"), Mentions("By region"), Mentions("By elevation"),
                          Mentions("Jun to Aug"), Not(Mentions("nan")), Not(Mentions("only shown"))));
}

TEST_F(InTerrain, SimulateAndDesignFitTheCovariateIntoTheVariogram) {
  const QVariantMap both{{"INPUT", example("tmin.csv")}, {"DRIFT_RASTERS", mRaster}, {"PIXEL_SIZE", 1}};
  EXPECT_THAT(run("simulate", both | QVariantMap{{"REALIZATIONS", 2}, {"OUTPUT", path("s.tif")}})
                  .results["VARIOGRAM"]
                  .toString(),
              Mentions("z1"));
  EXPECT_THAT(run("design", both | QVariantMap{{"ADD", 1}, {"OUTPUT", path("d.csv")}})
                  .results["VARIOGRAM"]
                  .toString(),
              Mentions("z1"));
}

}  // namespace curvekrige
