#include "tests/support/harness.h"

namespace curvekrige {

using Cokrige = AlgorithmTest;

TEST_F(Cokrige, GainsLessWhereTheCovariableIsHeldOutToo) {
  const QVariantMap job{{"INPUT", example("tmax.csv")},
                        {"COVARIABLES", example("tmin.csv")},
                        {"METHOD", "trace"},
                        {"MODEL", "exponential"}};
  const QVariantMap kept =
      run("cokrige", job | QVariantMap{{"CV_COVARIABLES", "keep"}, {"OUTPUT_REPORT", path("r.html")}})
          .results;
  EXPECT_LT(kept["CV_RMSE"].toDouble(), 0.9 * kept["CV_RMSE_PLAIN"].toDouble());
  const QVariantMap dropped =
      run("cokrige", job | QVariantMap{{"CV_COVARIABLES", "drop"}, {"VARIOGRAM", kept["VARIOGRAM"]}}).results;
  EXPECT_GT(dropped["CV_RMSE"].toDouble(), 1.1 * kept["CV_RMSE"].toDouble());
  EXPECT_THAT(QString(readBytes(path("r.html"))), Mentions("tmax × tmin"));
}

TEST_F(Cokrige, ScoresWithTheCovariableOnlyIfThePredictedPlacesHaveIt) {
  const QVariantMap job{{"INPUT", example("tmax.csv")},
                        {"COVARIABLES", example("tmin.csv")},
                        {"METHOD", "trace"},
                        {"MODEL", "exponential"}};
  const auto rmse = [&](const QVariantMap &more) {
    return run("cokrige", job | more).results["CV_RMSE"].toDouble();
  };
  EXPECT_EQ(rmse({{"OUTPUT", path("map.tif")}, {"PIXEL_SIZE", 1}}), rmse({{"CV_COVARIABLES", "drop"}}));
  EXPECT_EQ(rmse({{"TARGETS", example("tmin.csv")}, {"OUTPUT_POINTS", path("p.csv")}}),
            rmse({{"CV_COVARIABLES", "keep"}}));
}

}  // namespace curvekrige
