// The periods for which dated bands are shown.
#pragma once

#include <qgsrange.h>

#include "curvekrige/core/types.h"

class QgsRasterLayerTemporalProperties;

namespace curvekrige {

/// A dated slice lasts until the next. The last one is as long as the one before it, in months where that
/// was.
QgsDateTimeRange slicePeriod(const Vector &times, Index i);
/// Switches time on for a raster that holds `count` of the slices from `first` on.
void dateBands(QgsRasterLayerTemporalProperties &properties, const Vector &times, Index first, Index count);

}  // namespace curvekrige
