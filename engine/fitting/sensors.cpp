#include "curvekrige/fitting/sensors.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/gaps.h"
#include "curvekrige/fitting/task.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/robust/polish.h"

namespace curvekrige {
namespace {

constexpr std::array<Index, 6> kMedianCounts{3, 5, 10, 20, 40, 80};

FitOptions quickOptions() {
  return {.method = Method::Trace,
          .smoothing = {BasisChoice::None},
          .variogram = {.family = Family::Exponential, .fit = FitMethod::Reml},
          .robust = false};
}

}  // namespace

Matrix localMedians(const Points &sensors, const Matrix &values, const Points &places, Index count,
                    const Feedback &feedback) {
  const NeighbourIndex index(sensors);
  const Matrix bySensor = transposed(values);
  Matrix medians(values.cols(), places.rows());
  Quiet quiet(feedback);
  parallelFor(places.rows(), quiet, [&](Index i) {
    std::vector<Neighbour> nearest;
    index.find(places.row(i), {.count = 4 * count}, nearest);
    Vector readings(count);
    for (Index t = 0; t < values.cols(); ++t) {
      Index found = 0;
      for (size_t k = 0; k < nearest.size() && found < count; ++k)
        if (const double value = bySensor(t, nearest[k].index); !std::isnan(value)) readings[found++] = value;
      medians(t, i) = medianOf(readings.head(found));
    }
  });
  return transposed(medians);
}

std::optional<Index> chooseSensorCount(const Observations &observations, const Sample &sensors,
                                       const Feedback &feedback) {
  const Sample &primary = observations.primary;
  const Index ratio = sensors.xy.rows() / primary.xy.rows();
  Indices times = allIndices(primary.times.size());
  std::erase_if(times, [&](Index t) {
    return primary.times[t] < sensors.times.minCoeff() || primary.times[t] > sensors.times.maxCoeff();
  });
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
  for (const Index count : kMedianCounts) {
    // A median of more would be coarser than the stations' own spacing.
    if (count > std::max(ratio, kMedianCounts[0])) break;
    const Matrix medians = bridgeGaps(localMedians(places, sensors.values, stations, count, feedback),
                                      sensors.times, trial.times);
    if (medians.hasNaN()) continue;
    try {
      Quiet quiet(feedback);
      const double rmse =
          fitModel(
              taskAsGiven({observations.space, trial, {{}, {medians}}, {}, {sensors.name}}, quickOptions()),
              quiet)
              .rmse;
      if (rmse < least) std::tie(best, least) = std::pair(count, rmse);
    } catch (const InputError &) {
      feedback.throwIfCancelled();  // too few stations for a drift
    }
  }
  return best;
}

std::shared_ptr<const Model> modelOfMedians(const Space &space, const Sample &sensors, Index count,
                                            const Feedback &feedback) {
  const Points places = space.embed(sensors.xy);
  Quiet quiet(feedback);
  Sample medians{sensors.name, sensors.xy, sensors.times,
                 localMedians(places, sensors.values, places, count, feedback)};
  return fitModel(taskAsGiven({space, std::move(medians)}, quickOptions()), quiet).model;
}

}  // namespace curvekrige
