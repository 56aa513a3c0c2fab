// The parameters that say how distances are measured.
#pragma once

#include "processing/parameters/common.h"
#include "processing/prediction/observations/waters.h"

namespace curvekrige {

inline constexpr Choice<Distance> kDistance(
    "DISTANCE", QT_TR_NOOP("Distances"),
    QT_TR_NOOP(
        "Auto measures straight lines, in metres in a geographic CRS. Planar always takes the CRS's units "
        "as they are, even degrees. Within keeps the paths inside MASK, as through a bay."),
    {{"auto", Distance::Auto}, {"planar", Distance::Planar}, {"within", Distance::Within}});
/// For an algorithm that knows no barriers.
inline constexpr Choice<Distance> kStraightDistance(
    kDistance.name, kDistance.label,
    QT_TR_NOOP(
        "Auto measures metres in a geographic CRS. Planar always takes the CRS's units as they are, even "
        "degrees."),
    {{"auto", Distance::Auto}, {"planar", Distance::Planar}});
inline constexpr PolygonsOrLines kBarriers(
    "BARRIERS", QT_TR_NOOP("Barriers"),
    QT_TR_NOOP(
        "Polygons or lines that distances go round, such as land or a fault. Places inside the polygons "
        "have no data."));

/// DISTANCE and BARRIERS. The algorithm must declare MASK too.
void declareDistances(Declaration &declaration);
DistanceOptions readDistances(const Arguments &arguments);

}  // namespace curvekrige
