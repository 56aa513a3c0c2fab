// Filling gaps from a station's neighbours and its own record together.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// Returns `values` (stations by times) with every kNoData replaced, and logs how many there were.
///
/// A missing value is the neighbours' kriged value at that time plus the station's own departure from them.
/// That departure is learnt where the station has data: a level, a slope on the neighbours, the shapes that
/// departures take across the network, and a short memory that bridges brief gaps. A time at which no station
/// has data is interpolated. Every station needs at least one value.
Matrix fillGaps(const Points &stations, const Vector &times, const Matrix &values, Feedback &feedback);

/// The rows of `values`, known at `nodes` but for their gaps, at `times`: each row by itself, straight across
/// its gaps. A row with no value stays kNoData.
Matrix bridgeGaps(const Matrix &values, const Vector &nodes, const Vector &times);

}  // namespace curvekrige
