#include "tests/support/harness.h"

namespace curvekrige {

using VariogramTest = AlgorithmTest;

TEST_F(VariogramTest, TheVariogramsFeedKrige) {
  const QVariantMap input{{"INPUT", example("tmax.csv")}};
  const QVariantMap found = run("variogram", input | QVariantMap{{"COMPONENTS", 2},
                                                                 {"DIRECTIONS", 2},
                                                                 {"BINS", 6},
                                                                 {"OUTPUT", path("b.csv")},
                                                                 {"OUTPUT_MODELS", path("m.csv")},
                                                                 {"OUTPUT_COMPONENTS", path("c.csv")},
                                                                 {"OUTPUT_REPORT", path("r.html")}})
                                .results;
  EXPECT_EQ(readRows(path("m.csv")).size(), 9);
  EXPECT_EQ(readRows(path("b.csv")).last()["direction"], "90");
  EXPECT_EQ(readRows(path("c.csv")).size(), 3 * 12);
  const auto rmse = [&](const QVariant &variogram) {
    return run("krige", input | QVariantMap{{"VARIOGRAM", variogram}, {"BASIS", "none"}})
        .results["CV_RMSE"]
        .toDouble();
  };
  EXPECT_NEAR(rmse(found["VARIOGRAM"]), found["CV_RMSE"].toDouble(), 1e-6);
  EXPECT_NEAR(rmse(found["COMPONENT_VARIOGRAMS"]), found["CV_RMSE"].toDouble(), 0.1);
  EXPECT_THAT(refusal("variogram", input | QVariantMap{{"MAX_DISTANCE", 3}}), Mentions("MAX_DISTANCE"));
}

}  // namespace curvekrige
