#include "curvekrige/curves/summary.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

TEST(Summary, GivesTheExtremesTheirTimesAndTheTimeAbove) {
  EXPECT_EQ(distance(summariseCurves(Matrix{{1, 5, 4, -2}}, Vector{{10, 20, 30, 40}}, 3),
                     Matrix{{2, -2, 5, 40, 20, 20}}),
            0);
}

}  // namespace curvekrige
