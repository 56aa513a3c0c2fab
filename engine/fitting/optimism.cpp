#include "curvekrige/fitting/optimism.h"

#include <set>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/driftfit.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/fitting/search.h"
#include "curvekrige/fitting/selection.h"
#include "curvekrige/fitting/withoutfold.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/cellfolds.h"
#include "curvekrige/validation/sometimes.h"

namespace curvekrige {
namespace {

constexpr Index kOuterFolds = 5;

// The run of times that has the most values. A basis spans the whole curve, so smoothed curves stay whole.
Indices timesToChooseOn(const Matrix &values, bool isSmoothed, const Budget &budget) {
  const Index count = budget.timesChosenAgain.forItemsOf(values.rows());
  if (count >= values.cols() || isSmoothed) return allIndices(values.cols());
  const Vector seen = values.array().isFinite().cast<double>().colwise().sum();
  const Index first = std::ranges::max(allIndices(values.cols() - count + 1), {},
                                       [&](Index t) { return seen.segment(t, count).sum(); });
  Indices times(count);
  std::iota(times.begin(), times.end(), first);
  return times;
}

// In the data's units, of the fold's stations.
Matrix predictedAfterChoosingAgain(const Problem &problem, const Sample &trusted,
                                   const Covariates &covariates, const ValueKind &kind, bool isSmoothed,
                                   const Folds &folds, Index fold, const Feedback &feedback) {
  FitTask task{withoutFold(problem, trusted, covariates, folds, fold), problem.options, kind};
  task.options.robust = false;
  Budget budget = problem.budget();
  budget.refills.most = budget.refills.fewest;
  task.options.budget = &budget;
  // Trying bases is slow, and one that lost has flattered nothing.
  if (!isSmoothed) task.options.smoothing = {BasisChoice::None};
  Quiet quiet(feedback);
  FilledData filled = fillData(task, screenData(task, quiet), quiet);
  const auto model = std::make_shared<const Model>(
      selectModel(fitDrift(std::move(task), std::move(filled), quiet), quiet).model);
  const Indices rows = stationsInFold(folds[0], fold);
  const Covariates inFold = covariates.rows(rows);
  const Predictor predictor(model, trusted.times, quiet, problem.budget());
  Matrix values =
      predictor.latent(predictor.locate(selectRows(trusted.xy, rows), inFold), inFold, false, quiet).values;
  model->transform.backward(values);
  return values;
}

// If it reads none, the choice among them has flattered nothing.
bool readsAnyCovariate(const Model &model) {
  return std::ranges::any_of(allIndices(model.covariates.fixed.cols()),
                             [&](Index k) { return model.reads(k); });
}

double measuredOptimism(const Fit &fit, const ValueKind &kind, Feedback &feedback) {
  const Problem &problem = *fit.problem;
  const Sample &all = problem.observations.primary;
  const Matrix values = trustedValues(problem);
  const bool isSmoothed = fit.smoother.choice != BasisChoice::None;
  const Indices times = timesToChooseOn(values, isSmoothed, problem.budget());
  const Sample trusted{all.name, all.xy, all.times(times), selectColumns(values, times), all.errors};
  Covariates covariates = covariatesAt(problem.observations.covariates, times);
  if (!readsAnyCovariate(*fit.model)) covariates.fixed = Matrix();
  const Folds folds = mergedFolds(problem.leaveOneOut, problem.network().stations(), kOuterFolds);
  Matrix again(values.rows(), std::ssize(times));
  parallelFor(std::ranges::max(folds[0]) + 1, feedback, [&](Index fold) {
    again(stationsInFold(folds[0], fold), Eigen::all) =
        predictedAfterChoosingAgain(problem, trusted, covariates, kind, isSmoothed, folds, fold, feedback);
  });
  Matrix kept = HeldOutPredictor(problem, folds, feedback).predictAt(fit.model, times, feedback).values;
  problem.baseModel().transform.backward(kept);

  const CandidateScore score = scoreFor(problem, feedback);
  const Matrix observed = score.tamed(scoredAt(problem, times));
  const Eigen::ArrayXXd honest = score.tamed(selectRows(again, problem.validationStations())) - observed,
                        flattered = score.tamed(std::move(kept)) - observed;
  const auto total = [&](const Eigen::ArrayXXd &errors) {
    return problem.scoreWeights.dot(
        (honest + flattered).isFinite().select(errors.square(), 0).rowwise().sum().matrix());
  };
  return total(honest) / total(flattered);
}

}  // namespace

double optimismOf(const Fit &fit, const ValueKind &kind, Feedback &feedback) {
  const Problem &problem = *fit.problem;
  if (!problem.fitter) return 1;
  const Budget &budget = problem.budget();
  // A range, a nugget's share, and one for each covariate or covariable.
  const Index stations = problem.residuals.rows(), plain = 2 + std::ssize(problem.covariables),
              offered = plain + (readsAnyCovariate(*fit.model) ? problem.observations.ownCovariates() : 0);
  if (stations / offered < budget.stationsAParameter && stations <= budget.mostStationsChosenAgain) {
    try {
      if (const double ratio = measuredOptimism(fit, kind, feedback); std::isfinite(ratio))
        return std::max(1.0, ratio);
    } catch (const InputError &) {
      feedback.throwIfCancelled();  // the stations cannot spare a fold
    }
  }
  // The derived covariates of a group count as one, for their variance.
  std::set<Index> groups;
  for (Index k = problem.observations.ownCovariates(); const Index group : problem.observations.derivedGroups)
    if (fit.model->reads(k++)) groups.insert(group);
  const Index fitted = plain + std::ssize(problem.covariateUses) + std::ssize(groups);
  return 1 + 2 * static_cast<double>(fitted) / static_cast<double>(stations);
}

}  // namespace curvekrige
