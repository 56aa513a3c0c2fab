#include "curvekrige/filling/withholding.h"

#include <numbers>
#include <random>
#include <utility>

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/gappy.h"

namespace curvekrige {
namespace {

// Round choices: the shares of the values that are withheld.
constexpr double kLeastShare = 0.12, kMostShare = 0.25;
constexpr Index kMostCopies = 5000;

struct Run {
  Index station, first, length;
};

/// Those of a station are together, and the stations are in a random order.
std::vector<Run> runsOfGaps(const Matrix &observed, Index seed) {
  std::vector<Run> runs;
  for (const Index i : shuffledIndices(observed.cols(), seed)) {
    for (Index t = 0, length = 0; t <= observed.rows(); ++t) {
      if (t < observed.rows() && std::isnan(observed(t, i))) {
        ++length;
      } else if (length > 0) {
        runs.push_back({i, t - length, length});
        length = 0;
      }
    }
  }
  return runs;
}

}  // namespace

TrialBlock trialBlockOf(const Matrix &observed, const Budget &budget) {
  const Index times = observed.rows(), stations = observed.cols(),
              across = std::max<Index>(1, stations / budget.trialStations.forItemsOf(times)),
              along = 1 + times * (stations / across) / budget.mostTrialValues;
  const auto gapShare = [](const auto &block) {
    return static_cast<double>(block.size() - tallyOf(block).count) / static_cast<double>(block.size());
  };
  const double usual = gapShare(observed);
  TrialBlock best;
  double nearest = kInfinity;
  for (Index k = 0; k < across * along; ++k) {
    const Index start = k / across * times / along, length = (k / across + 1) * times / along - start,
                first = k % across * stations / across, count = (k % across + 1) * stations / across - first;
    const auto block = observed.block(start, first, length, count);
    const double share = gapShare(block),
                 distance = std::abs(share - usual) + (share == 0) + 2 * (share == 1);
    if (distance >= nearest) continue;
    nearest = distance;
    best = {{}, allIndices(length)};
    for (Index &t : best.times) t += start;
    for (Index i = 0; i < count; ++i)
      if (!block.col(i).array().isNaN().all()) best.stations.push_back(first + i);
  }
  return best;
}

Matrix withhold(const Matrix &observed, Index trial) {
  const Index times = observed.rows(), stations = observed.cols();
  const std::vector<Run> runs = runsOfGaps(observed, trial);
  const Eigen::ArrayXd values = (!observed.array().isNaN()).cast<double>().colwise().sum();
  const double total = values.sum();
  Eigen::ArrayXd lost = Eigen::ArrayXd::Zero(stations);
  Matrix kept = observed;
  std::mt19937_64 random(trial);
  double gone = 0, phase = static_cast<double>(trial + 1) * std::numbers::phi;
  for (Index copy = 0; copy < kMostCopies && gone < kLeastShare * total && !runs.empty(); ++copy) {
    const auto later = static_cast<Index>(copy == 0 ? std::fmod(phase, 1) * times : random() % times),
               across = static_cast<Index>(copy == 0 ? 0 : random() % stations);
    const double before = gone;
    for (const Run &run : runs) {
      const Index i = (run.station + across) % stations;
      for (Index t = run.first + later; t < run.first + later + run.length; ++t) {
        if (3 * (lost[i] + 1) > 2 * values[i]) break;
        if (std::isnan(std::exchange(kept(t % times, i), kNoData))) continue;
        ++lost[i];
        ++gone;
      }
      if (gone >= kMostShare * total) break;
    }
    if (gone == before && copy * std::ssize(runs) > observed.size()) break;
  }
  return kept;
}

Vector depthsInGaps(const Vector &curve) {
  Vector depths = curve.array().isNaN().select(kInfinity, Vector::Zero(curve.size()));
  for (Index t = 1; t < depths.size(); ++t) depths[t] = std::min(depths[t], depths[t - 1] + 1);
  for (Index t = depths.size() - 2; t >= 0; --t) depths[t] = std::min(depths[t], depths[t + 1] + 1);
  return depths;
}

}  // namespace curvekrige
