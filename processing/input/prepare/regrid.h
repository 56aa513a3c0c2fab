// A common axis for stations that were each sampled at times of their own.
#pragma once

#include "processing/input/layout/observations.h"

namespace curvekrige::input {

/// Whether the union of the times, which are sorted, would be mostly gaps within the stations' own ranges.
bool isRagged(const Readings &observations, Index stations);

/// The largest round step up to `limit`.
double roundStep(double limit, const TimeAxis &axis);

/// The times that regrid() would give, which it logs as the default slices; none if it would change nothing.
std::vector<double> evenSlices(Readings observations, Feedback &feedback);

/// Interpolates linearly onto evenly spaced times, within each station's own range. A long break in a dated
/// series stays a gap.
Readings regrid(Readings observations, Feedback &feedback);

}  // namespace curvekrige::input
