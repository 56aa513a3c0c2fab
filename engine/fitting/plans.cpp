#include "curvekrige/fitting/plans.h"

#include "curvekrige/variogram/shrunkslopes.h"

namespace curvekrige {
namespace {

constexpr Index kFewestForDirection = 50;  // stations

constexpr size_t kMostCurvedOrSloped = 2;  // covariates, the strongest; each is a structure to evaluate

bool mayReadCovariates(const Problem &problem) { return !problem.covariateUses.empty(); }

// Where the slopes were fitted once for all neighbourhoods, every variogram with covariates lets them vary.
bool alwaysVariesSlopes(const Problem &problem) { return problem.network().isLocal(); }

bool isAutomatic(const FitOptions &options) { return options.method == Method::Auto && !options.components; }

bool anySharesTimes(const Problem &problem) {
  return std::ranges::any_of(problem.covariables, &Covariable::sharesTimes);
}

Plan planForGiven(const Problem &problem) {
  const Index models = std::ssize(problem.options.given);
  const Index variables = 1 + std::ranges::count_if(problem.covariables, &Covariable::sharesTimes);
  const bool cokriging = !problem.covariables.empty() && models > 1;
  if (problem.options.method != Method::Auto) return {problem.options.method, {}, cokriging};
  if (cokriging)
    return {models == variables * (variables + 1) / 2 ? Method::Trace : Method::Scores, {}, true};
  return {models > 1 || problem.options.components ? Method::Scores : Method::Trace};
}

// The plan once for each family that MODEL and KAPPA leave open.
std::vector<Plan> byFamily(Plan plan) {
  if (plan.cokriging) plan.variogram.fit = FitMethod::Reml;
  const VariogramOptions options = plan.variogram;
  if (options.family) return {plan};
  std::vector<Plan> plans;
  const auto add = [&](Family family, std::optional<double> kappa) {
    Plan &added = plans.emplace_back(plan);
    added.variogram.family = family;
    added.variogram.kappa = kappa;
  };
  if (!options.kappa) add(Family::Exponential, {});
  add(Family::Matern, options.kappa.value_or(1.5));
  if (!options.kappa && isFittedByLeastSquares(options)) add(Family::Spherical, {});
  return plans;
}

}  // namespace

std::vector<Plan> firstPlans(const Problem &problem) {
  if (!problem.fitter) return {planForGiven(problem)};
  const FitOptions &options = problem.options;
  const bool hasCovariables = !problem.covariables.empty();
  const Method method = isAutomatic(options)             ? Method::Trace
                        : options.method == Method::Auto ? Method::Scores
                                                         : options.method;
  std::vector<Plan> plans = byFamily({method, options.variogram, hasCovariables && !isAutomatic(options)});
  if (method == Method::Trace && options.variogram.fit == FitMethod::Auto && !hasCovariables) {
    plans.push_back(plans[0]);
    plans.back().variogram.fit = FitMethod::Wls;
  }
  if (!mayReadCovariates(problem)) return plans;
  for (Plan plan : byFamily({method, options.variogram})) {
    plan.variogram.covariates = problem.covariateUses;
    for (size_t k = 0; CovariateUse & use : plan.variogram.covariates)
      use.sloped = alwaysVariesSlopes(problem) && !use.isDoubtful && k++ < kMostCurvedOrSloped;
    plans.push_back(std::move(plan));
  }
  return plans;
}

std::vector<Plan> laterPlans(const Problem &problem, const Plan &winner) {
  const FitOptions &options = problem.options;
  if (!problem.fitter) return {};
  std::vector<Plan> plans;
  const auto add = [&](Method method) -> Plan & {
    return plans.emplace_back(Plan{method, winner.variogram});
  };
  if (mayReadCovariates(problem) && winner.method == Method::Trace) {
    const auto addRole = [&](bool CovariateUse::*role) {
      std::vector<CovariateUse> uses =
          winner.variogram.covariates.empty() ? problem.covariateUses : winner.variogram.covariates;
      size_t count = 0;
      for (CovariateUse &use : uses) {
        use.inDistance = use.inDistance && !winner.variogram.covariates.empty();
        use.*role = (role == &CovariateUse::curved || !use.isDoubtful) && count++ < kMostCurvedOrSloped;
      }
      if (count > 0) add(Method::Trace).variogram.covariates = std::move(uses);
    };
    addRole(&CovariateUse::curved);
    if (!alwaysVariesSlopes(problem)) addRole(&CovariateUse::sloped);

    if (!options.variogram.nested && problem.residuals.rows() >= kFewestForDirection)
      add(Method::Trace).variogram.nested = true;
  }
  if (!isAutomatic(options)) return plans;
  if (!problem.covariables.empty()) {
    if (anySharesTimes(problem)) plans = byFamily({Method::Trace, options.variogram, true});
    Plan &scores = add(Method::Scores);
    scores.cokriging = true;
    scores.variogram.fit = FitMethod::Reml;
    return plans;
  }
  if (!options.variogram.family && !options.variogram.anisotropy &&
      problem.residuals.rows() >= kFewestForDirection)
    add(Method::Trace).variogram.anisotropy = true;
  if (problem.times().size() > 1) {
    add(Method::Scores);
    add(Method::Pointwise);
  }
  return plans;
}

}  // namespace curvekrige
