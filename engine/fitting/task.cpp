#include "curvekrige/fitting/task.h"

#include "curvekrige/fitting/distributionchoice.h"

namespace curvekrige {
namespace {

// Negative values are then real. Where most values are zero, so are all medians, and only totals show a
// fault.
DataTraits asNormal(DataTraits traits) {
  traits.isIntermittent = traits.isIntermittent && traits.zeroShare >= 0.5;
  traits.lowestPlausible = -traits.highestPlausible;
  return traits;
}

FitTask described(Observations observations, FitOptions options) {
  observations.validate();
  if (!options.budget)
    throw InputError("The options have no budget. Leave it as it is, or give exactBudget().");
  options.robust = options.robust && (options.given.empty() || options.wereFitted);
  DataTraits traits = traitsOf(observations.primary.values, *options.budget);
  if (options.distribution == DistributionKind::Normal) traits = asNormal(traits);
  return {std::move(observations), std::move(options), {traits, DistributionKind::Normal}};
}

void checkTask(const FitTask &task) {
  const Sample &primary = task.observations.primary;
  if (primary.xy.rows() < 3)
    throw InputError(concat("Kriging needs at least 3 distinct stations, and there are ", primary.xy.rows(),
                            ". Add stations."));
  if (!(task.options.radius > 0)) throw InputError("RADIUS must be above 0. Leave it unset for no limit.");
  Basis::linear(primary.times);
}

void blankNegativeCodes(FitTask &task, Feedback &feedback) {
  Matrix &values = task.observations.primary.values;
  const auto negative = values.array() < 0;
  feedback.warn(
      concat(negative.count(), " negative value(s), down to ", negative.select(values, 0).minCoeff(),
             ", count as gaps, since the others stop at zero. List such codes in NODATA. If they are "
             "real, fit with DISTRIBUTION=normal."));
  values = negative.select(kNoData, values).eval();
  task.kind.traits = traitsOf(values, task.budget());
}

}  // namespace

FitTask setUpFit(Observations observations, FitOptions options, Feedback &feedback) {
  FitTask task = described(std::move(observations), std::move(options));
  const Sample &primary = task.observations.primary;
  auto &[traits, distribution] = task.kind;
  if (hasNegativeCodes(traits, task.options)) blankNegativeCodes(task, feedback);
  distribution = chooseDistribution(primary.values, traits, task.options);
  logDistribution(primary, traits, task.options, distribution, feedback);
  checkTask(task);
  return task;
}

FitTask taskAsGiven(Observations observations, FitOptions options) {
  FitTask task = described(std::move(observations), std::move(options));
  checkTask(task);
  return task;
}

}  // namespace curvekrige
