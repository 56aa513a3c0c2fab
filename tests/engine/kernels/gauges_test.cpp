#include "curvekrige/kernels/gauges.h"

#include "tests/engine/kernels/fixture.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

class GaugeKernels : public OnEveryTarget {};

TEST_P(GaugeKernels, GiveTheFeaturesOfTheFormulas) {
  constexpr Index kPlaces = GaugeGroup::kPlaces;
  // The third gauge has no value, and the fourth is dry.
  const Eigen::Array<double, 1, 5> roots{0.4, 2, 0, 0, 1.1}, present{1, 1, 0, 1, 1};
  Matrix sums(4, 5);
  sums << present, roots, roots.square(), (roots > 0).cast<double>();
  GaugeGroup group;
  group.gauges = {1, 2, 3, 4};
  group.near = (5 * uniform(kPlaces, 4, 1)).cast<float>();
  group.wide = uniform(kPlaces, 4, 2).cast<float>();
  const Vector totals = sums.rowwise().sum(), network = totals / totals[0];
  const Singles kriged = normal(kPlaces, 1, 3).cast<float>(), table = sums.cast<float>(),
                ofPlaces = totals.transpose().replicate(kPlaces, 1).cast<float>();
  Singles features(2 * kPlaces, GaugeGroup::kFeatures);
  describeGauges(group, table.data(), kriged.data(), ofPlaces.data(), features, kPlaces);

  const auto spread = [](const Vector &means) { return std::sqrt(means[2] - means[1] * means[1]); };
  const auto logarithm = [](double value) { return std::log(value + 0.05); };
  Matrix expected(kPlaces, GaugeGroup::kFeatures);
  for (Index i = 0; i < kPlaces; ++i) {
    const auto summed = [&](const Singles &weights) {
      return Vector(sums.rightCols(4) * weights.row(i).transpose().cast<double>() + 0.02 * network);
    };
    const double weight = summed(group.near)[0], root = std::sqrt(std::max(0.0F, kriged(i)));
    const Vector near = summed(group.near) / weight, wide = summed(group.wide) / summed(group.wide)[0];
    expected.row(i) << 1, near[3], logarithm(spread(near)), logarithm(spread(wide)), logarithm(near[1]),
        logarithm(spread(network)), logarithm(weight), logarithm(root), 1, root, near[1], near[3],
        std::sqrt(near[2]), std::sqrt(near[3]), spread(near), wide[1], wide[3], spread(wide), network[3];
  }
  EXPECT_LT(distance(features.bottomRows(kPlaces).cast<double>(), expected), 1e-5);

  const Eigen::Vector2f slopes{2, -3}, low{0.5, -1}, high{0.7, 0};
  Eigen::VectorXf found(kPlaces);
  weighFeatures(features.block(kPlaces, 1, kPlaces, 2), slopes.data(), low.data(), high.data(), found.data());
  EXPECT_LT(distance(found.cast<double>(), 2 * expected.col(1).cwiseMax(0.5).cwiseMin(0.7) -
                                               3 * expected.col(2).cwiseMax(-1).cwiseMin(0)),
            1e-5);
}

INSTANTIATE_TEST_SUITE_P(Targets, GaugeKernels, OnEveryTarget::targets());

}  // namespace curvekrige
