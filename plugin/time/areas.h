// The slice that a layer of areas draws.
#pragma once

#include "processing/output/styles/areastyle.h"

namespace curvekrige {

/// From 0.
Index shownSlice(const QgsVectorLayer &layer);
/// Keeps the layer's classes. Does nothing if the user has chosen another kind of renderer.
void showSlice(QgsVectorLayer &layer, Index slice);

}  // namespace curvekrige
