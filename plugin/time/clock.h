// Dated slices on QGIS's Temporal Controller.
#pragma once

#include <QDateTime>

#include "curvekrige/core/types.h"

class QgsRasterLayer;
class QgsTemporalNavigationObject;

namespace curvekrige {

/// For a result of ours whose time was never set, as when a script has opened it, or it has lost its style.
void switchTimeOn(QgsRasterLayer &layer, const Vector &times);
/// The slice that holds this moment; the first or the last for a moment beyond them.
Index sliceAt(const Vector &times, const QDateTime &moment);
/// Sets the range and the step so that each frame is a slice, unless the controller is in use for these
/// dates.
void fitClock(QgsTemporalNavigationObject &clock, const Vector &times);
/// Gives uneven frames back after QGIS has taken them from the layers' whole spans, as on opening a project.
void restoreFrames(QgsTemporalNavigationObject &clock, const Vector &times);
/// Goes to that slice, refitting the controller if none of its frames shows it.
void moveClock(QgsTemporalNavigationObject &clock, const Vector &times, Index slice);

}  // namespace curvekrige
