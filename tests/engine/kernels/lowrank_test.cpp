#include "curvekrige/kernels/lowrank.h"

#include "curvekrige/kernels/linalg.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

TEST(LowRank, GivesThePlainProductAndKeepsRowsWithoutData) {
  for (const Index rank : {5, 40, 200}) {
    Matrix left = product(normal(200, rank, 1), normal(rank, 300, 2));
    left(7, 3) = kNoData;
    const Matrix right = normal(300, 20, 3);
    const LowRank compressed(left, testSigns(300));
    EXPECT_EQ(compressed.isLow(), rank < 200);
    EXPECT_LT(distance(compressed.times(left, right), product(left, right)), 1e-8);
  }
}

}  // namespace curvekrige
