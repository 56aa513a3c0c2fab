#include "curvekrige/core/statistics.h"

#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

TEST(Quantile, InterpolatesBetweenSortedValues) { EXPECT_EQ(quantile({8, 1, 4}, 0.75), 6); }

TEST(Quantile, RefusesAProbabilityOutsideZeroToOne) {
  expectRefusal("from 0 to 1", [&] { quantile({1, 2}, 1.5); });
  expectRefusal("from 0 to 1", [&] { quantile({1, 2}, kNoData); });
}

}  // namespace
}  // namespace curvekrige
