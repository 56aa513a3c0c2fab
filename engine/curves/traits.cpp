#include "curvekrige/curves/traits.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"

namespace curvekrige {
namespace {

// Round choices. With fewer zeros, a normal law that is held at zero does as well as rain's.
constexpr double kLeastTiedShare = 0.05;
constexpr Index kFewestTies = 5, kFewestAmounts = 3;
constexpr Index kZerosAFault = 4, kZerosACode = 50;  // for each negative value, which may be either
constexpr double kLeastShareAtTop = 0.01;
constexpr Index kFewestWet = 100;
constexpr double kBeyondRecord = 25;  // times the level that one wet value in a thousand reaches

struct SignCounts {
  explicit SignCounts(const Matrix &values) {
    for (const double value : values.reshaped()) {
      negatives += static_cast<Index>(value < 0);
      zeros += static_cast<Index>(value == 0);
      positives += static_cast<Index>(value > 0);
      if (value > highest) {
        highest = value;
        atHighest = 0;
      }
      atHighest += static_cast<Index>(value == highest);
    }
  }

  Index negatives = 0, zeros = 0, positives = 0;
  double highest = 0;
  Index atHighest = 0;
};

// Flags and classes are often zero too, but have hardly any other values.
bool hasSeveralAmounts(const Matrix &values) {
  std::vector<double> distinct;
  for (const double value : values.reshaped()) {
    if (value > 0 && std::ranges::count(distinct, value) == 0) distinct.push_back(value);
    if (std::ssize(distinct) == kFewestAmounts) return true;
  }
  return false;
}

bool areOftenTied(Index ties, Index values) {
  return ties >= kFewestTies && static_cast<double>(ties) >= kLeastTiedShare * static_cast<double>(values);
}

bool crowdAbove(const std::vector<double> &values, double lowest) {
  const double low = quantile(values, 0.1), middle = quantile(values, 0.5), high = quantile(values, 0.9);
  return high - middle > 1.5 * (middle - low) && low - lowest < middle - low;
}

}  // namespace

std::vector<double> sampleOfValues(const Matrix &values, const Budget &budget) {
  std::vector<double> known;
  for (Index k = 0, stride = (values.size() / budget.valuesRanked) | 1; k < values.size(); k += stride)
    if (!std::isnan(values(k))) known.push_back(values(k));
  return known;
}

DataTraits traitsOf(const Matrix &values, const Budget &budget) {
  const SignCounts counts(values);
  DataTraits traits{.hasNegatives = counts.negatives > 0};
  const Index observed = counts.negatives + counts.zeros + counts.positives;
  traits.zeroShare = static_cast<double>(counts.zeros) / static_cast<double>(std::max<Index>(1, observed));
  traits.isIntermittent =
      areOftenTied(counts.zeros, observed) && kZerosAFault * counts.negatives < counts.zeros;
  traits.areAmounts = kZerosACode * counts.negatives <= counts.zeros && hasSeveralAmounts(values);
  if (counts.positives > 0 && counts.atHighest >= kFewestTies &&
      static_cast<double>(counts.atHighest) >= kLeastShareAtTop * static_cast<double>(counts.positives))
    traits.top = counts.highest;

  std::vector<double> known = sampleOfValues(values, budget);
  if (known.empty()) return traits;
  std::ranges::sort(known);
  const auto at = [&](double share) { return known[static_cast<size_t>(share * (std::ssize(known) - 1))]; };
  const double median = traits.median = at(0.5);
  const bool hasTail = at(0.9) - median > 1.5 * (median - at(0.1)) && at(0.9) > 1.5 * median;
  traits.isSkewed = hasTail && median > 0 && at(0.03) >= 0;  // faults may be negative
  const std::vector<double> wet(std::ranges::upper_bound(known, 0.0), known.end());
  if (!traits.isIntermittent || std::ssize(wet) < kFewestWet) return traits;
  traits.highestPlausible = kBeyondRecord * wet[wet.size() - std::max<size_t>(4, wet.size() / 1000)];
  traits.lowestPlausible = -quantile(wet, 0.5);
  return traits;
}

ValueBounds boundsOf(const Matrix &values, const Budget &budget) {
  const auto missing = values.array().isNaN();
  const auto oftenEqual = [&, observed = (!missing).count()](double end) {
    return areOftenTied((values.array() == end).count(), observed);
  };
  const double lowest = missing.select(kInfinity, values).minCoeff(),
               highest = missing.select(-kInfinity, values).maxCoeff();
  std::vector<double> known = sampleOfValues(values, budget);
  ValueBounds bounds;
  if (oftenEqual(lowest) || crowdAbove(known, lowest)) bounds.lowest = lowest;
  for (double &value : known) value = -value;
  if (oftenEqual(highest) || crowdAbove(known, -highest)) bounds.highest = highest;
  return bounds;
}

}  // namespace curvekrige
