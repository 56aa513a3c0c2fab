// The default map of a large network has no seams.
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/prediction/predictor.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

/// 2,500 stations on a square of side 100, with a hole of radius 15 in its middle.
Observations holedNetwork() {
  const Matrix places = 100 * uniform(3000, 2, 1);
  Indices kept = allIndices(places.rows());
  std::erase_if(kept, [&](Index i) { return (places.row(i).array() - 50).matrix().norm() < 15; });
  kept.resize(2500);
  const Matrix xy = selectRows(places, kept);
  const Matrix waves =
      ((product(xy, 0.15 * normal(2, 40, 2))).rowwise() + 6 * uniform(1, 40, 3).row(0)).array().cos();
  return {Space::planar(xy),
          {"holed", xy, Vector::LinSpaced(3, 1, 3),
           0.22 * product(waves, normal(40, 3, 4)) + 0.1 * normal(2500, 3, 5)}};
}

/// The largest changes of value and of standard error between neighbours, from far outside, through the hole,
/// to beyond.
std::pair<double, double> largestSteps(const Predictor &predictor, Index count) {
  const Matrix xy = sideBySide(Vector::LinSpaced(count, -40, 140), Vector::LinSpaced(count, 30, 73));
  const Prediction found = predictor.predict(xy, {}, {.deviation = true, .surface = true});
  const auto step = [&](const Matrix &values) {
    return (values.bottomRows(count - 1) - values.topRows(count - 1)).cwiseAbs().maxCoeff();
  };
  return {step(found.values), step(found.sd)};
}

}  // namespace

TEST(Continuity, StepsAlongATransectShrinkWithItsSpacingUnlessNeighboursAreStated) {
  const Observations data = holedNetwork();
  const Predictor blended(fit(data).model, data.primary.times);
  const auto coarse = largestSteps(blended, 5000), fine = largestSteps(blended, 40000);
  EXPECT_LT(fine.first, coarse.first / 5);
  EXPECT_LT(fine.second, coarse.second / 5);
  EXPECT_LT(fine.first, 0.01) << "of a deviation of about 1";

  FitOptions stated{.method = Method::Trace};
  stated.neighbours = 32;
  EXPECT_GT(largestSteps(Predictor(fit(data, stated).model, data.primary.times), 40000).first, 0.1);
}

TEST(Continuity, ABlendHonoursTheStationsAndIsNearKrigingFromThemAll) {
  Observations data = holedNetwork();
  data.primary = data.primary.rows(allIndices(900));
  FitOptions options{
      .method = Method::Trace, .smoothing = {BasisChoice::None}, .given = parseVariograms("1 Exp(10)")};
  const Predictor blended(fit(data, options).model, data.primary.times);
  EXPECT_LT(distance(blended.predict(data.primary.xy).values, data.primary.values), 1e-9);
  options.neighbours = 0;
  const Matrix xy = 30 * uniform(200, 2, 6);
  const Prediction all = Predictor(fit(data, options).model, data.primary.times)
                             .predict(xy, {}, {.traceVariance = true}),
                   near = blended.predict(xy, {}, {.traceVariance = true});
  EXPECT_LT(rms(near.values - all.values), 0.03);
  EXPECT_GE((near.traceVariance - all.traceVariance).minCoeff(), -1e-12);
  EXPECT_EQ(distance(blended.predict(xy.bottomRows(7)).values, near.values.bottomRows(7)), 0);
}

}  // namespace curvekrige
