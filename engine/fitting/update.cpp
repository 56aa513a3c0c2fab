#include "curvekrige/fitting/update.h"

#include <numbers>

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/prediction/localfeatures.h"

namespace curvekrige {
namespace {

Trend trendOf(const std::vector<Term> &terms) {
  Trend trend = Trend::None;
  for (const Term &term : terms) {
    if (term.inputs[0] >= kFirstCovariate) continue;
    trend = std::max(trend, term.kind == Term::Kind::Tensor    ? Trend::Spline
                            : term.kind == Term::Kind::Product ? Trend::Quadratic
                                                               : Trend::Linear);
  }
  return trend;
}

}  // namespace

Indices historyFor(const Model &model, const Vector &times, const Budget &budget) {
  Indices others = allIndices(model.times.size());
  std::erase_if(others,
                [&](Index t) { return std::binary_search(times.begin(), times.end(), model.times[t]); });
  const Index count = budget.updateTimes.forItemsOf(model.network->stations().rows());
  if (std::ssize(others) <= count) return others;
  std::ranges::stable_sort(others, {}, [&](Index t) { return std::abs(model.times[t] - times[0]); });
  Indices kept(others.begin(), others.begin() + count / 2);
  for (const Index k : sampleIndices(std::ssize(others) - count / 2, count / 2))
    kept.push_back(others[count / 2 + k]);
  std::ranges::sort(kept);
  return kept;
}

FitOptions optionsForUpdate(const Model &model, const Vector &times) {
  const Network::Options &network = model.network->options();
  FitOptions options{.method = Method::Trace, .smoothing = {BasisChoice::None}};
  options.given = {
      leadVariogram(model).scaled(quadratureWeights(times).sum() / quadratureWeights(model.times).sum())};
  options.wereFitted = model.filtersNugget;
  options.estimateMean = network.estimateMean;
  if (!network.blends) options.neighbours = network.neighbours;
  options.radius = network.radius;
  options.transform = model.transform;
  if (model.hasFoundMinimum) options.transform.minimum = -kInfinity;
  if (model.hasFoundMaximum) options.transform.maximum = kInfinity;
  options.trend = std::max(trendOf(model.drift), trendOf(model.surface.terms));
  const auto isSmooth = [](const Term &term) { return term.kind == Term::Kind::Smooth; };
  options.smoothDrift = std::ranges::any_of(model.surface.terms, isSmooth) ||
                        std::ranges::any_of(model.varying.terms, isSmooth);
  options.fitsSlopesOnce = !model.surface.isEmpty() && !options.smoothDrift && options.trend != Trend::Spline;
  options.distribution = !model.rain.isEmpty()        ? DistributionKind::Rain
                         : !model.direction.isEmpty() ? DistributionKind::Direction
                         : model.isNormalStated       ? DistributionKind::Normal
                                                      : DistributionKind::Auto;
  options.estimate = model.estimate;
  return options;
}

// The inverse of errorVariances() in screen.h, to first order.
Vector measurementErrors(const Model &model, const Matrix &values) {
  const Eigen::ArrayXd errors =
      model.errors.stations.array().isFinite().select(model.errors.stations.cwiseSqrt(), 0);
  if (!(errors > 0).any()) return {};
  const auto missing = values.array().isNaN();
  const Eigen::ArrayXd means =
      missing.select(0, values.array()).rowwise().sum() / (!missing).cast<double>().rowwise().sum().max(1);
  if (model.transform.kind == Transform::Kind::Log) return errors * (means + model.transform.shift);
  if (model.transform.kind == Transform::Kind::Sqrt) return 2 * errors * means.sqrt();
  return model.direction.isEmpty() ? errors : Eigen::ArrayXd(errors * 180 / std::numbers::pi);
}

}  // namespace curvekrige
