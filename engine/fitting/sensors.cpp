#include "curvekrige/fitting/sensors.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/gaps.h"
#include "curvekrige/fitting/task.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// From 8, the nearest has under a quarter of the weight, so it cannot enter the middle half alone.
constexpr std::array<Index, 5> kMidmeanCounts{8, 16, 32, 64, 128};

FitOptions quickOptions() {
  return {.method = Method::Trace,
          .smoothing = {BasisChoice::None},
          .variogram = {.fit = FitMethod::Reml},
          .robust = false};
}

// Of pairs of a value and its weight; kNoData of none.
double midmeanOf(std::vector<std::pair<double, double>> &readings) {
  std::ranges::sort(readings);
  double total = 0, passed = 0, sum = 0;
  for (const auto &[value, weight] : readings) total += weight;
  const auto within = [=](double weight) { return std::clamp(weight / total, 0.25, 0.75); };
  for (const auto &[value, weight] : readings) {
    sum += value * (within(passed + weight) - within(passed));
    passed += weight;
  }
  return readings.empty() ? kNoData : 2 * sum;
}

}  // namespace

Matrix localMidmeans(const Points &sensors, const Matrix &values, const Points &places, Index count,
                     const Feedback &feedback) {
  const NeighbourIndex index(sensors);
  const Matrix bySensor = transposed(values);
  Matrix midmeans(values.cols(), places.rows());
  Quiet quiet(feedback);
  parallelFor(places.rows(), quiet, [&](Index i) {
    std::vector<Neighbour> nearest;
    index.find(places.row(i), {.count = 4 * count}, nearest);
    std::vector<std::pair<double, double>> readings;
    for (Index t = 0; t < values.cols(); ++t) {
      readings.clear();
      for (size_t k = 0; k < nearest.size() && std::ssize(readings) < count; ++k)
        if (const double value = bySensor(t, nearest[k].index); !std::isnan(value))
          readings.emplace_back(value, count - std::ssize(readings));
      midmeans(t, i) = midmeanOf(readings);
    }
  });
  return transposed(midmeans);
}

std::optional<Index> chooseSensorCount(const Observations &observations, const Sample &sensors,
                                       const Feedback &feedback) {
  const Sample &primary = observations.primary;
  const Index ratio = sensors.xy.rows() / primary.xy.rows();
  Indices times = allIndices(primary.times.size());
  const double first = sensors.times.minCoeff(), last = sensors.times.maxCoeff();
  std::erase_if(times, [&](Index t) { return primary.times[t] < first || primary.times[t] > last; });
  if (ratio < 2 || 2 * std::ssize(times) < primary.times.size()) return {};
  Indices some;
  for (const Index k : sampleIndices(std::ssize(times), usualBudget().driftSlices)) some.push_back(times[k]);
  Sample trial{primary.name, primary.xy, primary.times(some), selectColumns(primary.values, some),
               primary.errors};
  Indices seen = allIndices(trial.xy.rows());
  std::erase_if(seen, [&](Index i) { return trial.values.row(i).array().isNaN().all(); });
  trial = trial.rows(seen);
  const Points places = observations.space.embed(sensors.xy), stations = observations.space.embed(trial.xy);

  std::optional<Index> best;
  double least = kInfinity;
  for (const Index count : kMidmeanCounts) {
    // A midmean of more would be coarser than the stations' own spacing.
    if (count > std::max(2 * ratio, kMidmeanCounts[0])) break;
    const Matrix midmeans = bridgeGaps(localMidmeans(places, sensors.values, stations, count, feedback),
                                       sensors.times, trial.times);
    if (midmeans.hasNaN()) continue;
    try {
      Quiet quiet(feedback);
      const double rmse =
          fitModel(
              taskAsGiven({observations.space, trial, {{}, {midmeans}}, {}, {sensors.name}}, quickOptions()),
              quiet)
              .rmse;
      if (rmse < least) std::tie(best, least) = std::pair(count, rmse);
    } catch (const InputError &) {
      feedback.throwIfCancelled();  // too few stations for a drift
    }
  }
  return best;
}

std::shared_ptr<const Model> modelOfMidmeans(const Space &space, const Sample &sensors, Index count,
                                             const Feedback &feedback) {
  const Points places = space.embed(sensors.xy);
  Quiet quiet(feedback);
  Sample midmeans{sensors.name, sensors.xy, sensors.times,
                  localMidmeans(places, sensors.values, places, count, feedback)};
  return fitModel(taskAsGiven({space, std::move(midmeans)}, quickOptions()), quiet).model;
}

}  // namespace curvekrige
