// GDAL's options for each format, from what the user has said about storage.
#pragma once

#include "processing/output/files/gdal.h"
#include "processing/output/files/staging.h"
#include "processing/output/grid/storage.h"

namespace curvekrige {

/// For a file of this driver, or for an array of netCDF or Zarr.
CPLStringList creationOptions(const QString &driver, const Storage &storage);

/// Refuses an option that the format lacks.
void checkCreationOptions(const QString &driver, const Storage &storage, const StagedOutput &output);

/// Whether a GeoTIFF can be written block by block, as it can unless its layout is given.
bool streamsTiff(const Storage &storage);

}  // namespace curvekrige
