#include "processing/input/data/distance.h"

#include <qgscoordinatereferencesystem.h>
#include <qgsellipsoidutils.h>
#include <qgsunittypes.h>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/common/text.h"
#include "processing/input/data/reproject.h"

namespace curvekrige {

Space spaceOf(const Matrix &xy, const Crs &crs, Distance distance) {
  if (!crs.isGeographic() || distance == Distance::Planar) return Space::planar(xy);
  const auto ellipsoid = QgsEllipsoidUtils::ellipsoidParameters(crs.toQgis().ellipsoidAcronym());
  if (!ellipsoid.valid) return Space::geographic(xy);
  return Space::geographic(xy, ellipsoid.semiMajor, 1 - ellipsoid.semiMinor / ellipsoid.semiMajor,
                           crs.toWkt().contains("UNIT[\"grad") ? 0.9 : 1);
}

Space spaceOf(const Sites &sites, Distance distance) {
  Space space = spaceOf(sites.xy, sites.crs, distance);
  space.waters = sites.waters;
  return space;
}

QString distanceUnit(const Space &space, const Crs &crs) {
  if (space.isGeographic()) return "m";
  return crs.isValid() ? QgsUnitTypes::toAbbreviatedString(crs.toQgis().mapUnits()) : QString();
}

void warnOfScale(const Matrix &xy, const Crs &crs, Feedback &feedback) {
  constexpr double kStep = 100, kTolerance = 1.1;
  constexpr Index kStationsTried = 50;
  if (!crs.isValid() || crs.isGeographic()) return;
  const Crs degrees = Crs::fromCode("EPSG:4326");
  const double metres = kStep * crs.metresPerUnit();
  const Matrix some = selectRows(xy, sampleIndices(xy.rows(), kStationsTried)),
               here = reproject(some, crs, degrees, {});
  if (!here.allFinite() || here.rows() == 0) return;
  const Space globe = spaceOf(here, degrees, Distance::Auto);
  double least = kInfinity, most = 0;
  for (const Eigen::RowVector2d &step : {Eigen::RowVector2d(kStep, 0), Eigen::RowVector2d(0, kStep)}) {
    const Matrix there = reproject(some.rowwise() + step, crs, degrees, {});
    if (!there.allFinite()) return;
    const Eigen::ArrayXd scales = metres / (globe.embed(there) - globe.embed(here)).rowwise().norm().array();
    least = std::min(least, scales.minCoeff());
    most = std::max(most, scales.maxCoeff());
  }
  if (most < kTolerance && least > 1 / kTolerance) return;
  logWarning(feedback, tr("Distances in %1 are not true metres here: at the stations they are %2 to %3 times "
                          "those on the ground. "
                          "Reproject the stations to longitude and latitude, or to a local CRS.")
                           .arg(crs.userFriendlyIdentifier(), QString::number(least, 'f', 2),
                                QString::number(most, 'f', 2)));
}

}  // namespace curvekrige
