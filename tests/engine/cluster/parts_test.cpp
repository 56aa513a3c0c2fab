// The fast parts of clustering against naive ones.
#include <gmock/gmock.h>

#include "curvekrige/cluster/centredvariograms.h"
#include "curvekrige/cluster/linkage.h"
#include "curvekrige/core/linalg.h"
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

double separation(const Matrix &first, const Matrix &second, Linkage linkage) {
  Matrix distances(first.rows(), second.rows());
  for (Index j = 0; j < second.rows(); ++j)
    distances.col(j) = (first.rowwise() - second.row(j)).rowwise().norm();
  if (linkage != Linkage::Ward) return linkage == Linkage::Complete ? distances.maxCoeff() : distances.mean();
  return (first.colwise().mean() - second.colwise().mean()).squaredNorm() * distances.size() /
         (first.rows() + second.rows());
}

TEST(Linkage, MergesAsTheClosestPairFirstWould) {
  std::mt19937_64 generator(2);
  const Matrix points = normalMatrix(16, 3, generator);
  Eigen::MatrixXf distances(16, 16);
  for (Index j = 0; j < 16; ++j)
    distances.col(j) = (points.rowwise() - points.row(j)).rowwise().norm().cast<float>();
  for (const Linkage linkage : {Linkage::Ward, Linkage::Complete, Linkage::Average}) {
    Feedback silent;
    const std::vector<Merge> merges = agglomerate(distances, linkage, silent);
    std::vector<Indices> groups;
    for (Index i = 0; i < 16; ++i) groups.push_back({i});
    while (groups.size() > 1) {
      std::tuple<double, Index, Index> closest{kInfinity, 0, 0};
      for (Index a = 0; a < std::ssize(groups); ++a)
        for (Index b = 0; b < a; ++b)
          closest = std::min(
              closest,
              {separation(selectRows(points, groups[a]), selectRows(points, groups[b]), linkage), a, b});
      const auto [height, a, b] = closest;
      groups[b].insert(groups[b].end(), groups[a].begin(), groups[a].end());
      groups.erase(groups.begin() + a);
      Indices labels(16);
      for (Index k = 0; k < std::ssize(groups); ++k)
        for (const Index i : groups[k]) labels[i] = k;
      EXPECT_EQ(randIndex(cutTree(merges, std::ssize(groups)), labels), 1);
    }
  }
}

}  // namespace
}  // namespace curvekrige
