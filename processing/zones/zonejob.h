// The job of zones.
#pragma once

#include "curvekrige/zoning/zoning.h"
#include "processing/common/log.h"
#include "processing/input/raster/reference.h"
#include "processing/output/files/destination.h"
#include "processing/output/grid/options.h"

namespace curvekrige {

struct ZoneOptions {
  std::vector<RasterReference> rasters;
  GridOptions grid;  ///< Only its mask and its transform context are read
  ZoningOptions zoning;
  Destination raster, polygons, prototypes, report;
};

/// Returns the number of zones.
int zoneRasters(const ZoneOptions &options, Log &feedback);

}  // namespace curvekrige
