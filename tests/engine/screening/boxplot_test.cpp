#include "curvekrige/screening/boxplot.h"

#include <gmock/gmock.h>

#include "tests/engine/cluster/landscapes.h"

namespace curvekrige {
namespace {

TEST(BandDepth, CountsThePairsThatEncloseACurve) {
  std::mt19937_64 generator(1);
  const Matrix values = normalMatrix(9, 6, generator).array().round();
  const Vector depth = bandDepth(values);
  for (Index i = 0; i < 9; ++i) {
    double inside = 0;
    for (Index a = 0; a < 9; ++a)
      for (Index b = 0; b < a; ++b)
        inside +=
            ((values.row(a) - values.row(i)).array() * (values.row(b) - values.row(i)).array() <= 0).count();
    EXPECT_NEAR(depth[i], inside / (36 * 6), 1e-12);
  }
}

TEST(Boxplot, OfLevelCurvesIsTheOrdinaryOne) {
  const Boxplot box = functionalBoxplot(Vector{{1, 2, 3, 4, 5, 6, 7, 8, 23}}.replicate(1, 4));
  EXPECT_EQ((Vector{{box.lower[2], box.median[2], box.upper[2]}}), (Vector{{3, 5, 7}}));
  EXPECT_EQ(box.excess[8], 4);
  EXPECT_EQ(box.excess[4], 0);
}

}  // namespace
}  // namespace curvekrige
