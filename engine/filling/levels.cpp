#include "curvekrige/filling/levels.h"

#include <numbers>

#include "curvekrige/filling/runs.h"
#include "curvekrige/kernels/gappy.h"

namespace curvekrige {
namespace {

constexpr int kMostSteps = 100;
constexpr Index kLevelNeighbours = 6, kSlowWaves = 3;  // round choices
constexpr double kConverged = 1e-14;  // of the squared residual, which leaves about seven digits

struct Sums {
  explicit Sums(const Matrix &observed)
      : present(observed),
        perTime(present.sumsByTime(Vector::Ones(observed.cols()))),
        perStation(present.sumsByStation(Vector::Ones(observed.rows()))),
        byTime(Vector::Zero(observed.rows())),
        byStation(observed.cols()) {
    Vector known;
    for (Index i = 0; i < observed.cols(); ++i) {
      known = observed.col(i).unaryExpr([](double value) { return std::isnan(value) ? 0 : value; });
      byTime += known;
      byStation[i] = known.sum();
    }
  }

  /// O levels, which is exactly zero at a time without values.
  Vector totalsOf(const Vector &levels) const {
    return (perTime.array() > 0).select(present.sumsByTime(levels), 0);
  }
  /// kNoData at a time without values.
  Vector timeMeans(const Vector &levels) const { return (byTime - totalsOf(levels)).cwiseQuotient(perTime); }

  ObservedRuns present;
  Vector perTime, perStation, byTime, byStation;
};

// D, among the stations that have values.
class Differences {
public:
  Differences(const std::vector<Indices> &nearest, const Vector &counts) : mNearest(nearest.size()) {
    for (Index i = 0; i < counts.size(); ++i) {
      for (const Index other : nearest[i])
        if (counts[i] > 0 && counts[other] > 0 && std::ssize(mNearest[i]) < kLevelNeighbours)
          mNearest[i].push_back(other);
    }
  }

  Vector of(const Vector &levels) const {
    Vector result = Vector::Zero(levels.size());
    for (Index i = 0; i < levels.size(); ++i)
      for (const Index other : mNearest[i])
        result[i] += (levels[i] - levels[other]) / static_cast<double>(mNearest[i].size());
    return result;
  }

  /// D' D levels
  Vector squared(const Vector &levels) const {
    Vector result = of(levels);
    const Vector differences = result;
    for (Index i = 0; i < levels.size(); ++i)
      for (const Index other : mNearest[i])
        result[other] -= differences[i] / static_cast<double>(mNearest[i].size());
    return result;
  }

private:
  std::vector<Indices> mNearest;
};

class LevelSystem {
public:
  LevelSystem(const Vector &times, const Sums &sums, const Differences &differences, const LevelModel &model)
      : mSums(sums),
        mDifferences(differences),
        mModel(model),
        mDecays(model.common.decays(times)),
        mNoises(model.common.noise + model.anomalyVariance / sums.perTime.array()),
        mTrust(model.common.noise / mNoises),
        mSmoother(mDecays, model.common.variance, mNoises),
        mCounts(sums.perStation.cwiseMax(1)) {}

  /// M totals
  Vector commonOf(const Vector &totals) const {
    const Vector means = totals.cwiseQuotient(mSums.perTime.cwiseMax(1)), smooth = mSmoother.smooth(means);
    return smooth.array() + mTrust * (means - smooth).array();
  }

  /// A levels
  Vector image(const Vector &levels) const {
    return mCounts.cwiseProduct(levels) - mSums.present.sumsByStation(commonOf(mSums.totalsOf(levels))) +
           mModel.neighbourWeight * mDifferences.squared(levels);
  }

  Vector solve(const Vector &side, Vector levels) const {
    Vector residual = side - image(levels), direction = residual.cwiseQuotient(mCounts);
    double size = residual.dot(direction);
    const double enough = std::max(kConverged * size, 1e-28 * mCounts.sum());
    for (int step = 0; step < kMostSteps && size > enough; ++step) {
      const Vector change = image(direction);
      const double curvature = direction.dot(change);
      if (!(curvature > 0)) break;
      levels += size / curvature * direction;
      residual -= size / curvature * change;
      const double next = residual.dot(residual.cwiseQuotient(mCounts));
      direction = residual.cwiseQuotient(mCounts) + next / size * direction;
      size = next;
    }
    return levels;
  }

  Levels levels() const {
    const Vector found = solve(mSums.byStation - mSums.present.sumsByStation(commonOf(mSums.byTime)),
                               mSums.byStation.cwiseQuotient(mCounts));
    return {found, commonOf(mSums.byTime - mSums.totalsOf(found)),
            (1 - mTrust).square() * mSmoother.variances().array() + (1 - mTrust) * mModel.common.noise};
  }

private:
  const Sums &mSums;
  const Differences &mDifferences;
  const LevelModel &mModel;
  Vector mDecays;
  Eigen::ArrayXd mNoises, mTrust;
  MarkovSmoother mSmoother;
  Vector mCounts;
};

}  // namespace

LevelModel fitLevelModel(const Vector &times, const Matrix &observed, const std::vector<Indices> &nearest,
                         double leastVariance, const Budget &budget) {
  const Sums sums(observed);
  const Differences differences(nearest, sums.perStation);
  const Eigen::ArrayXd counts = sums.perTime;
  const double values = counts.sum(), slices = (counts > 0).count();
  const double meanInverse = (counts > 0).select(counts.inverse(), 0).sum() / slices;
  const double degrees = values - slices - (sums.perStation.array() > 0).count() + 1;
  LevelModel model;
  Vector levels = sums.byStation.cwiseQuotient(sums.perStation.cwiseMax(1));
  for (int round = 0; round < 3; ++round) {
    if (round > 0) levels = LevelSystem(times, sums, differences, model).levels().stations;
    const Vector means = sums.timeMeans(levels);
    model.common = fitMarkovProcess(times, means, leastVariance, budget);
    // Stations seen together show their anomalies. Otherwise, the roughness from one visit to the next does.
    if (degrees > values / 10) {
      Vector squares(observed.cols());
      forEachColumn(observed,
                    [&](Index i) { squares[i] = tallyOf(observed.col(i) - means, levels[i]).squares; });
      model.anomalyVariance = std::max(leastVariance, squares.sum() / degrees);
      model.common.noise = std::max(0.0, model.common.noise - meanInverse * model.anomalyVariance);
    } else {
      model.anomalyVariance = model.common.noise / meanInverse;
      model.common.noise = 0;
    }
    // The neighbours never count for more than one of a station's own values.
    const double spread =
        differences.of(levels).squaredNorm() / static_cast<double>((sums.perStation.array() > 0).count());
    model.neighbourWeight = model.anomalyVariance / std::max(spread, model.anomalyVariance);
  }
  return model;
}

Levels solveLevels(const Vector &times, const Matrix &observed, const std::vector<Indices> &nearest,
                   const LevelModel &model) {
  const Sums sums(observed);
  return LevelSystem(times, sums, Differences(nearest, sums.perStation), model).levels();
}

LevelErrors levelErrors(const Vector &times, const Matrix &observed, const std::vector<Indices> &nearest,
                        const LevelModel &model) {
  const Sums sums(observed);
  const Differences differences(nearest, sums.perStation);
  const LevelSystem system(times, sums, differences, model);
  const Eigen::ArrayXd phases = Eigen::ArrayXd::LinSpaced(times.size(), 0, std::numbers::pi);
  LevelErrors errors{Matrix::Zero(observed.cols(), kSlowWaves), Matrix::Zero(times.size(), kSlowWaves)};
  Matrix images = errors.stations;
  for (Index k = 0; k < kSlowWaves; ++k) {
    Vector side = sums.present.sumsByStation((static_cast<double>(k + 1) * phases).cos());
    side -= side.sum() / sums.perStation.sum() * sums.perStation;
    Vector column = system.solve(side, Vector::Zero(side.size()));
    const double whole = column.dot(side);
    column -= errors.stations * (images.transpose() * column);
    const Vector image = system.image(column);
    if (!(column.dot(image) > 1e-6 * whole + 1e-12)) continue;
    errors.stations.col(k) = column / std::sqrt(column.dot(image));
    images.col(k) = image / std::sqrt(column.dot(image));
    errors.times.col(k) = system.commonOf(sums.totalsOf(errors.stations.col(k)));
  }
  errors.stations *= std::sqrt(model.anomalyVariance);
  errors.times *= std::sqrt(model.anomalyVariance);
  return errors;
}

}  // namespace curvekrige
