// Nearest neighbours, through nanoflann.
#pragma once

#include <memory>

#include "curvekrige/core/budget.h"
#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

struct Neighbour {
  double squaredDistance;
  Index index;

  /// Ties go to the lower index, so that a search has one answer.
  bool operator<(const Neighbour &other) const {
    return squaredDistance < other.squaredDistance ||
           (squaredDistance == other.squaredDistance && index < other.index);
  }
};

/// Holds a copy of the points. Searches are thread-safe.
class NeighbourIndex {
public:
  struct Query {
    Index count = 0;  ///< 0 for all within the radius
    double radius = kInfinity;
    const Indices *labels = nullptr;  ///< A label per point; those labelled `skip` are passed over
    Index skip = 0;
  };

  explicit NeighbourIndex(const Points &points);
  ~NeighbourIndex();

  /// Replaces `found` with the neighbours: nearest first if `count` is set, else in no stated order.
  void find(const Eigen::RowVector3d &at, const Query &query, std::vector<Neighbour> &found) const;

private:
  struct Tree;
  std::unique_ptr<Tree> mTree;
};

/// Each point's `count` nearest others, nearest first.
std::vector<Indices> nearestOthers(const Points &points, Index count, const Feedback &feedback);

/// The median distance from a point to the nearest other one.
double typicalSpacing(const Points &points, const Budget &budget = usualBudget());

}  // namespace curvekrige
