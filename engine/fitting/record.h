// From one variable's values as given to a complete record with the error of each value.
#pragma once

#include "curvekrige/fitting/options.h"

namespace curvekrige {

class GapFiller;
struct FillErrors;

struct PreparedRecord {
  /// Transformed and without gaps. A faulty station's row, which has no weight, is its neighbours'
  /// prediction.
  Matrix values;
  ObservationErrors errors;
  std::shared_ptr<const GapFiller> filler;  ///< Null if nothing was filled
};

/// Transforms the values and their errors, sets gross errors aside if `robust`, and fills the gaps. Logs all
/// that, by name.
PreparedRecord prepareRecord(const Sample &sample, const Points &stations, const Covariates &covariates,
                             const Transform &transform, bool robust, Feedback &feedback);

/// The variances of the sample's errors on the transformed scale, by the delta method at each station's mean.
Vector errorVariances(const Sample &sample, const Transform &transform);

/// The filler of a model's transformed values, given as observed; null if there is nothing to fill.
std::shared_ptr<const GapFiller> fillerFor(const Points &stations, const Covariates &covariates,
                                           const Vector &times, Matrix values,
                                           const ObservationErrors &errors, const Feedback &feedback,
                                           FillErrors *fillErrors = nullptr);

}  // namespace curvekrige
