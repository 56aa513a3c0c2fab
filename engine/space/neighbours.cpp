#include "curvekrige/space/neighbours.h"

#include <nanoflann.hpp>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"

namespace curvekrige {
namespace {

// The names of the members below are nanoflann's.
struct Cloud {
  Eigen::Matrix3Xd points;

  size_t kdtree_get_point_count() const { return points.cols(); }
  double kdtree_get_pt(size_t index, size_t axis) const { return points.data()[3 * index + axis]; }
  template <typename Box>
  bool kdtree_get_bbox(Box & /*box*/) const {
    return false;
  }
};

class Collector {
public:
  using DistanceType = double;
  using IndexType = Index;

  Collector(const NeighbourIndex::Query &query, std::vector<Neighbour> &found)
      : mQuery(query), mFound(found), mReach(query.radius * query.radius) {}

  bool full() const { return true; }
  size_t size() const { return mFound.size(); }
  void sort() {}
  double worstDist() const { return mReach * (1 + 1e-12) + 1e-300; }  // lets ties through

  bool addPoint(double squaredDistance, Index index) {
    if (squaredDistance > mReach || (mQuery.labels && (*mQuery.labels)[index] == mQuery.skip)) return true;
    const Neighbour next{squaredDistance, index};
    if (mQuery.count == 0 || std::ssize(mFound) < mQuery.count) {
      mFound.push_back(next);
      if (mQuery.count == 0) return true;
    } else if (!(next < mFound.back())) {
      return true;
    }
    auto place = mFound.end() - 1;
    for (; place != mFound.begin() && next < place[-1]; --place) *place = place[-1];
    *place = next;
    if (std::ssize(mFound) == mQuery.count) mReach = mFound.back().squaredDistance;
    return true;
  }

private:
  const NeighbourIndex::Query &mQuery;
  std::vector<Neighbour> &mFound;
  double mReach;
};

}  // namespace

struct NeighbourIndex::Tree {
  explicit Tree(const Points &points) : cloud{points.transpose()}, index(3, cloud, {16}) {}

  Cloud cloud;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, 3> index;
};

NeighbourIndex::NeighbourIndex(const Points &points) : mTree(std::make_unique<Tree>(points)) {}

NeighbourIndex::~NeighbourIndex() = default;

void NeighbourIndex::find(const Eigen::RowVector3d &at, const Query &query,
                          std::vector<Neighbour> &found) const {
  if (query.labels)
    requireAtLeast(std::ssize(*query.labels), mTree->cloud.points.cols(),
                   "The query needs a label per point");
  found.clear();
  if (!at.allFinite()) return;
  Collector collector(query, found);
  mTree->index.findNeighbors(collector, at.data(), {});
}

std::vector<Indices> nearestOthers(const Points &points, Index count, const Feedback &feedback) {
  const NeighbourIndex index(points);
  std::vector<Indices> nearest(points.rows());
  Quiet quiet(feedback);
  parallelChunks(points.rows(), 1024, quiet, [&](Index first, Index size) {
    std::vector<Neighbour> found;
    for (Index i = first; i < first + size; ++i) {
      index.find(points.row(i), {.count = count + 1}, found);
      for (const Neighbour &neighbour : found)
        if (neighbour.index != i && std::ssize(nearest[i]) < count) nearest[i].push_back(neighbour.index);
    }
  });
  return nearest;
}

double typicalSpacing(const Points &points, const Budget &budget) {
  const NeighbourIndex index(points);
  std::vector<Neighbour> found;
  std::vector<double> distances;
  for (const Index i : sampleIndices(points.rows(), budget.stationsForSpacing)) {
    index.find(points.row(i), {.count = 2}, found);
    if (found.back().squaredDistance > 0) distances.push_back(std::sqrt(found.back().squaredDistance));
  }
  return distances.empty() ? 1 : quantile(distances, 0.5);
}

}  // namespace curvekrige
