// The band that a raster layer draws.
#pragma once

#include "processing/input/data/sites.h"

class QgsRasterLayer;

namespace curvekrige {

/// From 1; 0 unless the layer is drawn from a single band.
int shownBand(const QgsRasterLayer &layer);
/// Keeps the layer's colours. One drawn from several bands first gets the ramp that results have.
void showBand(QgsRasterLayer &layer, int band);

}  // namespace curvekrige
