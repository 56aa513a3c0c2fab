// Opens the files of a raster through GDAL, with the habits of NetCDF seen to.
#pragma once

#include <gdal_priv.h>

#include "processing/input/raster/reference.h"

namespace curvekrige::input {

/// One source for each file that the reference stands for: many for a folder, a pattern or an archive.
QStringList rasterFiles(const QString &source);

/// Of a file with several variables, the one that `source` names after |variable=, or else the only grid.
/// Refuses what cannot be opened, and several grids.
GDALDatasetUniquePtr openRaster(const QString &source);

/// The file's own. With no CRS, axes in degrees east and north mean longitude and latitude.
QgsCoordinateReferenceSystem crsOf(GDALDataset &file);

QString metadataItem(GDALMajorObject &object, const QString &key);

}  // namespace curvekrige::input
