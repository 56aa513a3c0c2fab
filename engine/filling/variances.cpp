// The variances of a filling.
#include <unordered_map>

#include "curvekrige/core/parallel.h"
#include "curvekrige/filling/filling.h"

namespace curvekrige {
namespace {

// Round choices: the weight of the prior in a time's factor, in stations, and in a station's, in values.
constexpr double kPriorStations = 4, kPriorValues = 10;
constexpr Index kNearbyTimes = 3, kNeighbours = 20, kObservedNeighbours = 12;
constexpr double kLeastMissing = 0.1;  // of the neighbours' weight; below it, about its square is lost

// By station, how far its observed values stray from what all the others say, beside the usual station.
Vector restlessness(const Filling &filling, const Matrix &residuals, const Vector &volatility) {
  const SpaceTimeModel &model = filling.model;
  const SparseRows columns = transposed(model.lags.empty() ? model.space : model.lags[0]);
  Eigen::ArrayXd squares = Eigen::ArrayXd::Zero(model.stations()), expected = squares;
  Vector errors(residuals.rows());
  for (Index i = 0; i < model.stations(); ++i) {
    if (columns[i].columns.empty()) continue;
    columns[i].combine(residuals, errors.data());
    const auto gaps = filling.observed.col(i).array().isNaN();
    squares[i] = gaps.select(0, errors).squaredNorm() /
                 Vector::Map(columns[i].weights.data(), std::ssize(columns[i].weights)).squaredNorm();
    expected[i] = gaps.select(0, volatility).sum() / volatility.mean();
  }
  if (!(squares.sum() > 0)) return Vector::Ones(model.stations());
  return (squares * (expected.sum() / squares.sum()) + kPriorValues) / (expected + kPriorValues);
}

/// The variance of kriging one station from its nearest that have a value. The same few are missing again and
/// again, so each pattern is solved once.
class VarianceFromObserved {
public:
  VarianceFromObserved(NeighbourKriging &kriging, const Filling &filling, Index station)
      : mKriging(kriging), mFilling(filling), mStation(station) {}

  double at(Index time) {
    const auto isObserved = [&](Index other) { return !std::isnan(mFilling.observed(time, other)); };
    const auto solve = [&] { return mKriging.from(mStation, kObservedNeighbours, isObserved).variance; };
    const Indices &nearest = mFilling.layout->nearest[mStation];
    std::uint64_t pattern = 0;
    for (Index rank = 0, found = 0; rank < std::ssize(nearest) && found < kObservedNeighbours; ++rank) {
      if (!isObserved(nearest[rank])) continue;
      if (rank >= std::numeric_limits<std::uint64_t>::digits) return solve();
      pattern |= std::uint64_t{1} << rank;
      ++found;
    }
    const auto [known, isNew] = mKnown.try_emplace(pattern);
    if (isNew) known->second = solve();
    return known->second;
  }

private:
  NeighbourKriging &mKriging;
  const Filling &mFilling;
  Index mStation;
  std::unordered_map<std::uint64_t, double> mKnown;
};

}  // namespace

Vector volatilityByTime(const Matrix &squares, const Vector &counts) {
  Vector sums = Vector::Zero(squares.rows());
  for (const auto &column : squares.colwise()) sums += column;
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
  GapSolver solver(filling.model, observed, feedback);
  Vector volatility, ofStations;
  {
    const Matrix residuals = solver.errorsOf(filling.completion).residuals;
    volatility = volatilityByTime(residuals.leftCols(stations).cwiseAbs2(),
                                  (countsByTime(observed).array() - 1).max(0));
    ofStations = restlessness(filling, residuals, volatility);
  }
  const Matrix alongCurve = solver.temporalVariances();
  const Vector spatial = solver.spatialVariances();
  const LevelErrors levels =
      levelErrors(filling.model.times, observed, filling.layout->nearest, filling.levelModel);
  // A variogram that rises across the whole network has a sill that no two stations show.
  const double sill = std::min(filling.covariance.variogram.sill(), filling.levelModel.anomalyVariance);

  FillVariances result{Matrix::Zero(times, stations), Matrix::Zero(times, stations)};
  Quiet quiet(feedback);
  parallelChunks(stations, 16, quiet, [&](Index first, Index count) {
    NeighbourKriging kriging(*filling.layout, filling.covariance);
    for (Index i = first; i < first + count; ++i) {
      if (!observed.col(i).hasNaN()) continue;
      const NeighbourWeights near = kriging.from(i, kNeighbours, [](Index) { return true; });
      const Vector shares = near.weights.cwiseAbs() / std::max(1e-12, near.weights.cwiseAbs().sum());
      VarianceFromObserved fromObserved(kriging, filling, i);
      for (Index t = 0; t < times; ++t) {
        if (!std::isnan(observed(t, i))) continue;
        result.own(t, i) = alongCurve(t, i) * spatial[i] * volatility[t] * ofStations[i];
        result.shared(t, i) = (levels.stations.row(i) - levels.times.row(t)).squaredNorm();
        double missing = 0, theirs = 0;
        for (Index k = 0; const Index other : near.stations) {
          const double variance = alongCurve(t, other), share = shares[k++];
          missing += variance > 0 ? share : 0;
          theirs += share * variance;
        }
        if (missing < kLeastMissing && stations > 1) continue;
        // Neighbours that are missing leave it to those further off, as far as their own records are silent.
        const double alone = fromObserved.at(t);
        if (missing > 0)
          result.shared(t, i) += std::max(0.0, std::min(alone, sill) - near.variance) * volatility[t] *
                                 std::min(alongCurve(t, i), theirs / missing);
        result.shared(t, i) += std::pow(std::min(1.0, alone / sill), 2) * filling.levels.commonVariance[t];
      }
    }
  });
  return result;
}

}  // namespace curvekrige
