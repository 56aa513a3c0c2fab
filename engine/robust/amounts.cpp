#include "curvekrige/robust/amounts.h"

#include "curvekrige/core/statistics.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr Index kValuesSampled = 200000, kFewestWet = 100;
constexpr double kBeyondRecord = 25;   // times the level that one wet value in a thousand reaches
constexpr double kShowerVariance = 2;  // a wet value's squared coefficient of variation
constexpr double kLeastRatio = 0.02;   // keeps the logarithm of a dead gauge finite

}  // namespace

Amounts::Amounts(const Matrix &values) {
  std::vector<double> known, wet;
  const Index stride = (values.size() / kValuesSampled) | 1;
  for (Index k = 0; k < values.size(); k += stride)
    if (!std::isnan(values(k))) known.push_back(values(k));
  if (known.empty()) return;
  std::ranges::sort(known);
  const auto at = [&](double share) { return known[static_cast<size_t>(share * (std::ssize(known) - 1))]; };
  median = at(0.5);
  const bool hasTail = at(0.9) - median > 1.5 * (median - at(0.1)) && at(0.9) > 1.5 * median;
  // Faults may be negative, so some values may.
  const Index zeros = std::ranges::count(known, 0.0),
              negatives = std::ranges::lower_bound(known, 0.0) - known.begin();
  isIntermittent = 20 * zeros > std::ssize(known) && 4 * negatives < zeros;
  isSkewed = isIntermittent || (hasTail && at(0.03) >= 0);
  std::ranges::copy_if(known, std::back_inserter(wet), [](double value) { return value > 0; });
  if (!isIntermittent || std::ssize(wet) < kFewestWet) return;
  highest = kBeyondRecord * wet[wet.size() - std::max<size_t>(4, wet.size() / 1000)];
  lowest = -quantile(wet, 0.5);
}

Totals::Totals(const Matrix &values) : logRatios(values.rows()), variances(values.rows()) {
  const Matrix present = (!values.array().isNaN()).cast<double>(),
               known = (values.array() > 0).select(values, 0);
  const Vector counts = present.colwise().sum().cwiseMax(1);
  const Vector means = known.colwise().sum().transpose().cwiseQuotient(counts),
               wetShares = (known.array() > 0).cast<double>().colwise().sum().transpose() / counts.array();
  const Vector expected = present * means, showers = present * wetShares, totals = known.rowwise().sum();
  for (Index i = 0; i < values.rows(); ++i) {
    Index peak = 0;
    const double own = totals[i] - known.row(i).maxCoeff(&peak),
                 usual = expected[i] - present(i, peak) * means[peak];
    logRatios[i] = usual > 1e-9 * expected[i] ? std::log(kLeastRatio + own / usual) : 0;
    variances[i] = kShowerVariance / std::max(showers[i] - 1, 0.1);
  }
}

}  // namespace curvekrige
