// Raster outputs other than one GeoTIFF. They are copied from a GeoTIFF once that is whole.
#pragma once

#include "processing/output/rasters/tiff.h"

namespace curvekrige {

/// GDAL's name for the output's format; "GTiff" for a folder. Refuses one that cannot hold the bands.
QString rasterDriver(const StagedOutput &output, const Grid &grid, const Bands &bands);
/// The files of a folder output, which sort by time.
QStringList sliceFileNames(const Grid &grid, const Bands &bands);

struct Conversion {
  GDALDataset &source;
  const StagedOutput &output;
  const Grid &grid;
  const Bands &bands;
  const Variable &variable;
  Feedback &feedback;

  void toFolder() const;
  void toNetCdf() const;
  void toFormat(const QString &driver) const;
};

}  // namespace curvekrige
