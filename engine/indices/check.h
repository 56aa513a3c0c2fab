// Checks an index at held-out stations, and finds the factor that makes its intervals hold.
//
// A station's index is taken of the slices that it observed, in its record and in the realisations alike, so
// gaps bias neither. With m the draws' median, q their 5% or 95% quantile on the side of the observed value
// y, that value needs the factor (y - m) / (q - m). The factor is the one that nine in ten need at most,
// raised to the power n / (n + 8) for n stations. Each station is scored with a factor that was found without
// it.
#pragma once

#include "curvekrige/indices/sampler.h"
#include "curvekrige/indices/summary.h"
#include "curvekrige/support/heldouterrors.h"
#include "curvekrige/validation/scores.h"

namespace curvekrige {

struct IndexCheck {
  /// Stations by outputs, with kNoData where nothing is compared.
  Matrix observed, values, lower, upper;
  Matrix ofMeanCurve;  ///< What the index of the predicted mean curve would be
  std::vector<Scores> stations;
  Scores pooled;
  Index scoredStations = 0;
  double biasError = kNoData;   ///< The standard error of the pooled bias, from the stations' differences
  double standardisedBias = 0;  ///< The bias over the mean standard error
  double factor = 1;
  bool isOfWholePeriods = true;  ///< False if too few stations have most of a period
};

struct IndexChecker {
  const IndexPlan &plan;
  const IndexCalculator &calculator;
  const IndexSampler &sampler;
  const IndexRange &range;

  /// The errors are multiplied by the root of `allowance`, as in fitting/crossvalidation.h.
  IndexCheck check(const HeldOutErrors &heldOut, double confidence, double allowance,
                   Feedback &feedback) const;
};

}  // namespace curvekrige
