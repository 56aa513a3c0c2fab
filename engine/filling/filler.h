// Fills a record's gaps, and says how well. The model is in spacetime.h, and its forms in forms.h.
#pragma once

#include "curvekrige/filling/forms.h"

namespace curvekrige {

/// What is unknown of the filled values. The matrices are stations by times, and zero where a value was
/// observed.
struct FillErrors {
  Matrix own;           ///< The variance that is independent between stations
  Matrix shared;        ///< The variance that nearby stations have in common
  Indices unsupported;  ///< The times whose values are mostly guesses
};

/// Immutable and thread-safe. Results follow any change of the values' scale and origin, and of the stations'
/// order.
class GapFiller {
public:
  using Mask = Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic>;

  /// `values` is stations by times, with kNoData at gaps. A station without values takes no part, and its row
  /// stays kNoData. `errors` are the variances of the stations' measurements, and may be empty, like the
  /// `covariates`, which have a column for each.
  ///
  /// Sets `fillErrors` if given: the model's variances, calibrated on withheld values (calibration.h), and
  /// widened where few stations saw a time (support.h). Reports to `progress`, if given, how far it is.
  GapFiller(const Points &stations, const Vector &times, Matrix values, const Vector &errors,
            const Matrix &covariates, const ValueBounds &bounds, const Feedback &feedback,
            const Budget &budget, FillErrors *fillErrors = nullptr, Feedback *progress = nullptr);

  const Matrix &filled() const { return mFilled; }
  /// Times by stations.
  const Mask &gaps() const { return mGaps; }
  /// The others' gaps, as if these stations had no values. Of a long record, only the pilot can do that.
  Matrix fillWithout(const Indices &stations, const Feedback &feedback) const;
  /// Of a long record: the filler of a sample of its times, under the same model. Else null.
  const GapFiller *pilot() const { return mPilot.get(); }

  const FillForm &form() const { return mChosen->form; }
  const FillCalibration &intervals() const { return mChosen->calibration; }
  const StationLayout &layout() const { return mLayout; }
  /// Of the anomalies at one time, in the values' units.
  const AnomalyCovariance &covariance() const { return mCovariance; }
  const Budget &budget() const { return mBudget; }

private:
  GapFiller(const GapFiller &whole, const Indices &times, const Feedback &feedback);

  /// The values as they were given.
  Matrix withGaps() const;
  /// Corrects the variances in a `column` of the filling.
  void calibrate(Index column);
  /// From corrected variances and the `ratios` that they were found under.
  FillVariances inUnits(FillVariances variances, const Vector &ratios) const;
  /// If the values are like rain, corrects the filling's ratios and the fills as in totals.h.
  void keepTotals(const Feedback &feedback);
  /// Puts the values of the station in a `column` of the filling into its row of `filled`. `lost` is the
  /// column of its nearest neighbour that the completion lacks, if any.
  void takeGaps(const Completion &completion, Index column, Matrix &filled, Index lost = -1) const;

  const Budget &mBudget;
  StationLayout mLayout;
  AnomalyCovariance mCovariance;
  Matrix mFilled;
  Mask mGaps;
  Indices mOrder;  // the station in each column of the filling
  std::optional<ChosenFilling> mChosen;
  FillVariances mVariances;  // the filling's, where its scale needs them
  std::shared_ptr<const GapFiller> mPilot;
};

}  // namespace curvekrige
