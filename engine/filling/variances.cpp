// The variances of a filling.

#include <array>
#include <utility>
#include "curvekrige/core/parallel.h"
#include "curvekrige/filling/filling.h"
#include "curvekrige/filling/fromobserved.h"
#include "curvekrige/kernels/gappy.h"
#include "curvekrige/kernels/product.h"

namespace curvekrige {
namespace {

// Round choices: the weight of the prior in a time's factor, in stations, and in a station's, in values.
constexpr double kPriorStations = 4, kPriorValues = 10;
constexpr Index kNearbyTimes = 3, kNeighbours = 20;
constexpr double kLeastMissing = 0.1;  // of the neighbours' weight; below it, about its square is lost

// By station, how far its observed values stray from what all the others say, beside the usual station.
Vector restlessness(const Filling &filling, const Matrix &residuals, const Vector &volatility) {
  const SpaceTimeModel &model = filling.model;
  const SparseRows columns = transposed(model.lags.empty() ? model.space : model.lags[0]);
  Eigen::ArrayXd squares = Eigen::ArrayXd::Zero(model.stations()), expected = squares;
  const double usual = volatility.mean();
  forEachColumn(filling.observed, [&](Index i) {
    if (columns[i].columns.empty()) return;
    Vector errors(residuals.rows());
    columns[i].combine(residuals, errors.data());
    const Vector gaps = 0 * filling.observed.col(i);
    squares[i] = tallyOf(errors + gaps).squares /
                 Vector::Map(columns[i].weights.data(), std::ssize(columns[i].weights)).squaredNorm();
    expected[i] = tallyOf(volatility + gaps).sum / usual;
  });
  if (!(squares.sum() > 0)) return Vector::Ones(model.stations());
  return (squares * (expected.sum() / squares.sum()) + kPriorValues) / (expected + kPriorValues);
}

using Presence = Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic>;

/// A station's gaps, and its neighbours at those times.
struct StationGaps {
  /// `shares` are of the nearest neighbours.
  StationGaps(const Presence &isSeen, Index station, const Indices &nearest, const Vector &shares)
      : times(isSeen.rows()) {
    Index count = 0;
    for (Index t = 0; t < isSeen.rows(); ++t) {
      times[count] = t;
      count += static_cast<Index>(!isSeen(t, station));
    }
    times.resize(count);
    seen.resize(count);
    missing.setZero(count);
    for (Index rank = 0; rank < std::min<Index>(32, std::ssize(nearest)); ++rank) {
      const bool *theirs = &isSeen(0, nearest[rank]);
      const std::array<double, 2> lost{rank < shares.size() ? shares[rank] : 0, 0};
      for (Index k = 0; k < count; ++k) {
        const auto bit = static_cast<std::uint32_t>(theirs[times[k]]);
        seen[k] |= bit << rank;
        missing[k] += lost[bit];
      }
    }
  }

  Indices times;
  std::vector<std::uint32_t> seen;  // a bit for each neighbour that has a value
  Vector missing;                   // the share of those that have none
};

}  // namespace

Vector volatilityByTime(const Vector &sums, const Vector &counts) {
  const double usual = std::max(1e-3, sums.sum() / std::max(1.0, counts.sum()));
  Vector result(sums.size());
  for (Index t = 0; t < sums.size(); ++t) {
    const Index first = std::max<Index>(0, t - kNearbyTimes),
                size = std::min(sums.size(), t + kNearbyTimes + 1) - first;
    const double nearby = (sums.segment(first, size).sum() + kPriorStations * usual) /
                          (counts.segment(first, size).sum() + kPriorStations);
    result[t] = (sums[t] + kPriorStations * nearby) / (counts[t] + kPriorStations);
  }
  return result;
}

FillVariances variancesOf(const Filling &filling, const Feedback &feedback) {
  const Matrix &observed = filling.observed;
  const Index times = observed.rows(), stations = observed.cols();
  Vector volatility, ofStations;
  Matrix alongCurve;
  {
    GapSolver solver(filling.model, observed, feedback);
    Matrix residuals = solver.residualsOf(filling.completion);
    Vector squares = Vector::Zero(times);
    for (Index i = 0; i < stations; ++i) squares += residuals.col(i).cwiseAbs2();
    volatility = volatilityByTime(squares, (countsByRow(observed).array() - 1).max(0));
    ofStations = restlessness(filling, std::exchange(residuals, {}), volatility)
                     .cwiseProduct(solver.spatialVariances());
    alongCurve = solver.temporalVariances();
  }
  const LevelErrors levels =
      levelErrors(filling.model.times, observed, filling.layout->nearest, filling.levelModel);
  // A variogram that rises across the whole network has a sill that no two stations show.
  const double sill = std::min(filling.covariance.variogram.sill(), filling.levelModel.anomalyVariance);

  Presence isSeen(times, stations);
  forEachColumn(observed, [&](Index i) { isSeen.col(i) = !observed.col(i).array().isNaN(); });
  Matrix shared(times, stations);
  Quiet quiet(feedback);
  parallelChunks(stations, 16, quiet, [&](Index first, Index count) {
    NeighbourKriging kriging(*filling.layout, filling.covariance);
    Vector theirs(times);
    for (Index i = first; i < first + count; ++i) {
      feedback.throwIfCancelled();
      shared.col(i).setZero();
      if (isSeen.col(i).all()) continue;
      const NeighbourWeights near = kriging.from(i, kNeighbours, [](Index) { return true; });
      const Vector shares = near.weights.cwiseAbs() / std::max(1e-12, near.weights.cwiseAbs().sum());
      combineColumns(alongCurve, near.stations.data(), shares.data(), shares.size(), theirs.data());
      const StationGaps gaps(isSeen, i, filling.layout->nearest[i], shares);
      VarianceFromObserved fromObserved(kriging, *filling.layout, i, std::ssize(gaps.times));
      for (Index k = 0; k < std::ssize(gaps.times); ++k) {
        const Index t = gaps.times[k];
        const double missing = gaps.missing[k];
        shared(t, i) = (levels.stations.row(i) - levels.times.row(t)).squaredNorm();
        if (missing < kLeastMissing && stations > 1) continue;
        // Neighbours that are missing leave it to those further off, as far as their own records are silent.
        const double alone = fromObserved.at(gaps.seen[k], [&](Index other) { return isSeen(t, other); });
        if (missing > 0)
          shared(t, i) += std::max(0.0, std::min(alone, sill) - near.variance) * volatility[t] *
                          std::min(alongCurve(t, i), theirs[t] / missing);
        shared(t, i) += std::pow(std::min(1.0, alone / sill), 2) * filling.levels.commonVariance[t];
      }
    }
  });
  forEachColumn(alongCurve,
                [&](Index i) { alongCurve.col(i).array() *= ofStations[i] * volatility.array(); });
  return {std::move(alongCurve), std::move(shared)};
}

}  // namespace curvekrige
