// Opens the files of a raster through GDAL, with the habits of NetCDF seen to.
#pragma once

#include <gdal_priv.h>

#include "processing/input/raster/reference.h"

namespace curvekrige::input {

/// Of a file with several variables, the one that `source` names after |variable=, or else the only grid.
/// Refuses what cannot be opened, and several grids.
GDALDatasetUniquePtr openRaster(const QString &source);

/// The file's own. With no CRS, axes in degrees east and north mean longitude and latitude.
Crs crsOf(GDALDataset &file);

/// Mends what GDAL makes of a NetCDF variable whose rows are longitudes, as IMERG's are. Refuses axes whose
/// steps are too uneven for a geotransform.
void checkAxes(GDALDataset &file, const QString &name, std::array<double, 6> &transform);

/// The numbers of the bands that hold values: all but an alpha band, and in GRIB those of the variable that
/// `source` names. Refuses a GRIB file that leaves several variables or levels.
std::vector<int> valueBands(GDALDataset &file, const QString &source);

QString metadataItem(GDALMajorObject &object, const QString &key);

}  // namespace curvekrige::input
