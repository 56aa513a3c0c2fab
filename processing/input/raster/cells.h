// Windows of a raster at its own resolution.
#pragma once

#include <qgsrectangle.h>

#include <QRect>
#include <memory>

#include "curvekrige/core/types.h"

class GDALDataset;
class QgsRasterDataProvider;
class QgsRasterLayer;

namespace curvekrige::input {

/// Upright files are read through GDAL, all bands at once. Rotated ones and other sources go through QGIS.
/// Not thread-safe.
class RasterCells {
public:
  explicit RasterCells(const QgsRasterLayer &layer);

  int bandCount() const { return static_cast<int>(mBands.size()); }
  QSize size() const { return mSize; }
  QgsRectangle extent() const { return mExtent; }

  /// A row per cell, line by line, and a column per band: scaled, with kNoData for no-data.
  Matrix read(const QRect &window);

private:
  struct Band {
    double noData = kNoData, scale = 1, offset = 0;
  };

  void readFile(const QRect &window, Matrix &cells);
  void readProvider(const QRect &window, Matrix &cells);

  QString mName;
  QSize mSize;
  QgsRectangle mExtent;
  std::vector<Band> mBands;
  std::shared_ptr<GDALDataset> mFile;
  std::shared_ptr<QgsRasterDataProvider> mProvider;
};

}  // namespace curvekrige::input
