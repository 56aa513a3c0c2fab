#include "curvekrige/screening/boxplot.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

std::vector<double> known(const Vector &values) {
  std::vector<double> kept;
  std::ranges::copy_if(values, std::back_inserter(kept), [](double value) { return !std::isnan(value); });
  return kept;
}

double pairsOf(Index count) { return static_cast<double>(count) * static_cast<double>(count - 1) / 2; }

}  // namespace

double quantileOf(const Vector &values, double probability) { return quantile(known(values), probability); }

double meanOf(const Vector &values) {
  const std::vector<double> kept = known(values);
  return kept.empty() ? kNoData : Vector::Map(kept.data(), std::ssize(kept)).mean();
}

Vector bandDepth(const Matrix &values) {
  Vector sums = Vector::Zero(values.rows()), counts = sums;
  for (Index t = 0; t < values.cols(); ++t) {
    std::vector<double> sorted = known(values.col(t));
    if (sorted.size() < 2) continue;
    std::ranges::sort(sorted);
    for (Index i = 0; i < values.rows(); ++i) {
      if (std::isnan(values(i, t))) continue;
      const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), values(i, t));
      const double missing = pairsOf(first - sorted.begin()) + pairsOf(sorted.end() - end);
      sums[i] += 1 - missing / pairsOf(std::ssize(sorted));
      ++counts[i];
    }
  }
  return sums.cwiseQuotient(counts.cwiseMax(1));
}

Boxplot functionalBoxplot(const Matrix &values) {
  const Vector byTime = Vector::Constant(values.cols(), kNoData), byCurve = Vector::Zero(values.rows());
  Boxplot plot{bandDepth(values), byTime, byTime, byTime, byTime, byCurve, byCurve, byCurve};
  Indices deepest = allIndices(values.rows());
  std::ranges::stable_sort(deepest, std::greater(), [&](Index i) { return plot.depth[i]; });
  for (Index t = 0; t < values.cols(); ++t) {
    // The deeper half of the curves that have a value at this time.
    std::vector<double> central = known(selectRows(values.col(t), deepest));
    plot.median[t] = quantile(central, 0.5);
    central.resize((central.size() + 1) / 2);
    if (central.size() < 3) continue;
    plot.lower[t] = std::ranges::min(central);
    plot.upper[t] = std::ranges::max(central);
  }
  plot.width = plot.upper - plot.lower;
  const double least = meanOf(plot.width) / 4, rounding = 1e-9 * quantileOf(plot.upper.cwiseAbs(), 1);
  for (double &width : plot.width) width = std::max({width, least, rounding, 1e-100});
  for (Index i = 0; i < values.rows(); ++i) {
    const Vector curve = values.row(i);
    const Vector beyond = (curve - (plot.lower + plot.upper) / 2).cwiseAbs() - (plot.upper - plot.lower) / 2;
    plot.excess[i] = std::max(0.0, quantileOf(beyond.cwiseQuotient(plot.width), 0.9));
    plot.level[i] = quantileOf(curve - plot.median, 0.5);
    plot.bias[i] = meanOf(curve - plot.median);
  }
  return plot;
}

}  // namespace curvekrige
