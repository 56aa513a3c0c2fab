#include "curvekrige/filling/spacetime.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/neighbours.h"

namespace curvekrige {

void Links::combine(const Matrix &series, double *result) const {
  combineColumns(series, columns.data(), weights.data(), std::ssize(columns), result);
}

SparseRows transposed(const SparseRows &rows) {
  SparseRows result(rows.size());
  for (Index i = 0; i < std::ssize(rows); ++i)
    for (size_t k = 0; k < rows[i].columns.size(); ++k) result[rows[i].columns[k]].add(i, rows[i].weights[k]);
  return result;
}

Vector columnSquares(const SparseRows &rows) {
  Vector squares = Vector::Zero(std::ssize(rows));
  for (const Links &row : rows)
    for (size_t k = 0; k < row.columns.size(); ++k) squares[row.columns[k]] += std::pow(row.weights[k], 2);
  return squares;
}

SpaceTimeModel SpaceTimeModel::at(const Indices &someTimes) const {
  return {times(someTimes),
          selectRows(shapes, someTimes),
          departures,
          common,
          mean(someTimes),
          space,
          lags,
          weights.size() > 0 ? selectRows(weights, someTimes) : Matrix()};
}

// A random order is coarse to fine. Each doubling of it is searched with an index of its own.
std::vector<Indices> earlierNeighbours(const Points &stations, const Feedback &feedback) {
  constexpr Index kEarlier = 16;  // a round choice; a station is in about as many rows again
  const Indices order = shuffledIndices(stations.rows(), 1);
  std::vector<Indices> earlier(order.size());
  Quiet quiet(feedback);
  for (Index first = 1; first < stations.rows(); first *= 2) {
    const Index end = std::min(2 * first, stations.rows());
    const NeighbourIndex index(selectRows(stations, {order.begin(), order.begin() + end}));
    parallelChunks(end - first, 1024, quiet, [&](Index offset, Index count) {
      std::vector<Neighbour> found;
      for (Index rank = first + offset; rank < first + offset + count; ++rank) {
        index.find(stations.row(order[rank]), {std::min(end, 3 * kEarlier)}, found);
        Indices &own = earlier[order[rank]];
        for (const Neighbour &other : found)
          if (other.index < rank && std::ssize(own) < kEarlier) own.push_back(order[other.index]);
        if (own.empty()) own.push_back(order[0]);
      }
    });
  }
  return earlier;
}

SparseRows krigingRows(const StationLayout &layout, const std::vector<Indices> &earlier,
                       const AnomalyCovariance &covariance, const Feedback &feedback) {
  const Index stations = std::ssize(earlier);
  const double least = 1e-6 * covariance.variogram.sill();
  SparseRows rows(stations + 1);
  Quiet quiet(feedback);
  parallelChunks(stations, 1024, quiet, [&](Index first, Index count) {
    NeighbourKriging kriging(layout, covariance);
    for (Index i = first; i < first + count; ++i) {
      if (earlier[i].empty()) continue;
      const NeighbourWeights &found = kriging.ordinary(i, earlier[i]);
      const double scale = 1 / std::sqrt(std::max(least, found.variance + layout.errors[i]));
      rows[i].add(i, scale);
      for (Index k = 0; const Index other : earlier[i]) rows[i].add(other, -scale * found.weights[k++]);
    }
  });
  rows[stations].add(stations, 1);
  return rows;
}

}  // namespace curvekrige
