#include "curvekrige/variogram/leastsquares.h"

#include <numbers>

namespace curvekrige {
namespace {

struct WeightedLags {
  WeightedLags(const EmpiricalVariogram &empirical, LagWeights weighting)
      : offsets(empirical.lags.size(), 3), gamma(offsets.rows()), weights(offsets.rows()) {
    for (Index i = 0; i < offsets.rows(); ++i) {
      const Lag &lag = empirical.lags[i];
      const double angle = lag.direction * std::numbers::pi / 180;
      const double distance = std::max(lag.distance, empirical.maxDistance / 50);  // no pair may rule the fit
      offsets.row(i) << lag.distance * std::sin(angle), lag.distance * std::cos(angle), 0;
      gamma[i] = lag.gamma;
      weights[i] =
          weighting == LagWeights::Equal ? 1 : static_cast<double>(lag.pairs) / (distance * distance);
    }
  }

  double error(const Vector &model) const { return weights.dot((gamma - model).cwiseAbs2()); }

  // The best nugget and sill, neither negative, for a model of unit sill.
  std::pair<double, double> sills(const Vector &unit, std::optional<double> fixedNugget) const {
    const auto sillGiven = [&](double nugget) {
      const double norm = weights.dot(unit.cwiseAbs2());
      return norm > 0
                 ? std::max(0.0, weights.dot(unit.cwiseProduct((gamma.array() - nugget).matrix())) / norm)
                 : 0;
    };
    if (fixedNugget) return {*fixedNugget, sillGiven(*fixedNugget)};
    const double meanUnit = weights.dot(unit) / weights.sum(), meanGamma = weights.dot(gamma) / weights.sum();
    const Vector spread = unit.array() - meanUnit;
    const double variation = weights.dot(spread.cwiseAbs2()),
                 sill = weights.dot(spread.cwiseProduct(gamma)) / variation;
    if (!(variation > 1e-20 * weights.sum()) || sill <= 0) return {meanGamma, 0};
    if (meanGamma < sill * meanUnit) return {0, sillGiven(0)};
    return {meanGamma - sill * meanUnit, sill};
  }

  Points offsets;
  Vector gamma, weights;
};

}  // namespace

double squaredError(const EmpiricalVariogram &empirical, const Variogram &model, LagWeights weights) {
  const WeightedLags lags(empirical, weights);
  return lags.error(model.semivariance(lags.offsets));
}

Variogram fitLeastSquares(const EmpiricalVariogram &empirical, const ShapeOptions &shape,
                          std::optional<double> nugget, LagWeights weights, const Feedback &feedback) {
  if (empirical.lags.size() < 3)
    throw InputError(concat("Only ", empirical.lags.size(),
                            " bins hold pairs of stations, and a least-squares fit needs 3. "
                            "Raise MAX_DISTANCE or BINS, or set FIT to reml."));
  const WeightedLags lags(empirical, weights);
  const double nearest = std::ranges::min(empirical.lags, {}, &Lag::distance).distance;
  const Shapes shapes(shape, std::max(nearest, 1e-6 * empirical.maxDistance), 2 * empirical.maxDistance);
  const auto error = [&](const Vector &parameters) {
    feedback.throwIfCancelled();
    const Vector unit = shapes.at(parameters).semivariance(lags.offsets);
    const auto [base, sill] = lags.sills(unit, nugget);
    return lags.error(base + sill * unit.array());
  };
  std::vector<Minimum> starts;
  for (const Vector &start : shapes.starts()) starts.push_back({start, error(start)});
  std::ranges::sort(starts, {}, &Minimum::value);
  Search search = shapes.bounds();
  search.tolerance = 1e-5;
  const Minimum best = std::min(minimise(error, starts[0].at, search), minimise(error, starts[1].at, search),
                                [](const Minimum &a, const Minimum &b) { return a.value < b.value; });

  const Variogram unit = shapes.at(best.at);
  const auto [base, sill] = lags.sills(unit.semivariance(lags.offsets), nugget);
  return {base, sill > 0 ? unit.scaled(sill).structures : std::vector<Structure>()};
}

}  // namespace curvekrige
