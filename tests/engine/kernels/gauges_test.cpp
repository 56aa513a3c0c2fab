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
  group.weights = uniform(2 * kPlaces, 4, 1);
  group.weights.topRows(kPlaces) *= 5;
  group.singleWeights = group.weights.cast<float>();
  const Vector totals = sums.rowwise().sum(), network = totals / totals[0], kriged = normal(kPlaces, 1, 3);
  const Singles table = sums.cast<float>();
  Singles ofNetwork = totals.transpose().replicate(2 * kPlaces, 1).cast<float>(), weighted(2 * kPlaces, 8),
          features(2 * kPlaces, GaugeGroup::kFeatures);
  describeNetwork(ofNetwork);
  sumGauges(group, sums.data(), weighted, 0);
  sumGauges(group, table.data(), weighted, kPlaces);
  features.col(GaugeGroup::kKrigedRoot) = kriged.replicate(2, 1).cast<float>();
  describeGauges(weighted, ofNetwork, 2 * kPlaces, features);

  const auto spread = [](const Vector &means) { return std::sqrt(means[2] - means[1] * means[1]); };
  const auto logarithm = [](double value) { return std::log(value + 0.05); };
  Matrix expected(kPlaces, GaugeGroup::kFeatures);
  for (Index i = 0; i < kPlaces; ++i) {
    const auto summed = [&](Index row) {
      return Vector(sums.rightCols(4) * group.weights.row(row).transpose() + 0.02 * network);
    };
    const double weight = summed(i)[0], root = std::sqrt(std::max(0.0, kriged(i)));
    const Vector near = summed(i) / weight, wide = summed(kPlaces + i) / summed(kPlaces + i)[0];
    expected.row(i) << 1, near[3], logarithm(spread(near)), logarithm(spread(wide)), logarithm(near[1]),
        logarithm(spread(network)), logarithm(weight), logarithm(root), 1, root, near[1], near[3],
        std::sqrt(near[2]), std::sqrt(near[3]), spread(near), wide[1], wide[3], spread(wide), network[3];
  }
  EXPECT_LT(distance(features.cast<double>(), expected.replicate(2, 1)), 1e-5);

  const Eigen::Vector2f slopes{2, -3}, low{0.5, -1}, high{0.7, 0};
  Eigen::VectorXf found(kPlaces);
  weighFeatures(features.block(kPlaces, 1, kPlaces, 2), slopes.data(), low.data(), high.data(), found.data());
  EXPECT_LT(distance(found.cast<double>(), 2 * expected.col(1).cwiseMax(0.5).cwiseMin(0.7) -
                                               3 * expected.col(2).cwiseMax(-1).cwiseMin(0)),
            1e-5);
}

INSTANTIATE_TEST_SUITE_P(Targets, GaugeKernels, OnEveryTarget::targets());

}  // namespace curvekrige
