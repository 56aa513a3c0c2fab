#include "curvekrige/design/places.h"

#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/design/representatives.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/space.h"

namespace curvekrige {

Places Places::rows(const Indices &chosen) const {
  requireDriftRows(drift, size());
  requireDriftRows(covariates, size());
  requireCountOrNone(errors.size(), size(), "The errors need an entry per place");
  return {selectRows(points, chosen), drift.cols() > 0 ? selectRows(drift, chosen) : Matrix(),
          errors.size() > 0 ? Vector(selectRows(errors, chosen)) : Vector(), selectRows(covariates, chosen)};
}

Places Places::operator+(const Places &others) const {
  if (size() == 0 || others.size() == 0) return size() == 0 ? others : *this;
  requireCount(others.drift.cols(), drift.cols(), "Places that are joined need the same drift terms");
  Places both{stacked(points, others.points), drift.cols() > 0 ? stacked(drift, others.drift) : Matrix()};
  requireCount(others.covariates.cols(), covariates.cols(),
               "Places that are joined need the same covariates");
  both.covariates = covariates.cols() > 0 ? stacked(covariates, others.covariates) : Matrix(both.size(), 0);
  if (errors.size() + others.errors.size() == 0) return both;
  for (const Places *part : {this, &others})
    requireCountOrNone(part->errors.size(), part->size(), "The errors need an entry per place");
  both.errors = Vector::Zero(both.size());
  both.errors.head(errors.size()) = errors;
  both.errors.tail(others.errors.size()) = others.errors;
  return both;
}

MergedTargets representatives(const Points &targets, const Vector &weights, Index count, bool takeLargest) {
  requireCount(weights.size(), targets.rows(), "The weights need an entry per target");
  requireAtLeast(count, 1, "Merging must leave targets");
  if (targets.rows() <= count) return {allIndices(targets.rows()), weights};
  MergedTargets merged{{}, Vector(count)};
  for (const Indices &group : partition(targets, count)) {
    const Matrix points = selectRows(targets, group);
    const Vector shares = selectRows(weights, group);
    const Eigen::RowVectorXd centre = innerProducts(shares, points) / shares.sum();
    Index nearest = 0;
    (points.rowwise() - centre).rowwise().squaredNorm().minCoeff(&nearest);
    merged.weights[std::ssize(merged.rows)] = takeLargest ? shares.maxCoeff() : shares.sum();
    merged.rows.push_back(group[nearest]);
  }
  return merged;
}

WeightedPlaces mergeTargets(const WeightedPlaces &targets, Index count, bool takeLargest) {
  const auto [rows, weights] = representatives(targets.places.points, targets.weights, count, takeLargest);
  return {targets.places.rows(rows), weights};
}

}  // namespace curvekrige
