// The dimensions, coordinates and attributes of a raster in NetCDF or Zarr, as CF has them.
#pragma once

#include "processing/output/rasters/tiff.h"

namespace curvekrige {

/// The sizes of the dimensions before y and x: none for one named band, and two for realisations.
std::vector<int> bandDimensions(const Bands &bands);

/// Returns the values, or null if GDAL failed. Zarr gets no bounds, which would stop GDAL from opening it as
/// one raster.
std::shared_ptr<GDALMDArray> defineArray(GDALGroup &root, const Grid &grid, const Bands &bands,
                                         const Variable &variable, const Location &output, bool isZarr,
                                         const CPLStringList &storage);

}  // namespace curvekrige
