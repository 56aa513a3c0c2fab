// Tiled GeoTIFF files, written a block at a time and past GDAL's block cache.
#pragma once

#include <mutex>

#include "processing/output/files/gdal.h"
#include "processing/output/files/staging.h"
#include "processing/output/rasters/rasters.h"

namespace curvekrige {

int bandCount(const Bands &bands);
QString bandName(const Bands &bands, int band);
inline bool areRealisations(const Bands &bands) {
  const auto *groups = std::get_if<SliceGroups>(&bands);
  return groups && groups->areRealisations;
}
/// Names and dates the dataset's bands as those from `first` on.
void describeBands(GDALDataset &dataset, const Bands &bands, int first);
void describeVariable(GDALDataset &dataset, const Variable &variable);
/// Gives the dataset the place of the grid's part.
void georeference(GDALDataset &dataset, const Grid &grid);

/// A file that takes a square block of all its bands at a time.
class BlockWriter {
public:
  virtual ~BlockWriter() = default;
  /// `cells` holds the block of each band in turn. Any thread may call this.
  virtual void writeBlocks(int blockColumn, int blockRow, float *cells) = 0;
  virtual void close() = 0;
};

class TiffWriter final : public BlockWriter {
public:
  /// Holds `count` of the bands from `first` on, in square blocks. Failures are reported as `output`'s.
  TiffWriter(const StagedOutput &output, const QString &path, const Grid &grid, const Bands &bands, int first,
             int count, int blockSide, const Storage &storage);
  ~TiffWriter() override;

  GDALDataset &dataset() { return *mFile; }
  void writeBlocks(int blockColumn, int blockRow, float *cells) override;
  void close() override;

private:
  const StagedOutput &mOutput;
  int mBlockSide;
  Dataset mFile;
  std::mutex mMutex;
};

}  // namespace curvekrige
