// Which kind of distribution suits the values.
#pragma once

#include "curvekrige/curves/traits.h"
#include "curvekrige/fitting/options.h"

namespace curvekrige {

/// The options' kind, with Auto turned into Rain where that suits. Throws InputError if the values or the
/// other options rule a stated kind out.
DistributionKind chooseDistribution(const Matrix &values, const FitOptions &options);
DistributionKind chooseDistribution(const Matrix &values, const DataTraits &traits,
                                    const FitOptions &options);
/// Whether negative values count as gaps: the few among amounts that are often zero, and new ones that a
/// fitted transform cannot take.
bool hasNegativeCodes(const DataTraits &traits, const FitOptions &options);
/// Says what Auto chose, and warns if the variable looks like a direction.
void logDistribution(const Sample &sample, const DataTraits &traits, const FitOptions &options,
                     DistributionKind chosen, Feedback &feedback);
/// Whether Auto leaves it open to skew the intervals: nothing is negative, and no transform or variogram is
/// given.
bool maySkew(const DataTraits &traits, const FitOptions &options);

}  // namespace curvekrige
