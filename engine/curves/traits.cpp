#include "curvekrige/curves/traits.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/gappy.h"

namespace curvekrige {
namespace {

// Round choices. With fewer zeros, a normal law that is held at zero does as well as rain's.
constexpr double kLeastTiedShare = 0.05;
constexpr Index kFewestTies = 5, kFewestAmounts = 3;
constexpr Index kZerosAFault = 4, kZerosACode = 50;  // for each negative value, which may be either
constexpr double kLeastShareAtLimit = 0.01, kNearLimit = 0.005;  // of the values, and of their range
constexpr double kWideRatio = 1000, kWidestStep = 10, kLeastShareOfPlaces = 2.0 / 3;
constexpr Index kFewestTimesOfPlaces = 4;  // in fewer, one storm makes the places differ as much
constexpr Index kFewestWet = 100;
constexpr double kBeyondRecord = 25;  // times the level that one wet value in a thousand reaches

struct SignCounts {
  explicit SignCounts(const Matrix &values) {
    for (const double value : values.reshaped()) {
      negatives += static_cast<Index>(value < 0);
      zeros += static_cast<Index>(value == 0);
      positives += static_cast<Index>(value > 0);
    }
  }

  Index negatives = 0, zeros = 0, positives = 0;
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

bool spanOrders(const std::vector<double> &positive) {
  return !positive.empty() && quantile(positive, 0.975) >= kWideRatio * quantile(positive, 0.025);
}

// A station in a wrong unit adds only one step.
bool placesSpanOrders(const Matrix &values) {
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(values.rows()), counts = sums;
  for (const auto &slice : values.colwise()) {
    sums += slice.array().unaryExpr([](double value) { return std::max(0.0, value); });  // 0 for kNoData
    counts += (slice.array() > 0).cast<double>();
  }
  const Vector all = sums / counts;
  std::vector<double> means;
  std::ranges::copy_if(all, std::back_inserter(means), [](double mean) { return mean > 0; });
  std::ranges::sort(means);
  double span = 1;
  for (size_t k = 1; k < means.size(); ++k) span *= std::min(kWidestStep, means[k] / means[k - 1]);
  return span >= kWideRatio;
}

// By the share of the variance of being zero that lies between the stations.
bool zerosBelongToPlaces(const Matrix &values, double zeroShare) {
  const Eigen::ArrayXd counts = countsByRow(values);
  Eigen::ArrayXd zeros = Eigen::ArrayXd::Zero(values.rows());
  for (const auto &slice : values.colwise()) zeros += (slice.array() == 0).cast<double>();
  const double within =
      (zeros * (counts - zeros) / (counts - 1).max(1)).sum() / (counts > 1).select(counts, 0).sum();
  return within < (1 - kLeastShareOfPlaces) * zeroShare * (1 - zeroShare);
}

// As percentages do at 100. A few saturated readings neither make such a pile nor hide it.
bool pileUpAtTop(const std::vector<double> &positive) {
  if (positive.empty()) return false;
  const auto ties = std::ranges::equal_range(positive, positive[(positive.size() - 1) * 99 / 100]);
  return areOftenTied(std::ssize(ties), std::ssize(positive));
}

// One step a station could be the end of a dry spell, so it takes two.
Monotony monotonyOf(const Matrix &values) {
  Index rises = 0, falls = 0;
  for (Index i = 0; i < values.rows() && (rises == 0 || falls == 0); ++i) {
    for (double before = kNoData; const double value : values.row(i)) {
      rises += static_cast<Index>(value > before);
      falls += static_cast<Index>(value < before);
      if (!std::isnan(value)) before = value;
    }
  }
  if (std::min(rises, falls) > 0 || rises + falls < 2 * values.rows()) return Monotony::None;
  return rises > 0 ? Monotony::Rising : Monotony::Falling;
}

// The limit at one end of the values, which `sign` turns into their top.
double limitOf(const Matrix &values, double sign, double range, std::initializer_list<double> natural) {
  double top = -kInfinity, next = -kInfinity;
  Index observed = 0;
  for (const double value : values.reshaped()) {
    observed += static_cast<Index>(!std::isnan(value));
    if (sign * value > top)
      next = std::exchange(top, sign * value);
    else if (sign * value < top)
      next = std::max(next, sign * value);
  }
  const auto countFrom = [&](double level) { return (sign * values.array() >= level).count(); };
  const auto areMany = [&](Index count) {
    return count >= kFewestTies &&
           static_cast<double>(count) >= kLeastShareAtLimit * static_cast<double>(observed);
  };
  // Rounded values are tied at their extreme too, but less often than one step short of it.
  if (const Index ties = countFrom(top); areMany(ties) && 2 * ties > countFrom(next))
    return sign * top + 0.0;  // not -0
  for (const double limit : natural)
    if (top <= sign * limit && areMany(countFrom(sign * limit - kNearLimit * range))) return limit;
  return sign * kInfinity;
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
  std::vector<double> known = sampleOfValues(values, budget);
  std::ranges::sort(known);
  const std::vector<double> wet(std::ranges::upper_bound(known, 0.0), known.end());
  const bool isNeverNegative = kZerosACode * counts.negatives <= observed,
             showsPlaces = isNeverNegative && values.cols() >= kFewestTimesOfPlaces;
  traits.isOftenZero = areOftenTied(counts.zeros, observed) && kZerosAFault * counts.negatives < counts.zeros;
  traits.spansOrders = isNeverNegative && spanOrders(wet);
  traits.placesSpanOrders = showsPlaces && placesSpanOrders(values);
  traits.hasCleanPlaces = showsPlaces && traits.isOftenZero && zerosBelongToPlaces(values, traits.zeroShare);
  traits.monotony = monotonyOf(values);
  traits.areAmounts = kZerosACode * counts.negatives <= counts.zeros && hasSeveralAmounts(values);
  const bool hasTop = pileUpAtTop(wet);
  traits.isIntermittent = traits.isOftenZero && !traits.placesSpanOrders && !traits.hasCleanPlaces &&
                          traits.monotony == Monotony::None && !(traits.areAmounts && hasTop);
  if (known.empty()) return traits;
  const auto at = [&](double share) { return known[static_cast<size_t>(share * (std::ssize(known) - 1))]; };
  const double median = traits.median = at(0.5);
  const bool hasTail = !hasTop && at(0.9) - median > 1.5 * (median - at(0.1)) && at(0.9) > 1.5 * median;
  traits.isSkewed = hasTail && median > 0 && at(0.03) >= 0;  // faults may be negative
  if (!traits.isIntermittent || std::ssize(wet) < kFewestWet) return traits;
  traits.highestPlausible = kBeyondRecord * wet[wet.size() - std::max<size_t>(4, wet.size() / 1000)];
  traits.lowestPlausible = -quantile(wet, 0.5);
  return traits;
}

ValueBounds limitsOf(const Matrix &values) {
  const Tally tally = tallyOf(values);
  const double range = tally.highest - tally.lowest;
  if (!(range > 0)) return {};
  ValueBounds limits{limitOf(values, -1, range, {0}), limitOf(values, 1, range, {1, 100})};
  if (std::isfinite(limits.highest) && tally.lowest >= 0) limits.lowest = std::max(0.0, limits.lowest);
  return limits;
}

ValueBounds boundsOf(const Matrix &values, const Budget &budget) {
  const Tally tally = tallyOf(values);
  const auto oftenEqual = [&](double end) {
    return areOftenTied((values.array() == end).count(), tally.count);
  };
  const double lowest = tally.lowest, highest = tally.highest;
  std::vector<double> known = sampleOfValues(values, budget);
  ValueBounds bounds;
  if (oftenEqual(lowest) || crowdAbove(known, lowest)) bounds.lowest = lowest;
  for (double &value : known) value = -value;
  if (oftenEqual(highest) || crowdAbove(known, -highest)) bounds.highest = highest;
  return bounds;
}

}  // namespace curvekrige
