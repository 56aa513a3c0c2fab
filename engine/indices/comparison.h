// Normals, anomalies and trends of an index, taken in each realisation. So what a place's errors have in
// common from year to year stays in a normal, and cancels in an anomaly and in a trend.
//
// A trend is the slope of the least-squares line through a season's values in the baseline. The scatter about
// that line gives it the variance of support/trend.h, which is averaged over the realisations. The
// correlation r of n residuals is too low by about (2 + 4 r) / n, which is added first. A few years
// show a high r by chance, so it is then multiplied by n / (n + 5).
#pragma once

#include "curvekrige/indices/calculator.h"

namespace curvekrige {

struct ComparedDraws {
  IndexDraws draws;  ///< One for each of the plan's outputs
  /// Of trends, a column per season: the slope's variance from the scatter, and its degrees of freedom.
  Strip scatter, freedom;
};

/// A season needs values in `leastShare` of its years in the baseline.
ComparedDraws compareDraws(const IndexPlan &plan, IndexDraws byPeriod, double leastShare);

/// Over the draws that have a value.
struct DrawMoments {
  StripColumn count, mean, variance;

  static DrawMoments of(Strip draws);
};

}  // namespace curvekrige
