#include "curvekrige/cluster/centredvariograms.h"

#include <gmock/gmock.h>

#include "tests/engine/cluster/landscapes.h"

namespace curvekrige {
namespace {

TEST(CentredVariograms, FollowTheirDefinitionAsStationsMove) {
  auto [data, labels] = simulate({"", disc, {{1}, {2}}, 40, 5}, 1);
  Feedback silent;
  const PairTable table(data, {.bins = 4, .maxDistance = 0.8}, silent);
  CentredVariograms centred(table, labels, 2, silent);
  for (const Index i : {3, 9}) centred.move(i, labels[i], 1 - labels[i]);
  for (const Index i : {3, 9}) labels[i] = 1 - labels[i];
  for (Index i = 0; i < 40; ++i) {
    Matrix sums = Matrix::Zero(2, 8), pairs = sums;
    for (Index j = 0; j < 40; ++j) {
      if (j == i) continue;
      const auto bin = static_cast<Index>((data.stations.row(i) - data.stations.row(j)).norm() / 0.2);
      sums(labels[j], bin) += (data.coordinates.row(i) - data.coordinates.row(j)).squaredNorm() / 2;
      ++pairs(labels[j], bin);
    }
    for (Index cell = 0; cell < 8; ++cell) {
      ASSERT_EQ(centred.pairs(i, cell % 2, cell / 2), pairs(cell));
      if (pairs(cell) == 0) continue;
      EXPECT_NEAR(centred.gamma(i, cell % 2, cell / 2) * pairs(cell) / sums(cell), 1, 1e-5);
    }
  }
}

}  // namespace
}  // namespace curvekrige
