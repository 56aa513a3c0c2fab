#include "curvekrige/fitting/averaging.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

TEST(Averaging, SharesWeightUnlessOneWinsClearlyOrIsHandicapped) {
  const Matrix common = normal(40, 6, 1), first = common + 0.1 * normal(40, 6, 2),
               second = common + 0.1 * normal(40, 6, 3), poor = 2 * first;
  EXPECT_LT(distance(averagingWeights({{&first}, {&second}, {&poor}}, 9), Eigen::Vector3d(0.5, 0.5, 0)),
            0.15);
  EXPECT_EQ(averagingWeights({{&first}, {&second, 8}}, 9)[0], 1);
  EXPECT_EQ(averagingWeights({{&first, 0, 3}, {&second, 0, 3}}, 5).maxCoeff(), 1);
  EXPECT_EQ(bestContender({{&first, 100}, {&poor}}), 1);
}

}  // namespace curvekrige
