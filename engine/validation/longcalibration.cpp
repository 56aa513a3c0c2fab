#include "curvekrige/validation/longcalibration.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "curvekrige/core/longrecord.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/prediction/localfeatures.h"
#include "curvekrige/validation/slicescales.h"
#include "curvekrige/validation/sometimes.h"

namespace curvekrige {
namespace {

// Enough times repay the factorisations that each run repeats.
constexpr Index kValuesInRun = 400'000, kFewestTimesInRun = 256;

double sumOfProfiles(const Model &model) {
  double sum = 0;
  for (const Block &block : model.blocks) sum += block.profile.sum();
  return sum;
}

// What is kept of the held-out prediction. The matrices are empty unless the local variance needs them.
struct RecordErrors {
  SliceSums sums;
  Matrix roots;               // of r, with the sign of predicted less observed; kNoData where nothing counts
  Eigen::MatrixXf predicted;  // of positive data
  Vector levels;              // likewise: the mean of what was observed

  void add(Index first, const HeldOutSlices &run, double factor, const Vector &unexplained) {
    const Latent &latent = run.predicted;
    Eigen::ArrayXXd variances = factor * latent.krigingVariance;
    variances.rowwise() += unexplained.segment(first, variances.cols()).transpose().array();
    if (latent.driftVariance.size() > 0) variances += latent.driftVariance.array().abs();
    const double least = 1e-20 * variances.isFinite().select(variances, 0).mean();
    Eigen::ArrayXd errors, ratios;
    for (Index k = 0; k < variances.cols(); ++k) {
      const Index t = first + k;
      errors = latent.values.col(k) - run.observed.col(k);
      // An observation's own error is known, so only the model's share of each squared error counts.
      ratios = variances.col(k);
      if (latent.observationVariance.size() > 0) ratios += latent.observationVariance.col(k).array();
      errors = (variances.col(k) > least).select(errors / ratios.sqrt(), kNoData);
      const auto counts = errors.isFinite();
      sums.counts[t] = static_cast<double>(counts.count());
      sums.ratios[t] = counts.select(errors.square(), 0).sum();
      sums.variances[t] = counts.select(variances.col(k), 0).sum();
      if (roots.size() > 0) roots.col(t) = counts.select(errors, kNoData);
      if (predicted.size() == 0) continue;
      predicted.col(t) = latent.values.col(k).cast<float>();
      const auto seen = !run.observed.col(k).array().isNaN();
      levels[t] = std::max(0.0, seen.select(run.observed.col(k), 0).sum()) /
                  static_cast<double>(std::max<Index>(1, seen.count()));
    }
  }
};

// The sums when the variances have their local factors. The times are dealt into parts as large as the
// sample, each of which tells a station's usual size as well as that does.
SliceSums withLocalFactors(const Model &model, const Targets &targets, const Vector &ownVariance,
                           const RecordErrors &errors, const Vector &scale, Index partSize,
                           Feedback &feedback) {
  const Index count = model.times.size(), parts = std::max<Index>(1, count / partSize);
  const Indices shuffled = shuffledIndices(count, 1);
  SliceSums sums = errors.sums;
  parallelFor(parts, feedback, [&](Index part) {
    Indices times(shuffled.begin() + part * count / parts, shuffled.begin() + (part + 1) * count / parts);
    std::ranges::sort(times);
    const Model some = modelAt(model, times);
    Latent latent;
    latent.ownVariance = ownVariance;
    if (errors.predicted.size() > 0) latent.values = errors.predicted(Eigen::all, times).cast<double>();
    const Matrix factors = LocalFeatures(some, some.times).factors(targets, latent);
    for (Index k = 0; const Index t : times) {
      const auto own = some.localVariance.errors.col(k).array(), factor = factors.col(k++).array();
      sums.ratios[t] = scale[t] * own.isNaN().select(0, own.square() / factor).sum();
      sums.variances[t] *= own.isNaN().select(0, factor).sum() / std::max(1.0, sums.counts[t]);
    }
  });
  return sums;
}

}  // namespace

void calibrateLongRecord(Model &model, const Targets &targets, const Indices &sample,
                         const std::function<HeldOutSlices(const Indices &times)> &heldOutAt,
                         const CalibrationOptions &options, const Budget &budget, Feedback &feedback) {
  Phase passing(feedback, 0.15, 0.85), weighing(feedback, 0.85, 1);
  const Index stations = std::ssize(targets.heldOut), count = model.times.size();
  ObservationErrors ofGaps =
      std::exchange(model.errors, {model.errors.stations});  // which no step here reads
  Model sampled = modelAt(model, sample);
  const double uncalibrated = sumOfProfiles(sampled);
  Vector ownVariance;
  {
    const HeldOutSlices some = heldOutAt(sample);
    CalibrationOptions onSample = options;
    onSample.unexplained = options.unexplained(sample);
    calibrate(sampled, targets, some.predicted, some.observed, onSample, budget);
    ownVariance = some.predicted.ownVariance;
  }
  const double factor = uncalibrated > 0 ? sumOfProfiles(sampled) / uncalibrated : 1;
  LocalVariance &local = model.localVariance = std::move(sampled.localVariance);

  RecordErrors errors;
  errors.sums.counts = errors.sums.ratios = errors.sums.variances = Vector::Zero(count);
  if (!local.isEmpty()) errors.roots.resize(stations, count);
  if (local.levels.size() > 0) {
    errors.predicted.resize(stations, count);
    errors.levels.resize(count);
  }
  const Index runLength = std::max(kFewestTimesInRun, kValuesInRun / model.network->stations().rows());
  parallelChunks(count, runLength, passing, [&](Index first, Index size) {
    Indices times(size);
    std::iota(times.begin(), times.end(), first);
    errors.add(first, heldOutAt(times), factor, options.unexplained);
  });

  Vector scale = SliceScales(errors.sums, stations).factors();
  if (!local.isEmpty()) {
    local.errors = std::move(errors.roots);
    local.errors.array().rowwise() /= scale.cwiseSqrt().transpose().array();
    keepFewDigits(local.errors);
    local.levels = errors.levels;
    const SliceSums sums =
        withLocalFactors(model, targets, ownVariance, errors, scale, std::ssize(sample), weighing);
    scale = SliceScales(sums, stations).factors();
  }
  for (Block &block : model.blocks) block.profile *= factor;
  Calibration &calibration = model.calibration = sampled.calibration;
  calibration.unexplained = options.unexplained;
  calibration.scale = calibration.allowance * calibration.margin * scale;
  model.errors = std::move(ofGaps);
}

}  // namespace curvekrige
