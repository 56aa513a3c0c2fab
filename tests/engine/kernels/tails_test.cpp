#include "curvekrige/kernels/tails.h"

#include "curvekrige/laws/censored.h"
#include "tests/engine/kernels/fixture.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

class TailKernels : public OnEveryTarget {};

TEST_P(TailKernels, GiveTheChanceOfTheStandardLibraryFarIntoBothTails) {
  const Matrix centres = Vector::LinSpaced(1001, -36, 45);
  const Matrix chances = tailsAbove(0, centres, Matrix::Ones(1001, 1), 0, kInfinity).chance;
  for (Index k = 0; k < centres.size(); ++k) EXPECT_NEAR(chances(k) / normalAbove(-centres(k)), 1, 1e-11);
}

TEST_P(TailKernels, GiveTheMomentsAndQuantilesOfOneValueAtATime) {
  Matrix centres = 2 * normal(7, 5, 1), deviations = uniform(7, 5, 2);
  const Tails tails = tailsAbove(0.1, centres, deviations, 4, kNegligibleTail);
  for (Index k = 0; k < centres.size(); ++k) {
    const std::array moments = momentsAbove(0.1, centres(k), deviations(k));
    EXPECT_NEAR(tails.second(k), moments[2], 1e-9);
    EXPECT_NEAR(tails.fourth(k), moments[4], 1e-8);
  }
  centres(3) = kNoData;
  deviations(3) = deviations(34) = 0;
  const Eigen::ArrayXXd roots = centres + 1.5 * deviations;
  Matrix expected = (roots <= 0.1).select(0, 3 * roots.square());
  expected(34) = 8;
  EXPECT_LT(distance(squaresAtScore(1.5, 0.1, 3, centres, deviations, Matrix::Constant(7, 5, 8)), expected),
            1e-12);
}

TEST_P(TailKernels, GiveTheFadedMeanToSinglePrecision) {
  Vector centres = normal(301, 1, 1), found(301), expected(301);
  const Vector deviations = uniform(301, 1, 2).array() + 0.01, kriged = 3 * normal(301, 1, 3);
  centres[9] = kNoData;
  fadedMeans({0.1, 7, 1.2, 0.15, 0.4, 1.04}, centres, deviations, kriged, found);
  for (Index k = 0; k < centres.size(); ++k) {
    const std::array moments = momentsAbove<2>(0.1, centres[k], deviations[k]);
    expected[k] = 1.2 * std::clamp((moments[0] - 0.15) / 0.25, 0.0, 1.0) *
                  (7 * moments[2] + std::max(kriged[k], 0.0)) / 2;
  }
  EXPECT_LT(distance(found, expected), 2e-5);
  EXPECT_EQ((found.array() == 0).count(), (expected.array() == 0).count());
}

INSTANTIATE_TEST_SUITE_P(Targets, TailKernels, OnEveryTarget::targets());

}  // namespace curvekrige
