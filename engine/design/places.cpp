#include "curvekrige/design/places.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/require.h"
#include "curvekrige/space/space.h"

namespace curvekrige {

Places Places::rows(const Indices &chosen) const {
  requireDriftRows(drift, size());
  return {selectRows(points, chosen), drift.cols() > 0 ? selectRows(drift, chosen) : Matrix()};
}

Places Places::operator+(const Places &others) const {
  if (size() == 0 || others.size() == 0) return size() == 0 ? others : *this;
  requireCount(others.drift.cols(), drift.cols(), "Places that are joined need the same drift terms");
  return {stacked(points, others.points), drift.cols() > 0 ? stacked(drift, others.drift) : Matrix()};
}

WeightedPlaces mergeTargets(const WeightedPlaces &targets, Index count, bool takeLargest) {
  requireCount(targets.weights.size(), targets.places.size(), "The weights need an entry per target");
  requireAtLeast(count, 1, "Merging must leave targets");
  if (targets.places.size() <= count) return targets;
  Indices chosen;
  Vector weights(count);
  for (const Indices &group : partition(targets.places.points, count)) {
    const Matrix points = selectRows(targets.places.points, group);
    const Vector shares = selectRows(targets.weights, group);
    const Eigen::RowVectorXd centre = innerProducts(shares, points) / shares.sum();
    Index nearest = 0;
    (points.rowwise() - centre).rowwise().squaredNorm().minCoeff(&nearest);
    weights[std::ssize(chosen)] = takeLargest ? shares.maxCoeff() : shares.sum();
    chosen.push_back(group[nearest]);
  }
  return {targets.places.rows(chosen), weights};
}

}  // namespace curvekrige
