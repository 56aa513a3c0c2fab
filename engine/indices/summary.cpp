#include "curvekrige/indices/summary.h"

#include <boost/math/distributions/students_t.hpp>

namespace curvekrige {
namespace {

using Student = boost::math::students_t_distribution<
    double, boost::math::policies::policy<boost::math::policies::promote_double<false>,
                                          boost::math::policies::digits10<6>>>;

constexpr double kMostFreedom = 1000;

/// The first `count` of a row, which are in order.
struct SortedDraws {
  const Strip &draws;
  Index row, count;

  double quantile(double probability) const {
    const auto size = static_cast<double>(count);
    const double position = std::clamp(probability * size - 0.5, 0.0, size - 1);
    const auto below = static_cast<Index>(position);
    return std::lerp<double, double, double>(draws(row, below), draws(row, std::min(below + 1, count - 1)),
                                             position - static_cast<double>(below));
  }
  Index countAbove(double value) const {
    const auto all = draws.row(row).head(count);
    return all.end() - std::upper_bound(all.begin(), all.end(), value);
  }
};

void describeSorted(const SortedDraws &sorted, const IndexRange &range, double factor,
                    const IndexRequest &request, Index place, Index output, IndexEstimate &estimate) {
  const double median = sorted.quantile(0.5);
  for (size_t k = 0; k < request.levels.size(); ++k)
    estimate.quantiles[k](place, output) =
        range.widened(output, sorted.quantile(request.levels[k]), median, factor);
  if (!request.threshold) return;
  const double given = *request.threshold,
               // Single precision must not lift a known value above a threshold that it equals.
      threshold = range.isWhole ? std::floor(given) + 0.5 : given + 1e-6 * std::abs(given);
  const Index above = given >= range.highest[output] ? 0
                      : given < range.lowest[output]
                          ? sorted.count
                          : sorted.countAbove(median + (threshold - median) / factor);
  estimate.probabilities(place, output) =
      static_cast<double>(above) / static_cast<double>(sorted.draws.cols());
}

void describeTrend(double scatter, double freedom, const IndexRequest &request, Index place, Index output,
                   IndexEstimate &estimate) {
  const double slope = estimate.values(place, output),
               mapped = std::pow(estimate.deviations(place, output), 2),
               deviation = estimate.deviations(place, output) = std::sqrt(mapped + scatter);
  if (!std::isfinite(slope + deviation + freedom)) return;
  const Student shape(scatter > 0 ? std::min(kMostFreedom, freedom * std::pow(1 + mapped / scatter, 2))
                                  : kMostFreedom);
  for (size_t k = 0; k < request.levels.size(); ++k)
    estimate.quantiles[k](place, output) = slope + deviation * quantile(shape, request.levels[k]);
  if (const std::optional<double> threshold = request.threshold)
    estimate.probabilities(place, output) =
        deviation > 0 ? cdf(shape, (slope - *threshold) / deviation) : slope > *threshold;
}

/// Of one period's index.
std::pair<double, double> rangeIn(const IndexPeriod &period, const IndexDefinition &index,
                                  const Model &model) {
  using enum IndexDefinition::Kind;
  if (index.kind == Count || index.kind == Spell) return {0, period.weights.sum()};
  if (index.isTiming()) return {period.positions.minCoeff(), period.positions.maxCoeff()};
  if (index.kind == Degrees) return {0, kInfinity};
  const Transform &bounds = model.transform;
  const bool isPositive = !model.rain.isEmpty() || bounds.kind != Transform::Kind::None;
  const double least = std::max(bounds.minimum, isPositive ? 0 : -kInfinity);
  if (index.kind == Sum || index.pooling == IndexDefinition::Pooling::Sum ||
      (index.sumsWindow && index.window > 1))
    return {least >= 0 ? 0 : -kInfinity, kInfinity};
  return {least, bounds.maximum};
}

}  // namespace

IndexEstimate IndexEstimate::blank(Index places, Index outputs, const IndexRequest &request) {
  const Matrix none = Matrix::Constant(places, outputs, kNoData);
  return {none, none, std::vector(request.levels.size(), none), request.threshold ? none : Matrix()};
}

IndexRange IndexRange::of(const IndexPlan &plan, const Model &model) {
  const IndexDefinition &index = plan.definition;
  IndexRange range{Vector::Constant(plan.outputs(), kInfinity), Vector::Constant(plan.outputs(), -kInfinity)};
  if (plan.comparison > Comparison::Normal) {
    range.lowest.setConstant(plan.comparison == Comparison::Percent ? 0 : -kInfinity);
    range.highest.setConstant(kInfinity);
    return range;
  }
  range.isWhole = !plan.isBySeason() && index.hasLimit() && index.kind != IndexDefinition::Kind::Degrees;
  for (Index k = 0; k < std::ssize(plan.periods); ++k) {
    const IndexPeriod &period = plan.periods[k];
    const Index output = plan.isBySeason() ? period.season : k;
    if (output < 0) continue;
    const auto [lowest, highest] = rangeIn(period, index, model);
    range.lowest[output] = std::min(range.lowest[output], lowest);
    range.highest[output] = std::max(range.highest[output], highest);
    const Eigen::ArrayXd units = index.isTiming() ? period.positions : period.weights;
    range.isWhole = range.isWhole && (units == units.round()).all();
  }
  return range;
}

double IndexRange::widened(Index output, double quantile, double median, double factor) const {
  const double moved = std::clamp(median + factor * (quantile - median), lowest[output], highest[output]);
  return isWhole ? std::round(moved) : moved;
}

void summariseDraws(ComparedDraws compared, const IndexRange &range, double factor,
                    const IndexRequest &request, Index first, Index count, IndexEstimate &estimate) {
  const bool isTrend = compared.scatter.size() > 0,
             isSorted = !isTrend && (!request.levels.empty() || request.threshold);
  for (Index output = 0; output < std::ssize(compared.draws); ++output) {
    Strip &draws = compared.draws[output];
    const DrawMoments moments = DrawMoments::of(draws);
    if (isSorted) sortRows(draws);
    for (Index i = 0; i < count; ++i) {
      const auto known = static_cast<Index>(moments.count[i]);
      if (2 * known < draws.cols()) continue;
      estimate.values(first + i, output) =
          std::clamp<double>(moments.mean[i], range.lowest[output], range.highest[output]);
      estimate.deviations(first + i, output) = factor * std::sqrt(moments.variance[i]);
      if (isSorted) describeSorted({draws, i, known}, range, factor, request, first + i, output, estimate);
      if (isTrend)
        describeTrend(compared.scatter(i, output), compared.freedom(i, output), request, first + i, output,
                      estimate);
    }
  }
}

}  // namespace curvekrige
