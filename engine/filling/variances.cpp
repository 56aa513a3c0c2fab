// Filling's variances. Each is that of the model, times a factor for the station and one for the time.
#include <span>

#include "curvekrige/core/parallel.h"
#include "curvekrige/filling/filling.h"

namespace curvekrige {
namespace {

// Round choices: the weight of the prior in a time's factor, in stations, and in a station's, in values.
constexpr double kPriorStations = 4, kPriorValues = 10;
constexpr Index kNearbyTimes = 3;
// A station whose neighbours have more of their weight on gaps helped to fill those, and so looks too like
// them.
constexpr double kMostMissing = 0.3;

/// By time, the mean of the squares, leaning on `prior` where they are few.
Vector shrunk(const Vector &sums, const Vector &counts, const Vector &prior) {
  return (sums + kPriorStations * prior).array() / (counts.array() + kPriorStations);
}

// A station's level takes up a share s of its anomalies' variance. That is missing from the fitted variogram,
// and comes back as the level's error, which neighbours with the same gap cannot mend: (1 + s) / (1 - s).
double levelAllowance(const MarkovSmoother &smoother, Index times, double sill) {
  Matrix ones = Matrix::Ones(1, times);
  smoother.whiten(ones);
  const double share = std::min(0.5, 1 / (ones.squaredNorm() * sill));
  return (1 + share) / (1 - share);
}

}  // namespace

// The anomalies' variance among the stations seen at each time, over its mean.
Vector Filling::spreadByTime() const {
  const Index times = mObserved.rows();
  Eigen::ArrayXd counts = Eigen::ArrayXd::Zero(times), sums = counts, squares = counts;
  for (const auto &column : mObserved.colwise()) {
    const Eigen::ArrayXd anomalies = column.array().isNaN().select(0, column - mLevels.common);
    counts += (!column.array().isNaN()).cast<double>();
    sums += anomalies;
    squares += anomalies.square();
  }
  const Vector degrees = (counts - 1).max(0);
  Vector spreads = (squares - sums.square() / counts.max(1)).max(0);
  if (!(spreads.sum() > 0)) return Vector::Ones(times);
  spreads *= degrees.sum() / spreads.sum();
  Vector nearby(times);
  for (Index t = 0; t < times; ++t) {
    const Index first = std::max<Index>(0, t - kNearbyTimes),
                size = std::min(times, t + kNearbyTimes + 1) - first;
    nearby[t] = (spreads.segment(first, size).sum() + kPriorStations) /
                (degrees.segment(first, size).sum() + kPriorStations);
  }
  return shrunk(spreads, degrees, nearby);
}

// The same for the departures' remainder.
Vector Filling::remainderByTime(const Vector &spread) const {
  Vector sums = Vector::Zero(spread.size()), counts = sums;
  for (const Index i : mSample) {
    const Vector squares = mModel.departures.value().uncertainty(fromNeighbours(i), mObserved.col(i)).squares;
    const Eigen::ArrayX<bool> counted = !squares.array().isNaN() && missingShare(i).array() < kMostMissing;
    sums += counted.select(squares, 0);
    counts += counted.cast<double>().matrix();
  }
  if (sums.sum() > 0) sums *= counts.sum() / sums.sum();
  return shrunk(sums, counts, spread);
}

Filling::Variances Filling::variances() const {
  const Index times = mObserved.rows();
  const Vector spread = spreadByTime(), remainder = remainderByTime(spread),
               decays = mModel.anomalies.decays(mModel.times);
  double usual = 0;
  for (const Index i : mSample) usual += mWeights[i].variance / static_cast<double>(mSample.size());

  const LevelErrors levels = levelErrors(mModel.times, mObserved, mLayout.nearest, mModel.levels);
  Variances result{Matrix::Zero(times, mObserved.cols()), Matrix::Zero(times, mObserved.cols())};
  Quiet quiet(mFeedback);
  parallelChunks(std::ssize(mGappy), 16, quiet, [&](Index first, Index count) {
    NeighbourKriging kriging(mLayout, mModel.covariance);
    for (const Index i : std::span(mGappy).subspan(first, count)) {
      const auto [ofCoefficients, ofRemainder, squares] =
          mModel.departures.value().uncertainty(fromNeighbours(i), mObserved.col(i));
      const double complete = mWeights[i].variance, expected = usual > 0 ? complete / usual : 1;
      const auto missing = squares.array().isNaN();
      const double factor = (missing.select(0, squares).sum() + kPriorValues * expected) /
                            (missing.select(0, remainder).sum() + kPriorValues);
      const MarkovSmoother smoother(decays, mModel.anomalies, mObserved.col(i));
      const Vector ownLeft = leftByOwnRecord(smoother), share = missingShare(i);
      const double forLevel = levelAllowance(smoother, times, mModel.anomalies.sill());
      for (Index t = 0; t < times; ++t) {
        if (isSeen(t, i)) continue;
        result.own(t, i) = factor * (ofCoefficients[t] + remainder[t] * ofRemainder[t]);
        result.shared(t, i) = (levels.stations.row(i) - levels.times.row(t)).squaredNorm();
        if (share[t] < 0.1) continue;  // saves a solve, and loses about the square of that share
        const double alone =
            std::min(fromObserved(kriging, i, t).variance, std::max(complete, mModel.anomalies.sill()));
        result.shared(t, i) += std::max(0.0, alone - complete) * spread[t] * ownLeft[t] * forLevel +
                               std::pow(std::min(1.0, alone / mModel.covariance.variogram.sill()), 2) *
                                   mLevels.commonVariance[t];
      }
    }
  });
  return result;
}

}  // namespace curvekrige
