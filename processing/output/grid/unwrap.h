// Moves polygons to another CRS, in one piece across 180°.
#pragma once

#include <qgscoordinatetransform.h>
#include <qgsgeometry.h>

namespace curvekrige {

/// Straight edges bend as they should. From a plane to degrees, longitudes go on past 180, and a ring around
/// a pole is closed along it. Throws QgsCsException.
QgsGeometry moved(const QgsGeometry &polygons, const QgsCoordinateTransform &transform);

}  // namespace curvekrige
