// The times that a raster's bands stand for.
#pragma once

#include <optional>

#include "processing/input/data/sites.h"

class QgsRasterLayer;

namespace curvekrige::input {

/// From each band's TIME, else a NetCDF axis, else the bands' names. Nothing unless they tell increasing
/// times.
std::optional<Slices> bandTimes(const QgsRasterLayer &layer);

}  // namespace curvekrige::input
