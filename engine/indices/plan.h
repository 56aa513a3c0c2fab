// What an index is, and the calendar on which it is taken.
//
// A curve's slices first get their running window. They may then be pooled into days. The slices or days that
// result are the steps, and each period's index is taken of its steps. Periods may then be compared.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

struct IndexDefinition {
  enum class Kind { Mean, Sum, Minimum, Maximum, Count, Degrees, Spell, First, Last };
  enum class Pooling { None, Mean, Sum, Minimum, Maximum };

  Kind kind = Kind::Mean;
  bool isBelow = false;  ///< Of the kinds that have a limit. Above and below are strict
  double limit = 0;
  Index window = 1;  ///< It ends with the slice that gets its value
  bool sumsWindow = false;
  Pooling pooling = Pooling::None;

  bool hasLimit() const { return kind >= Kind::Count; }
  bool isTiming() const { return kind == Kind::First || kind == Kind::Last; }
  /// Whether its mean is the index of the mean curve.
  bool isLinear() const { return kind <= Kind::Sum && pooling <= Pooling::Sum; }
};

/// Slices that are pooled into one step.
struct Pool {
  Index first = 0, count = 0;
  Index fewest = 1;  ///< That must have a value
};

struct IndexPeriod {
  Index first = 0;   ///< Its first step
  Vector weights;    ///< What that and each later one counts for: 1, or a length of time or depth
  Vector positions;  ///< What First and Last give for them

  // For comparisons
  Index season = -1;  ///< Periods that recur each year share one. It is -1 for one that is incomplete
  double year = 0;
  bool isInBaseline = false;
};

enum class Comparison { None, Normal, Difference, Percent, Trend };

struct IndexPlan {
  IndexDefinition definition;
  Vector slices;
  Vector cycles;  ///< The lengths of the year and of the day, in the slices' units, where they are known
  std::vector<char> sliceFollows,
      stepFollows;          ///< 0 after a hole in the record, which no window or spell spans
  std::vector<Pool> pools;  ///< Empty unless slices are pooled
  std::vector<IndexPeriod> periods;
  Comparison comparison = Comparison::None;
  Index seasons = 0;

  bool isBySeason() const { return comparison == Comparison::Normal || comparison == Comparison::Trend; }
  /// How many values a place gets.
  Index outputs() const { return isBySeason() ? seasons : std::ssize(periods); }
};

}  // namespace curvekrige
