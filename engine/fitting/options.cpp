#include "curvekrige/fitting/options.h"

#include "curvekrige/core/require.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

void validateSample(const Sample &sample) {
  if (sample.values.rows() != sample.xy.rows() || sample.values.cols() != sample.times.size() ||
      sample.xy.cols() != 2 || sample.values.array().isInf().any())
    throw InputError("Every station needs two finite coordinates, and a finite value or a gap at each time.");
  requireCountOrNone(sample.errors.size(), sample.xy.rows(), "The errors need an entry per station");
  requireCountOrNone(std::ssize(sample.ids), sample.xy.rows(), "The ids need an entry per station");
  requireCountOrNone(std::ssize(sample.labels), sample.times.size(), "The labels need an entry per time");
  if (const Matrix &errors = sample.estimateErrors;
      errors.size() > 0 && (errors.rows() != sample.values.rows() || errors.cols() != sample.values.cols() ||
                            !errors.cwiseAbs2().allFinite() || errors.minCoeff() < 0))
    throw InputError("estimateErrors needs a finite standard error, 0 or more, for each of the values.");
  if (!sample.errors.cwiseAbs2().allFinite() || (sample.errors.array() < 0).any())
    throw InputError(
        "A station's error is a standard deviation, so it must be finite and 0 or more. Check ERROR_FIELD.");
}

}  // namespace

Sample Sample::rows(const Indices &chosen) const {
  Sample some{name, selectRows(xy, chosen), times, selectRows(values, chosen), {}, {}, labels};
  if (errors.size() > 0) some.errors = selectRows(errors, chosen);
  if (estimateErrors.size() > 0) some.estimateErrors = selectRows(estimateErrors, chosen);
  for (size_t k = 0; k < chosen.size() && !ids.empty(); ++k) some.ids.push_back(ids[chosen[k]]);
  return some;
}

void Observations::validate() const {
  validateSample(primary);
  if (!primary.xy.allFinite()) throw InputError("Every station needs two finite coordinates.");
  for (const Sample &covariable : covariables) {
    validateSample(covariable);
    requireAtLeast(covariable.times.size(), 1, "A covariable needs times");
  }
  const Index stations = primary.xy.rows();
  requireDriftRows(covariates.fixed, stations);
  requireAtLeast(std::ssize(fixedNames), covariates.fixed.cols(),
                 "Each fixed covariate needs a name in fixedNames");
  if (ownCovariates() < 0 || std::ranges::any_of(derivedGroups, [](Index group) { return group < 0; }))
    throw InputError("derivedGroups needs a number from 0 for each derived covariate, and no more.");
  requireAtLeast(std::ssize(varyingNames), std::ssize(covariates.varying),
                 "Each varying covariate needs a name in varyingNames");
  for (const Matrix &values : covariates.varying) {
    requireCount(values.rows(), stations, "A varying covariate needs a row per station");
    requireCount(values.cols(), primary.times.size(), "A varying covariate needs a column per time");
  }
}

std::string methodName(Method method) {
  constexpr std::array names{"auto", "trace", "scores", "lambda", "pointwise"};
  return names[static_cast<size_t>(method)];
}

}  // namespace curvekrige
