// From a filling's values and variances to the record's own scale, corrected by what withheld values show.
//
// The two parts of the variance get the factors that make the withheld errors likeliest, and so do the
// edges and the depths of gaps, since no model is equally right about an hour and a season. On the scale of
// roots, a normal y of the mean m and the variance v stands for the height max(y, 0)² above the bound. With z
// = m / sqrt(v), that has the mean (m² + v) Phi(z) + m sqrt(v) phi(z), and about the variance 4 m² v + 2 v².
// Holding fills to a bound raises their total, which a gain on their height takes back.
//
// What is left depends on the size of the fill. So the withheld values are put in a few overlapping classes
// by it, and each has a factor on the standard error and the quantiles of its standardised errors. Where a
// class has few values, those lean on all classes together, and these on the normal law.
//
// The values of one gap err alike, so a few long gaps tell the variance only roughly. With q for each gap's
// sum of squared standardised errors, they count as n = (sum of q)² / sum of q², and the variance grows by 2
// / n, as that of Student's t with n + 2 degrees of freedom does.
#pragma once

#include "curvekrige/curves/traits.h"

namespace curvekrige {

/// The scale on which a record is filled: standardised, perhaps after taking roots.
class FillScale {
public:
  /// With `roots`, of the distance from the lower bound or, if there is none, from the upper.
  FillScale(const Matrix &values, const ValueBounds &bounds, bool roots);

  Matrix of(Matrix values) const;
  /// The same, after each height above the bound is divided by its ratio. There is one for each column.
  Matrix of(Matrix values, const Vector &ratios) const;
  /// The mean in the record's units, within the bounds, and its variance over the one given.
  std::pair<double, double> back(double mean, double variance) const;
  /// The record's variance for a variance of 1 on this scale, at its usual values.
  double unitVariance() const { return back(0, 0).second; }
  const ValueBounds &bounds() const { return mBounds; }
  /// The bound that heights count from, or an infinity.
  double origin() const { return mSign > 0 ? mBounds.lowest : mBounds.highest; }
  bool hasRoots() const { return mHasRoots; }
  bool isConstant() const { return mIsConstant; }

private:
  /// Takes the roots, if any.
  void bend(Eigen::Ref<Vector> values) const;

  ValueBounds mBounds;
  bool mHasRoots, mIsConstant = false;
  double mSign, mCentre = 0, mDeviation = 1;
};

/// A value with the two parts of its variance.
struct Fill {
  double value, own, shared;
  double ratio = 1;  ///< Of its station, where it is on the FillScale
};

struct WithheldValue {
  Index gap;               ///< The number of the one that it lies in
  double observed, depth;  ///< The latter as in depthsInGaps()
  Fill fill;               ///< On the FillScale
  Index trial, station, time;
};

class FillCalibration {
public:
  FillCalibration(const FillScale &scale, const std::vector<WithheldValue> &values);

  const FillScale &scale() const { return mScale; }
  /// With the factors on its variances.
  Fill corrected(const Fill &onScale, double depth) const;
  /// A corrected fill, in the record's units.
  Fill inUnits(const Fill &onScale) const;
  Fill inUnits(const WithheldValue &value) const { return inUnits(corrected(value.fill, value.depth)); }
  /// Of the true value, given such a fill and its standard error. It keeps within the bounds.
  double quantile(double probability, double value, double sd) const;
  /// The lower and upper ends of the central interval, widened where needed to hold the value itself.
  std::pair<Matrix, Matrix> interval(double confidence, const Matrix &values, const Matrix &sd) const;

private:
  /// A class's number, and between two the fraction of the way.
  double classOf(double value) const;
  void fitFactors(const std::vector<WithheldValue> &values);
  void fitGain(const std::vector<WithheldValue> &values);
  void fitClasses(const std::vector<WithheldValue> &values);

  FillScale mScale;
  double mOwn = 1, mShared = 1, mEdge = 1, mDeep = 1, mGain = 1;
  Vector mCentres{{0}}, mVariances{{1}};  // by class
  Matrix mQuantiles;                      // by evenly spaced normal scores, and by class
};

}  // namespace curvekrige
