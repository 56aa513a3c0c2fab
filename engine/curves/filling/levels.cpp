#include "curvekrige/curves/filling/levels.h"

namespace curvekrige {
namespace {

constexpr int kMostSteps = 100;
constexpr double kConverged = 1e-14;  // of the squared residual, which leaves about seven digits

struct Sums {
  explicit Sums(const Matrix &observed)
      : present((!observed.array().isNaN()).cast<double>()),
        perTime(present.rowwise().sum()),
        perStation(present.colwise().sum()),
        byTime(observed.array().isNaN().select(0, observed).rowwise().sum()),
        byStation(observed.array().isNaN().select(0, observed).colwise().sum()) {}

  Vector stationMeans(const Vector &common) const {
    return (byStation - present.transpose() * common).cwiseQuotient(perStation.cwiseMax(1));
  }
  /// kNoData at a time without values.
  Vector timeMeans(const Vector &levels) const { return (byTime - present * levels).cwiseQuotient(perTime); }

  Matrix present;
  Vector perTime, perStation, byTime, byStation;
};

Levels solve(const Vector &times, const Sums &sums, const LevelModel &model) {
  const Vector decays = model.common.decays(times);
  const Eigen::ArrayXd sampling = model.anomalyVariance / sums.perTime.array();
  const MarkovSmoother smoother(decays, model.common.variance, model.common.noise + sampling);
  const Eigen::ArrayXd trust = model.common.noise / (model.common.noise + sampling);
  const auto commonOf = [&](const Vector &totals) -> Vector {
    const Vector means = totals.cwiseQuotient(sums.perTime.cwiseMax(1)), smooth = smoother.smooth(means);
    return smooth.array() + trust * (means - smooth).array();
  };

  const Vector counts = sums.perStation.cwiseMax(1);
  Vector levels = sums.byStation.cwiseQuotient(counts);
  Vector residual = -sums.present.transpose() * commonOf(sums.byTime - sums.present * levels);
  Vector direction = residual.cwiseQuotient(counts);
  double size = residual.dot(direction);
  const double enough = std::max(kConverged * size, 1e-28 * counts.sum());
  for (int step = 0; step < kMostSteps && size > enough; ++step) {
    const Vector image =
        counts.cwiseProduct(direction) - sums.present.transpose() * commonOf(sums.present * direction);
    const double curvature = direction.dot(image);
    if (!(curvature > 0)) break;
    levels += size / curvature * direction;
    residual -= size / curvature * image;
    const double next = residual.dot(residual.cwiseQuotient(counts));
    direction = residual.cwiseQuotient(counts) + next / size * direction;
    size = next;
  }
  return {levels, commonOf(sums.byTime - sums.present * levels),
          (1 - trust).square() * smoother.variances().array() + (1 - trust) * model.common.noise};
}

}  // namespace

LevelModel fitLevelModel(const Vector &times, const Matrix &observed, double leastVariance) {
  const Sums sums(observed);
  const Eigen::ArrayXd counts = sums.perTime;
  const double values = counts.sum(), slices = (counts > 0).count();
  const double meanInverse = (counts > 0).select(counts.inverse(), 0).sum() / slices;
  const double degrees = values - slices - (sums.perStation.array() > 0).count() + 1;
  LevelModel model;
  Vector levels = sums.stationMeans(Vector::Zero(times.size()));
  for (int round = 0; round < 3; ++round) {
    if (round > 0) levels = solve(times, sums, model).stations;
    const Vector means = sums.timeMeans(levels);
    model.common = fitMarkovProcess(times, means, leastVariance);
    // Stations seen together show their anomalies. Otherwise, the roughness from one visit to the next does.
    if (degrees > values / 10) {
      const auto rest = ((observed.colwise() - means).rowwise() - levels.transpose()).array();
      model.anomalyVariance = std::max(leastVariance, rest.isNaN().select(0, rest.square()).sum() / degrees);
      // Most times have several stations, which then outvote the prior, as they should for a sudden storm.
      model.common.noise = std::max(model.common.noise - meanInverse * model.anomalyVariance,
                                    meanInverse < 0.25 ? model.anomalyVariance : 0);
    } else {
      model.anomalyVariance = model.common.noise / meanInverse;
      model.common.noise = 0;
    }
  }
  return model;
}

Levels solveLevels(const Vector &times, const Matrix &observed, const LevelModel &model) {
  return solve(times, Sums(observed), model);
}

}  // namespace curvekrige
