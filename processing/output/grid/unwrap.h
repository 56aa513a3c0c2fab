// Moves polygons to another CRS or another turn of the globe, in one piece across 180°.
#pragma once

#include <qgscoordinatetransform.h>
#include <qgsgeometry.h>

#include <QTransform>

namespace curvekrige {

/// Straight edges bend as they should. From a plane to degrees, longitudes go on past 180, and a ring around
/// a pole is closed along it. A single line may stand for the polygons. Throws QgsCsException.
QgsGeometry moved(const QgsGeometry &polygons, const QgsCoordinateTransform &transform);

QgsGeometry transformed(QgsGeometry geometry, const QTransform &transform);
/// Leaves out the lines and points at which polygons only touch.
QgsGeometry polygonsOf(const QgsGeometry &geometry);
/// All that any of the polygons covers, as a valid shape. Parts of one that overlap are united too, where
/// making it valid as a whole would leave a hole.
QgsGeometry unitedPolygons(const QVector<QgsGeometry> &polygons);
/// Moves the parts of polygons that lie west or east of the turn about `centre` into it.
QgsGeometry withinTurn(const QgsGeometry &geometry, double centre);

}  // namespace curvekrige
