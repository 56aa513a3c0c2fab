#include "curvekrige/cluster/linkage.h"

#include <gmock/gmock.h>

#include "curvekrige/kernels/linalg.h"
#include "tests/engine/cluster/landscapes.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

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
    std::vector<Indices> groups(16);
    for (Index i = 0; i < 16; ++i) groups[i] = {i};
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

TEST(Linkage, RefusesDistancesThatAreNotSquare) {
  Feedback silent;
  expectRefusal("as many columns as rows",
                [&] { agglomerate(Eigen::MatrixXf::Zero(3, 2), Linkage::Ward, silent); });
}

TEST(Linkage, RefusesACutIntoNoGroups) {
  expectRefusal("must leave groups", [&] { cutTree({{0, 1, 1}}, 0); });
}

}  // namespace
}  // namespace curvekrige
