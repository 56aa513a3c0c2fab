// The formats of raster outputs, and those that are copied from a GeoTIFF once that is whole.
#pragma once

#include "processing/output/rasters/tiff.h"

namespace curvekrige {

/// GDAL's name for the output's format; that of its files for a folder. Refuses one that cannot hold the
/// bands.
QString rasterDriver(const StagedOutput &output, const Grid &grid, const Bands &bands);
/// Refuses CREATION_OPTIONS with which a small file of that format loses its values.
void tryCreationOptions(const QString &driver, const StagedOutput &output, const Grid &grid, int bands);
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
  void toFormat(const QString &driver) const;
  void copy(GDALDataset &from, const QString &driver, const QString &path, Feedback &progress) const;
};

}  // namespace curvekrige
