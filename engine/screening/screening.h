// Finds curves that are odd in the network, or at odds with their neighbours. See docs/outliers.md.
//
// boxplot.h and disagreement.h give the statistics. A run of one value is stuck from 0.5 plus three times the
// upper quartile of the stations' longest runs, in the network or nearby if that is more. The fence of 1.5 is
// Tukey's, as in Sun and Genton. The threshold of 4 and that factor of three are round choices, whose hits
// and false alarms docs/outliers.md measures.
//
// Supported: part of curvekrige.h.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/screening/boxplot.h"

namespace curvekrige {

/// The deeper half of so many is three curves, the fewest that the boxplot takes for an envelope.
inline constexpr Index kFewestStationsToScreen = 5;

struct ScreeningData {
  Points stations;  ///< Several may share a place
  Vector times;
  Matrix values;  ///< Stations by times; kNoData marks a gap
  Matrix drift;   ///< Covariates such as elevation, a column each; may be empty
};

struct ScreeningOptions {
  double fence = 1.5;    ///< In widths of the boxplot's central region
  double threshold = 4;  ///< In robust standard deviations of the cross-validation errors
};

/// How a curve differs from its neighbours' prediction of it.
struct Fault {
  enum class Kind {
    None,
    Stuck,   ///< At `amount`, from `first` to `last`
    Unit,    ///< It is about `factor` times the prediction, plus `amount`
    Scale,   ///< It is about `factor` times the prediction, which no usual change of unit gives
    Offset,  ///< By `amount`
    Spike,   ///< Of `amount`, at `first`
    Shape,   ///< By `amount`, as a root mean square
  };

  Kind kind = Kind::None;
  double amount = 0, factor = 1;
  Index first = 0, last = 0;  ///< Positions among the times
};

struct Verdict {
  /// Each test's statistic over its limit, so that above 1 is odd. The first two are against the network.
  double level = 0, shape = 0, neighbours = 0, stuck = 0;
  double z = kNoData;  ///< The root mean square of the standardised cross-validation errors
  Fault fault;

  double score() const { return std::max({level, shape, neighbours, stuck}); }
  bool isFlagged() const { return score() > 1; }
};

struct Screening {
  Boxplot levels;
  Boxplot shapes;    ///< Of the curves less their own level
  Matrix predicted;  ///< Each curve from the other stations that have no fault; empty if they are too few
  std::vector<Verdict> verdicts;
};

/// Deterministic. Throws InputError for too few stations, or limits that are not above 0.
Screening screenCurves(ScreeningData data, const ScreeningOptions &options, Feedback &feedback);

}  // namespace curvekrige
