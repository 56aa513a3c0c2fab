#include "curvekrige/space/neighbourwalk.h"

#include "tests/engine/support/fields.h"

namespace curvekrige {
namespace {

using namespace support;

Indices nearestBySorting(const Points &points, const Eigen::RowVector3d &at, Index count, double radius) {
  std::vector<Neighbour> all;
  for (Index i = 0; i < points.rows(); ++i)
    if (const double squared = (points.row(i) - at).squaredNorm(); squared <= radius * radius)
      all.push_back({squared, i});
  std::sort(all.begin(), all.end());
  Indices nearest;
  for (Index k = 0; k < std::min<Index>(count, std::ssize(all)); ++k) nearest.push_back(all[k].index);
  std::ranges::sort(nearest);
  return nearest;
}

// Whole numbers put many stations at equal distances.
TEST(Neighbours, AWalkAndASearchEqualSorting) {
  const Points points = pointsOf((30 * uniform(200, 2, 1)).array().floor());
  const NeighbourIndex index(points);
  const Matrix steps = normal(150, 2, 2).array().round();
  for (const auto &[count, radius] :
       {std::pair{1, kInfinity}, {12, kInfinity}, {12, 4.0}, {120, kInfinity}, {500, 9.0}}) {
    NeighbourWalk walk(index, points, count, radius);
    Eigen::RowVector3d at(15, 15, 0);
    Indices before;
    for (Index k = 0; k < steps.rows(); ++k) {
      at.head(2) += (k % 50 == 49 ? 20 : 0.5) * steps.row(k);
      const Indices expected = nearestBySorting(points, at, count, radius);
      ASSERT_EQ(walk.moveTo(at), expected != before) << count << " " << k;
      ASSERT_EQ(walk.neighbours(), expected);
      std::vector<Neighbour> found;
      index.find(at, {count, radius}, found);
      Indices searched;
      for (const Neighbour &neighbour : found) searched.push_back(neighbour.index);
      std::ranges::sort(searched);
      ASSERT_EQ(searched, expected);
      before = expected;
    }
  }
}

}  // namespace
}  // namespace curvekrige
