#include "curvekrige/fitting/baseline.h"

#include "curvekrige/core/longrecord.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/direction.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/errorquantiles.h"
#include "curvekrige/validation/sometimes.h"

namespace curvekrige {
namespace {

FitOptions plainOptions(const Fit &fit, FitOptions options, bool isOnRuns) {
  options.trend = Trend::None;
  options.smoothDrift = false;
  options.robust = false;
  if (isOnRuns) {  // on the same scale, without the cost of choosing it
    options.choosesTransform = false;
    options.transform.kind = fit.model->transform.kind;
    options.estimate = fit.model->estimate;
  }
  // Of given models, only the first of trace cokriging describes the curves by themselves.
  const bool keepsFirst =
      !options.given.empty() && !fit.problem->observations.covariables.empty() && fit.method == Method::Trace;
  options.given.resize(keepsFirst ? 1 : 0);
  if (isOnRuns && options.method == Method::Auto) {
    options.method = Method::Trace;
    options.smoothing = {BasisChoice::None};
    if (options.variogram.fit == FitMethod::Auto) options.variogram.fit = FitMethod::Reml;
  }
  return options;
}

// Both must be scored on the same values, so plain kriging lacks those that the full model found faulty.
Sample trustedAt(const Fit &fit, const Indices &times) {
  const Sample angles = fit.along ? observedSample(fit) : Sample(),
               &all = fit.along ? angles : fit.problem->observations.primary;
  Sample trusted{all.name, all.xy, all.times(times), selectColumns(all.values, times), all.errors};
  for (const Cell &cell : fit.model->errors.faultyValues)
    if (const Index place = placeAmong(times, cell.time); place >= 0)
      trusted.values(cell.station, place) = kNoData;
  return trusted;
}

// The full model's RMSE over that at some of the times.
double ratioToSample(const Fit &fit, const ValidationOptions &validation, const Validation &own,
                     const Indices &times, Feedback &feedback) {
  Indices rows = allIndices(own.errors.rows());
  std::erase_if(rows, [&](Index k) {
    return fit.model->errors.isFaulty(validation.stations.empty() ? k : validation.stations[k]);
  });
  const Matrix errors = own.errors.cols() == fit.model->times.size()
                            ? selectColumns(own.errors, times)
                            : crossValidateAt(fit, validation, times, feedback).errors;
  const double ratio = own.pooled.rmse / rootMeanSquare(selectRows(errors, rows));
  return std::isfinite(ratio) ? ratio : 1;
}

}  // namespace

std::optional<Scores> scoresOfPlainKriging(const Fit &fit, const FitOptions &options,
                                           const ValidationOptions &validation, const Validation &own,
                                           Feedback &feedback) {
  const Observations &all = fit.problem->observations;
  const Budget &budget = *options.budget;
  const Index count = all.primary.times.size(), seen = (!all.primary.values.array().isNaN()).count();
  const bool isOnRuns = budget.isLongRecord(count, seen) && !options.smoothing.isSpecified();
  const Indices times =
      isOnRuns ? runsOfTimes(count, budget.baselineValues * count / seen) : allIndices(count);
  const Sample trusted = trustedAt(fit, times);
  Indices kept = fit.model->errors.soundStations(trusted.xy.rows());
  std::erase_if(kept, [&](Index i) { return trusted.values.row(i).array().isNaN().all(); });
  ValidationOptions same = validation;
  same.stations.clear();
  same.covariates.reset();
  for (Index k = 0; k < std::ssize(kept); ++k)
    if (std::ranges::binary_search(validation.stations, kept[k])) same.stations.push_back(k);
  Quiet quiet(feedback);
  try {
    const Fit plain = fitModel({all.space, trusted.rows(kept)}, plainOptions(fit, options, isOnRuns), quiet);
    Scores scores = crossValidate(plain, same, quiet).pooled;
    if (!isOnRuns) return scores;
    feedback.info(concat("Plain kriging is compared at ", times.size(), " of the times."));
    const double ratio = ratioToSample(fit, validation, own, times, quiet);
    for (double *score : {&scores.rmse, &scores.mae, &scores.crps}) *score *= ratio;
    return scores;
  } catch (const InputError &error) {
    feedback.info(concat("There is no plain kriging to compare with: ", error.what()));
    return {};
  }
}

}  // namespace curvekrige
