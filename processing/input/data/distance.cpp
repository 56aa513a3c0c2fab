#include "processing/input/data/distance.h"

#include <qgsellipsoidutils.h>
#include <qgsunittypes.h>

#include "processing/common/compat.h"

namespace curvekrige {

Space spaceOf(const Matrix &xy, const QgsCoordinateReferenceSystem &crs, Distance distance) {
  if (!crs.isGeographic() || distance == Distance::Planar) return Space::planar(xy);
  const auto ellipsoid = QgsEllipsoidUtils::ellipsoidParameters(crs.ellipsoidAcronym());
  if (!ellipsoid.valid) return Space::geographic(xy);
  return Space::geographic(xy, ellipsoid.semiMajor, 1 - ellipsoid.semiMinor / ellipsoid.semiMajor,
                           crs.toWkt(compat::kGdalWkt).contains("UNIT[\"grad") ? 0.9 : 1);
}

QString distanceUnit(const Space &space, const QgsCoordinateReferenceSystem &crs) {
  if (space.isGeographic()) return "m";
  return crs.isValid() ? QgsUnitTypes::toAbbreviatedString(crs.mapUnits()) : QString();
}

}  // namespace curvekrige
