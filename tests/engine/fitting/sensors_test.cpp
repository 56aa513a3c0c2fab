// Cheap sensors beside reference stations.
#include "curvekrige/fitting/sensors.h"

#include "curvekrige/fitting/groupbias.h"
#include "tests/engine/support/terrain.h"

namespace curvekrige {

using namespace support;

TEST(Sensors, AMidmeanWeighsByNearnessAndPassesOverGapsAndWildValues) {
  Points line = Points::Zero(10, 3);
  line.col(0) = Vector::LinSpaced(10, 1, 10);
  Matrix values = Matrix::Constant(10, 3, 4);
  values(0, 0) = 1e6;
  values.col(1) << kNoData, 1, 2, 3, 4, 100, 100, 100, 100, 100;
  values.col(2).setConstant(kNoData);
  const Points origin = Points::Zero(1, 3);
  EXPECT_NEAR(localMidmeans(line, values, origin, 8, Feedback())(0, 0), 4, 1e-9);
  // The weights are 4, 3, 2 and 1, of which the middle half has 1.5, 3 and 0.5.
  const Matrix ofFour = localMidmeans(line, values, origin, 4, Feedback());
  EXPECT_NEAR(ofFour(0, 1), (1.5 * 1 + 3 * 2 + 0.5 * 3) / 5, 1e-12);
  EXPECT_TRUE(std::isnan(ofFour(0, 2)));
}

TEST(Sensors, GroupsOfInstrumentsAreNamedOnlyIfTheyDifferByABias) {
  for (const double bias : {0.0, 1.5}) {
    Observations data = simulate(120, 8, "0.05 Nug + 1 Exp(40)", 3);
    data.primary.errors = Vector::Constant(120, 0.8);
    data.primary.errors.head(30).setConstant(0.1);
    data.primary.values.bottomRows(90).array() += bias + 0.8 * normal(90, 8, 4).array();
    Log log;
    warnOfBiasedGroups(fit(data), log);
    if (bias == 0)
      EXPECT_EQ(log.warnings, "");
    else
      EXPECT_THAT(log.warnings,
                  testing::ContainsRegex("The 90 stations .* about 1\\.[3-6][0-9]* higher than the 30"));
  }
}

}  // namespace curvekrige
