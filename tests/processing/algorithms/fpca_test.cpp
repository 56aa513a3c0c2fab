#include "tests/support/harness.h"

namespace curvekrige {

using FpcaTest = AlgorithmTest;

TEST_F(FpcaTest, ScoresAndHarmonicsRebuildTheCurves) {
  const Outcome outcome = run("fpca", {{"INPUT", example("tmax.csv")},
                                       {"BASIS", "none"},
                                       {"SHARE", 0.9999},
                                       {"OUTPUT", path("s.csv")},
                                       {"OUTPUT_HARMONICS", path("h.csv")},
                                       {"OUTPUT_COMPONENTS", path("c.csv")},
                                       {"OUTPUT_REPORT", path("r.html")}});
  const auto station = readRows(path("s.csv")).at(0), july = readRows(path("h.csv")).at(6);
  double value = july["mean"].toDouble();
  for (int k = 1; k <= outcome.results["COMPONENTS"].toInt(); ++k)
    value += station[QString("pc%1").arg(k)].toDouble() * july[QString("pc%1").arg(k)].toDouble();
  EXPECT_NEAR(value, 33.98, 0.15);
  EXPECT_EQ(station["id"], "028468");
  EXPECT_GE(readRows(path("c.csv")).last()["cumulative"].toDouble(), 0.9999);
}

}  // namespace curvekrige
