// A gap-filled record at any slices, with its standard errors and a mark on what was filled.
#pragma once

#include "curvekrige/curves/basis.h"
#include "curvekrige/filling/intervals.h"
#include "processing/input/data/sites.h"

namespace curvekrige {

/// Adds as gaps the steps that a regular record skips at every station, and returns their number.
Index addSkippedSteps(CurveLayer &layer);

class FilledCurves {
public:
  /// `curves` are the record's, smoothed or not. All arguments must outlive this.
  FilledCurves(const CurveLayer &layer, const RecordWithIntervals &record, const Curves &curves,
               const Vector &slices);

  static QStringList names() { return {"value", "sd", "filled"}; }
  /// Those three for a run of stations. `sd` is how far an observation there would be from the value: the
  /// filling's error, and what smoothing takes away. `filled` is 1 where the value rests on a gap.
  std::vector<Matrix> series(Index first, Index count) const;
  /// The same, and then the ends of the interval: `lower` and `upper`.
  std::vector<Matrix> seriesWithInterval(Index first, Index count, double confidence) const;

private:
  const CurveLayer &mLayer;
  const RecordWithIntervals &mRecord;
  const Curves &mCurves;
  const Vector &mSlices;
  Vector mWrapped;                        // by whole periods, to lie among the times
  Eigen::RowVectorXd mHoles, mSmoothing;  // variances by slice
};

}  // namespace curvekrige
