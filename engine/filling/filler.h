// Learns how a record's gaps are best filled, fills them, and says how well. The model is in filling.h.
#pragma once

#include "curvekrige/curves/timevariogram.h"
#include "curvekrige/curves/traits.h"
#include "curvekrige/filling/filling.h"
#include "curvekrige/filling/withholding.h"

namespace curvekrige {

/// What is unknown of the filled values. The matrices are stations by times, and zero where a value was
/// observed.
struct FillErrors {
  Matrix own;           ///< The variance that is independent between stations
  Matrix shared;        ///< The variance that nearby stations have in common
  Indices unsupported;  ///< The times whose values are mostly guesses
};

/// Immutable and thread-safe. Results follow any change of the values' scale and origin.
class GapFiller {
public:
  /// `values` is stations by times, with kNoData at gaps. A station without values takes no part, and its row
  /// stays kNoData. `errors` are the variances of the stations' measurements, and may be empty, like the
  /// `covariates`, which have a column for each.
  ///
  /// Sets `fillErrors` if given: the model's variances, scaled to match the errors on values that are
  /// withheld in gaps like the real ones (withholding.h), and widened where few stations saw a time
  /// (support.h).
  GapFiller(const Points &stations, const Vector &times, const Matrix &values, const Vector &errors,
            const Matrix &covariates, const ValueBounds &bounds, const Feedback &feedback,
            const Budget &budget, FillErrors *fillErrors = nullptr);

  const Matrix &filled() const { return mFilled; }
  /// The same as if these stations did not exist.
  Matrix fillWithout(const Indices &stations, const Feedback &feedback) const;

  /// Of a long record: the filler of a sample of its times, from which this one has its model. Else null.
  const GapFiller *pilot() const { return mPilot.get(); }
  /// Times by stations, with kNoData at gaps.
  const Matrix &standardised() const { return mObserved; }
  const AnomalyCovariance &covariance() const { return mModel.covariance; }
  const StationLayout &layout() const { return mLayout; }
  const Budget &budget() const { return *mModel.budget; }
  /// Of the anomalies at one time, in the values' units.
  Variogram variogram() const { return mModel.covariance.variogram.scaled(mScale * mScale); }

private:
  /// Not yet fitted.
  GapFiller(const GapFiller &whole, const Indices &times);

  Filling run(const FillModel &model, Matrix observed, const Feedback &feedback) const;
  Matrix valuesOf(const Filling &filling) const;
  std::vector<WithheldValue> trials(const Feedback &feedback) const;

  Matrix mFilled;
  double mCentre = 0, mScale = 1;
  double mLowest, mHighest;  // the bounds of the model, free of rounding
  double mGain = 1;          // of the filled values' height above the lowest
  StationLayout mLayout;
  Matrix mObserved;  // times by stations, standardised
  FillModel mModel;
  std::shared_ptr<GapFiller> mPilot;
};

}  // namespace curvekrige
