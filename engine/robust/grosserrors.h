// Finds stations and single values that grossly contradict their neighbours (contradiction.h). They are
// suspects, on which a model gives the verdict (fitting/suspects.h).
//
// Everything rests on medians, so faults do not hide each other, and no variogram is needed. After a median
// polish and a robust regression on the covariates, three things are compared with the median of the
// neighbours':
//
// - a station's level;
// - its shape, by the median size of its anomalies' differences;
// - each anomaly, which must also lie far outside all of the neighbours'. Without three of those, a value
//   must leap from the station's own on both sides, by many times the records' swing.
//
// A single value is a suspect too if it lies far beyond the whole network's, and is none if other stations
// show it to be possible (possible.h). In a plume (hotspots.h), a real place looks like a wrong unit, so the
// same holds for a station.
//
// Skewed amounts are compared by their logarithms. Where many are zero, as in daily rain, one gauge may well
// have the only storm. So only a station's total counts, and a value many times the record's extremes.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/curves/traits.h"
#include "curvekrige/kriging/observationerrors.h"

namespace curvekrige {

/// Fewer cannot show what is usual.
inline constexpr Index kFewestStationsForRobust = 8;

struct GrossErrors {
  Indices stations;          ///< Increasing
  std::vector<Cell> values;  ///< At the other stations
  /// Values that contradict their neighbours, but that other stations show to be possible.
  std::vector<Cell> unusual;

  /// Takes out the stations and values that are among the `cleared`.
  void remove(const GrossErrors &cleared);
};

/// `values` is stations by times, with kNoData at gaps. `covariates` has a column for each. `errors` are the
/// variances of the stations' measurements, and may be empty.
GrossErrors findGrossErrors(const Points &stations, const Matrix &values, const Matrix &covariates,
                            const Vector &errors, const DataTraits &traits, const Feedback &feedback);

}  // namespace curvekrige
