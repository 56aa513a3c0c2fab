#include "curvekrige/fitting/groupbias.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/robust/polish.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr double kStepBetweenGroups = 1.5;  // the ratio of one error to the next
constexpr Index kFewestInGroup = 5, kMostScoredInGroup = 200;
constexpr double kClearBias = 4,
                 kWorthyBias = 0.25;  // in its standard errors, and in the precise group's errors

std::vector<Indices> groupsByError(const Vector &errors, Indices stations) {
  std::ranges::stable_sort(stations, {}, [&](Index i) { return errors[i]; });
  std::vector<Indices> groups;
  for (const Index i : stations) {
    if (groups.empty() || errors[i] > kStepBetweenGroups * errors[groups.back().back()])
      groups.emplace_back();
    groups.back().push_back(i);
  }
  std::erase_if(groups, [](const Indices &group) { return std::ssize(group) < kFewestInGroup; });
  return groups;
}

struct GroupErrors {
  double median = 0, standardError = 0, size = 0;
};

GroupErrors errorsOfGroup(const Matrix &errors) {
  const auto isGap = errors.array().isNaN();
  const Vector means =
      isGap.select(0, errors.array()).rowwise().sum() / (!isGap).cast<double>().rowwise().sum();
  const double median = medianOf(means), count = static_cast<double>(means.array().isFinite().count());
  constexpr double kOfMedian = 1.2533;  // its standard error over the mean's, for normal errors
  return {median, kOfMedian * robustDeviation(means.array() - median) / std::sqrt(count),
          robustDeviation(errors)};
}

}  // namespace

void warnOfBiasedGroups(const Fit &fit, Feedback &feedback) {
  const Vector &stated = fit.problem->observations.primary.errors;
  if (stated.size() == 0 || fit.along) return;
  const std::vector<Indices> groups = groupsByError(stated, fit.model->errors.soundStations(stated.size()));
  if (groups.size() < 2) return;
  ValidationOptions options;
  for (const Indices &group : groups)
    for (const Index k : sampleIndices(std::ssize(group), kMostScoredInGroup))
      options.stations.push_back(group[k]);
  Quiet quiet(feedback);
  const Matrix errors = crossValidateAt(fit, options, timesValidatedUnasked(fit), quiet).errors;
  GroupErrors precise;
  for (Index first = 0; const Indices &group : groups) {
    const Index count = std::min(std::ssize(group), kMostScoredInGroup);
    const GroupErrors own = errorsOfGroup(errors.middleRows(first, count));
    if (std::exchange(first, first + count) == 0) precise = own;
    const double bias = precise.median - own.median;
    if (!(std::abs(bias) > std::max(kClearBias * std::hypot(precise.standardError, own.standardError),
                                    kWorthyBias * precise.size)))
      continue;
    feedback.warn(
        concat("The ", group.size(), " stations whose ERROR_FIELD is about ", medianOf(stated(group)),
               " read about ", std::abs(bias), bias > 0 ? " higher" : " lower", " than the ",
               groups[0].size(), " whose error is about ", medianOf(stated(groups[0])),
               ". ERROR_FIELD allows for noise and not for a bias, so the map takes some of it on, and its "
               "intervals do not show that. Use cokrige, with the precise stations as INPUT and the others "
               "as COVARIABLES."));
  }
}

}  // namespace curvekrige
