#include "tests/support/harness.h"

namespace curvekrige {

using Cokrige = AlgorithmTest;

TEST_F(Cokrige, GainsLessWhereTheCovariableIsHeldOutToo) {
  const QVariantMap job{{"INPUT", example("tmax.csv")},
                        {"COVARIABLES", example("tmin.csv")},
                        {"METHOD", "trace"},
                        {"MODEL", "exponential"}};
  const QVariantMap kept = run("cokrige", job | QVariantMap{{"OUTPUT_REPORT", path("r.html")}}).results;
  EXPECT_LT(kept["CV_RMSE"].toDouble(), 0.9 * kept["CV_RMSE_PLAIN"].toDouble());
  const QVariantMap dropped =
      run("cokrige", job | QVariantMap{{"CV_COVARIABLES", "drop"}, {"VARIOGRAM", kept["VARIOGRAM"]}}).results;
  EXPECT_GT(dropped["CV_RMSE"].toDouble(), 1.1 * kept["CV_RMSE"].toDouble());
  EXPECT_THAT(QString(readBytes(path("r.html"))), Mentions("tmax × tmin"));
}

}  // namespace curvekrige
