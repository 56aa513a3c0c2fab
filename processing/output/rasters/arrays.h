// Rasters as chunked arrays with CF's coordinates: NetCDF-4 and Zarr.
#pragma once

#include "processing/output/rasters/provenance.h"
#include "processing/output/rasters/tiff.h"

namespace curvekrige {

/// `driver` is netCDF or Zarr. A chunk is one block of some bands. `output` must outlive the writer.
std::unique_ptr<BlockWriter> arrayWriter(const QString &driver, const StagedOutput &output, const Grid &grid,
                                         const RasterSpec &spec, const Provenance &provenance, int blockSide);

}  // namespace curvekrige
