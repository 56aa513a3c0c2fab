#include "tests/support/probe.h"

namespace curvekrige {
namespace {

class DesignTest : public OutputTest {
protected:
  QVariantMap square() const {
    return {{"VARIOGRAM", "0.1 Nug + 1 Exp(30)"},
            {"EXTENT", "0,100,0,100"},
            {"PIXEL_SIZE", 4},
            {"CANDIDATE_COUNT", 150},
            {"TARGET_COUNT", 100},
            {"OUTPUT", path("design.csv")}};
  }
  Rows steps() const { return readRows(path("design.csv")); }
  static double meanOf(const QString &raster) {
    const std::vector<float> cells = readRaster(raster).bands.at(0);
    return std::accumulate(cells.begin(), cells.end(), 0.0) / static_cast<double>(cells.size());
  }
};

TEST_F(DesignTest, FourStationsInAnEmptySquareTakeAQuarterEach) {
  const Outcome outcome =
      run("design", square() | QVariantMap{{"ADD", 4}, {"OUTPUT_REPORT", path("r.html")}});
  QSet<int> quarters;
  double last = kInfinity;
  for (int rank = 1; const auto &row : steps()) {
    quarters << (row["x"].toDouble() > 50) + 2 * (row["y"].toDouble() > 50);
    EXPECT_EQ(row["action"], "add");
    EXPECT_EQ(row["rank"].toInt(), rank++);
    EXPECT_LT(row["variance_after"].toDouble(), std::exchange(last, row["variance_after"].toDouble()));
  }
  EXPECT_EQ(quarters.size(), 4);
  EXPECT_EQ(outcome.results["VARIANCE_AFTER"].toDouble(), last);
  EXPECT_THAT(readBytes(path("r.html")), Mentions("Diminishing returns"));
}

TEST_F(DesignTest, RelocatesTheRedundantStationUnlessItMustStay) {
  const QString stations =
      write("s.csv", "id,x,y,fixed\n007,20,20,\n007,20,20,\nb,20.5,20,yes\nc,80,25,no\nd,25,80,0\n");
  const QVariantMap base = square() | QVariantMap{{"INPUT", stations}, {"ADD", 1}, {"REMOVE", 1}};
  run("design", base | QVariantMap{{"KEEP_FIELD", "fixed"}});
  EXPECT_GT(std::min(steps()[0]["x"].toDouble(), steps()[0]["y"].toDouble()), 60);
  EXPECT_EQ(steps()[1]["id"], "007");
  EXPECT_EQ(steps()[1]["action"], "remove");
  run("design", base | QVariantMap{{"KEEP", "007"}});
  EXPECT_EQ(steps()[1]["id"], "b");
  EXPECT_THAT(refusal("design", base | QVariantMap{{"KEEP", "zz"}}), Mentions("'zz'"));
}

TEST_F(DesignTest, WeightsAndTheMaskSteerTheStations) {
  const QString people =
      write("p.asc", "ncols 4\nnrows 2\nxllcorner 0\nyllcorner 0\ndx 25\ndy 50\n0 0 0 9\n0 0 0 0\n");
  run("design", square() | QVariantMap{{"ADD", 1}, {"WEIGHTS", people}});
  EXPECT_GT(std::min(steps()[0]["x"].toDouble(), steps()[0]["y"].toDouble()), 60);
  run("design", square() | QVariantMap{{"ADD", 1},
                                       {"TARGETS", write("t.csv", "x,y,w\n10,10,1\n90,10,5\n50,90,\n")},
                                       {"WEIGHT_FIELD", "w"}});
  EXPECT_LT(std::hypot(steps()[0]["x"].toDouble() - 90, steps()[0]["y"].toDouble() - 10), 8);
  run("design", square() | QVariantMap{{"ADD", 2},
                                       {"CANDIDATES", write("c.csv", "id,x,y\nout,50,60\na,5,5\nb,30,8\n")},
                                       {"MASK", writePolygons("POLYGON((0 0,100 0,0 100,0 0))", 32613)}});
  EXPECT_THAT((QStringList{steps()[0]["id"], steps()[1]["id"]}), testing::UnorderedElementsAre("a", "b"));
}

TEST_F(DesignTest, WithoutAnAreaNewStationsStayAmongTheOldEvenAcrossTheDateLine) {
  run("design", {{"INPUT", write("s.csv", "lon,lat\n178,0\n-178,0\n178,4\n")},
                 {"VARIOGRAM", "1 Exp(100000)"},
                 {"ADD", 5},
                 {"CANDIDATE_COUNT", 80},
                 {"TARGET_COUNT", 80},
                 {"OUTPUT", path("design.csv")}});
  ASSERT_EQ(steps().size(), 5);
  for (const auto &row : steps()) {
    EXPECT_GT(row["x"].toDouble(), 178);
    EXPECT_LT(row["x"].toDouble() + row["y"].toDouble(), 182.001);
  }
}

TEST_F(DesignTest, TheMapsAreThoseOfKriging) {
  const QVariantMap common{{"INPUT", example("tmax.csv")},
                           {"VARIOGRAM", "3 Nug + 20 Exp(90000)"},
                           {"PIXEL_SIZE", 0.25},
                           {"EXTENT", "-109,-102,37,41"},
                           {"DRIFT_RASTERS", example("elevation.tif")}};
  const Outcome outcome = run("design", common | QVariantMap{{"ADD", 3},
                                                             {"MIN_SPACING", 30000},
                                                             {"OUTPUT_VARIANCE_BEFORE", path("before.tif")},
                                                             {"OUTPUT_VARIANCE_AFTER", path("after.tif")}});
  run("ked", common | QVariantMap{{"OUTPUT_VARIANCE", path("ked.tif")}});
  EXPECT_THAT(readRaster(path("before.tif")).bands[0],
              testing::Pointwise(testing::FloatNear(1e-3), readRaster(path("ked.tif")).bands[0]));
  EXPECT_NEAR(meanOf(path("after.tif")), outcome.results["VARIANCE_AFTER"].toDouble(), 0.02);
  EXPECT_LT(meanOf(path("after.tif")), meanOf(path("before.tif")) - 0.1);
  const auto scaleOf = [&](const QString &name) { return readBytes(path(name)).split('!').first(); };
  EXPECT_EQ(scaleOf("before.qml"), scaleOf("after.qml"));
}

TEST_F(DesignTest, AFittedModelCanBeGivenAgain) {
  for (const auto &[method, fields] : {std::pair("trace", "jul"), {"lambda", ""}, {"scores", ""}}) {
    const QVariantMap base{{"INPUT", example("tmax.csv")},
                           {"FIELDS", fields},
                           {"METHOD", method},
                           {"REMOVE", 2},
                           {"TARGET_COUNT", 60}};
    const QVariantMap fitted = run("design", base).results;
    const QVariantMap given = run("design", base | QVariantMap{{"VARIOGRAM", fitted["VARIOGRAM"]}}).results;
    EXPECT_NEAR(given["VARIANCE_AFTER"].toDouble() / fitted["VARIANCE_AFTER"].toDouble(), 1, 1e-6) << method;
  }
}

TEST_F(DesignTest, ScoresAreKrigedApartAndLambdaTogether) {
  const auto variance = [&](const char *method, const char *model) {
    return run("design", square() | QVariantMap{{"ADD", 3}, {"METHOD", method}, {"VARIOGRAM", model}})
        .results["VARIANCE_AFTER"]
        .toDouble();
  };
  EXPECT_EQ(variance("lambda", "1 Gau(60); 1 Exp(5)"), variance("trace", "1 Gau(60) + 1 Exp(5)"));
  EXPECT_LT(variance("scores", "1 Gau(60); 1 Exp(5)"), variance("lambda", "1 Gau(60); 1 Exp(5)") - 0.005);
}

TEST_F(DesignTest, RefusesWithTheCauseAndLeavesNothing) {
  const auto refused = [&](const QVariantMap &changes) {
    return refusal("design", square() | QVariantMap{{"ADD", 5}} | changes);
  };
  EXPECT_THAT(refused({{"ADD", 0}}), Mentions("ADD, REMOVE"));
  EXPECT_THAT(refused({{"ADD", 500}}), Mentions("candidates"));
  EXPECT_THAT(refused({{"MIN_SPACING", 90}}), Mentions("MIN_SPACING"));
  EXPECT_THAT(refused({{"REMOVE", 1}}), Mentions("INPUT"));
  EXPECT_THAT(refused({{"VARIOGRAM", ""}}), Mentions("VARIOGRAM"));
  EXPECT_THAT(refused({{"EXTENT", QVariant()}}), Mentions("MASK or EXTENT"));
  EXPECT_THAT(refused({{"VARIOGRAM", "1 Pow(1)"}, {"MEAN", "sample"}}), Mentions("no sill"));
  EXPECT_THAT(refused({{"TARGETS", write("t.csv", "x,y,w\n1,1,-2\n")}, {"WEIGHT_FIELD", "w"}}),
              Mentions("negative"));
  EXPECT_FALSE(attempt("design", square() | QVariantMap{{"ADD", 5}}, 40).ok);
  EXPECT_EQ(listed(), QStringList{"t.csv"});
}

}  // namespace
}  // namespace curvekrige
