#include "curvekrige/core/optimise.h"

#include <nlopt.h>

#include <memory>

#include "curvekrige/core/require.h"

namespace curvekrige {
namespace {

struct Attempt {
  const std::function<double(const Vector &, Vector &)> &function;
  nlopt_opt optimiser;
  Minimum best;
  std::exception_ptr failure;
};

double evaluateAttempt(unsigned size, const double *x, double *gradient, void *data) {
  auto &attempt = *static_cast<Attempt *>(data);
  const Vector at = Eigen::Map<const Vector>(x, size);
  Vector slope = Vector::Zero(size);
  double value = kInfinity;
  try {
    if (!attempt.failure && at.allFinite()) value = attempt.function(at, slope);
  } catch (...) {  // must not pass through C
    attempt.failure = std::current_exception();
    nlopt_force_stop(attempt.optimiser);
  }
  if (value < attempt.best.value) attempt.best = {at, value};
  if (gradient) std::copy_n(slope.data(), size, gradient);
  if (std::isfinite(value)) return value;
  return std::isfinite(attempt.best.value) ? attempt.best.value + std::abs(attempt.best.value) + 1 : 1e30;
}

Minimum runSearch(nlopt_algorithm algorithm, const std::function<double(const Vector &, Vector &)> &function,
                  const Vector &start, const Search &search) {
  requireCount(search.lower.size(), start.size(), "The search needs a lower bound per parameter");
  requireCount(search.upper.size(), start.size(), "The search needs an upper bound per parameter");
  const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> owner(nlopt_create(algorithm, start.size()),
                                                                     nlopt_destroy);
  Vector x = start.cwiseMax(search.lower).cwiseMin(search.upper);
  Attempt attempt{function, owner.get(), {x, kInfinity}, nullptr};
  nlopt_set_min_objective(owner.get(), evaluateAttempt, &attempt);
  nlopt_set_lower_bounds(owner.get(), search.lower.data());
  nlopt_set_upper_bounds(owner.get(), search.upper.data());
  nlopt_set_maxeval(owner.get(), search.evaluations);
  if (algorithm == NLOPT_LD_LBFGS) {
    nlopt_set_ftol_rel(owner.get(), search.tolerance);
    nlopt_set_vector_storage(owner.get(), 30);
  } else {
    const Vector steps = ((search.upper - search.lower) / 4).cwiseMin(0.5);
    nlopt_set_xtol_abs1(owner.get(), search.tolerance);
    nlopt_set_initial_step(owner.get(), steps.data());
  }
  double value = 0;
  nlopt_optimize(owner.get(), x.data(), &value);  // whatever stopped it, the best point seen stands
  if (attempt.failure) std::rethrow_exception(attempt.failure);
  return attempt.best;
}

}  // namespace

Minimum minimise(const std::function<double(const Vector &)> &function, const Vector &start,
                 const Search &search) {
  if (start.size() == 0) return {start, function(start)};
  return runSearch(
      NLOPT_LN_BOBYQA, [&](const Vector &at, Vector &) { return function(at); }, start, search);
}

Minimum minimiseWithGradient(const std::function<double(const Vector &, Vector &)> &function,
                             const Vector &start, const Search &search) {
  return runSearch(NLOPT_LD_LBFGS, function, start, search);
}

}  // namespace curvekrige
