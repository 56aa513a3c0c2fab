// What kind of values a record holds. It is decided once, and screening, gap filling and the choice of the
// distribution are told.
#pragma once

#include "curvekrige/core/budget.h"
#include "curvekrige/core/monotony.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

struct DataTraits {
  bool hasNegatives = false;
  double zeroShare = 0;  ///< Of the observed values
  double median = 0;
  bool isOftenZero = false;  ///< And seldom negative
  /// Like rain: often zero, and neither a plume nor percentages that pile up at 100. Such values are
  /// screened by their totals, and mapped as rain if they are amounts.
  bool isIntermittent = false;
  /// The positive values have several sizes, unlike flags, and any negative ones are few enough to be codes.
  bool areAmounts = false;
  bool isSkewed = false;  ///< Mostly positive and hardly ever negative, with a long upper tail
  /// For intermittent amounts, the range beyond which a value cannot be weather.
  double lowestPlausible = -kInfinity, highestPlausible = kInfinity;
  bool spansOrders = false;  ///< The middle 95% of the positive values span a factor of 1,000
  /// So do the stations' means of those, as only concentrations do. No step from one station to the next
  /// higher counts as more than tenfold.
  bool placesSpanOrders = false;
  bool hasCleanPlaces = false;  ///< The zeros belong to some stations, and not to some times as dry days do
  Monotony monotony = Monotony::None;  ///< Zeros at the start of rising curves are no dry days either
};

/// `values` is stations by times, as given, with kNoData at gaps.
DataTraits traitsOf(const Matrix &values, const Budget &budget = usualBudget());

/// The ends of the values' range that they pile up against, as rain does against zero. Fills keep within
/// them.
struct ValueBounds {
  double lowest = -kInfinity, highest = kInfinity;
};

/// An end is a bound if the values crowd towards it, or equal it as often as rain equals zero. One faulty
/// value beyond a bound would hide it, so these are read off the screened values.
ValueBounds boundsOf(const Matrix &values, const Budget &budget = usualBudget());

/// Those that predictions keep within too: an extreme at which many values sit exactly, as cloud cover does
/// at 100%, or a natural limit of 0, 1 or 100 that many come close to and none passes. Values that have
/// such a top and are never negative are shares, which end at 0 too.
ValueBounds limitsOf(const Matrix &values);

/// The observed values of an evenly spread sample of about the budget's size, or else all of them.
std::vector<double> sampleOfValues(const Matrix &values, const Budget &budget);

}  // namespace curvekrige
