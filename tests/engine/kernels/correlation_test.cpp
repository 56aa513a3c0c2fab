#include "curvekrige/kernels/correlation.h"

#include "tests/engine/kernels/fixture.h"
#include "tests/engine/support/fields.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

using namespace support;

class Correlations : public OnEveryTarget {};
INSTANTIATE_TEST_SUITE_P(Targets, Correlations, OnEveryTarget::targets());

TEST_P(Correlations, EveryModelFollowsItsFormula) {
  const Points lags = pointsOf(60 * normal(37, 2, 4));
  for (const char *text :
       {"2 Nug + 3 Exp(20)", "3 Sph(70)", "3 Gau(40)", "3 Mat(20, kappa=1.5)", "3 Mat(20, kappa=2.5)",
        "3 Mat(20, kappa=0.3)", "3 Mat(9, kappa=7)", "3 Wav(25)", "3 Exc(30, kappa=1.3)", "3 Cub(90)",
        "3 Gne(30)", "0.1 Pow(0.7)", "1 Exp(9) + 3 Sph(90, angle=30, ratio=0.4)"}) {
    const Variogram variogram = variogramOf(text);
    const Vector found = variogram.semivariance(lags);
    for (Index i = 0; i < lags.rows(); ++i)
      EXPECT_NEAR(found[i], naiveSemivariance(variogram, lags(i, 0), lags(i, 1)), 1e-8) << text;
  }
}

TEST_P(Correlations, RefuseAResultThatIsTooSmall) {
  const Points points = Points::Identity(3, 3);
  Matrix wide(2, 3), tall(3, 2);
  expectRefusal("a row per point", [&] { correlate({}, points, points, wide); });
  expectRefusal("a column per point", [&] { correlate({}, points, points, tall); });
}

}  // namespace
}  // namespace curvekrige
