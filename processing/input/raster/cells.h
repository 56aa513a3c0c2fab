// Windows of one raster file at its own resolution.
#pragma once

#include <gdal_priv.h>

#include <QRect>
#include <memory>
#include <span>

#include "curvekrige/core/types.h"
#include "processing/input/raster/reference.h"

class QgsRasterDataProvider;

namespace curvekrige::input {

/// A file with a geotransform is read through GDAL as it lies, be it south-up or rotated. Other sources go
/// through QGIS. Bands count from 0, and an alpha band is none of them. Not thread-safe.
class RasterCells {
public:
  /// `source` is the reference's own, or one of its files.
  RasterCells(const RasterReference &reference, const QString &source);
  ~RasterCells();

  int bandCount() const { return static_cast<int>(mBands.size()); }
  /// GDAL's for them.
  std::vector<int> bandNumbers() const;
  /// Its CRS is found by crs(), which takes longer.
  const RasterGeometry &geometry() const { return mGeometry; }
  Crs crs() const;
  /// Null for what QGIS reads.
  GDALDataset *file() const { return mFile.get(); }

  /// A row per cell, line by line, and a column for each of `bands`: scaled, with kNoData for no-data and
  /// under a mask.
  Matrix read(const QRect &window, std::span<const int> bands);
  /// Of the blocks that the file stores.
  QSize blockSize() const;
  /// The cells of one band that GDAL holds in memory to read this window.
  Index cellsTouched(const QRect &window) const;
  /// Frees those.
  void release(std::span<const int> bands);

private:
  struct Band {
    int number = 0;  ///< GDAL's
    double noData = kNoData, scale = 1, offset = 0;
    std::vector<RasterReference::Range> ranges;
    GDALRasterBand *mask = nullptr;
  };

  void openFile(const RasterReference &reference, const QString &source);
  void openProvider(const RasterReference &reference, const QString &source);
  void readFile(const QRect &window, std::span<const int> bands, Matrix &cells);
  void readProvider(const QRect &window, std::span<const int> bands, Matrix &cells);

  QString mName;
  RasterGeometry mGeometry;
  std::vector<Band> mBands;
  GDALDatasetUniquePtr mFile;
  std::unique_ptr<QgsRasterDataProvider> mProvider;
};

}  // namespace curvekrige::input
