// Which kind of distribution suits the values.
#pragma once

#include "curvekrige/fitting/options.h"

namespace curvekrige {

/// The options' kind, with Auto turned into Rain where that suits. Throws InputError if the values or the
/// other options rule a stated kind out.
DistributionKind chooseDistribution(const Matrix &values, const FitOptions &options);
/// Says what Auto chose, and warns if the variable looks like a direction.
void logDistribution(const Sample &sample, const FitOptions &options, DistributionKind chosen,
                     Feedback &feedback);
/// Where Auto has chosen rain: makes stray negative values gaps, and a top at which the values pile up the
/// maximum. Says so.
void settleRain(Sample &sample, FitOptions &options, Feedback &feedback);
/// Whether Auto leaves it open to skew the intervals: nothing is negative, and no transform or variogram is
/// given.
bool maySkew(const Matrix &values, const FitOptions &options);

}  // namespace curvekrige
