// The distribution of a prediction's error in standard errors, as a Calibration has it. It runs straight
// between the calibrated quantiles, and beyond the outermost it has normal tails.
#pragma once

#include "curvekrige/model/model.h"

namespace curvekrige {

class ErrorShape {
public:
  explicit ErrorShape(const Calibration &calibration);

  double quantile(double probability) const;
  /// The probability of an error below this one.
  double cumulative(double error) const;
  /// The quantile at a standard normal score.
  double atScore(double score) const;
  /// The root mean square of the errors.
  double deviation() const;

private:
  const Calibration &mCalibration;
  std::vector<double> mErrors, mLevels;                // both increasing
  double mLowerTail = 1, mUpperTail = 1, mMedian = 0;  // each tail's deviation about the median
};

}  // namespace curvekrige
