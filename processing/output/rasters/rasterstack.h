// The files of one RasterSpec.
#pragma once

#include <mutex>

#include "processing/output/rasters/tiff.h"
#include "processing/output/styles/qml.h"

namespace curvekrige {

/// Blocks stream into one GeoTIFF: an output itself where one is a GeoTIFF, or else a working file.
class RasterStack {
public:
  /// Refuses formats that cannot hold the bands.
  RasterStack(const Grid &grid, RasterSpec spec, Feedback &feedback);

  /// Zero if no output is asked for.
  int bands() const { return mTargets.empty() ? 0 : bandCount(mSpec.bands); }
  /// A folder for each copy of the bands that will be on disk.
  QStringList places() const;
  bool isConverted() const { return mTargets.size() > (mDirect ? 1U : 0U); }

  void open(int blockSide, const QString &variogram);
  /// Takes a tile's values into the colour scale. Any thread may call this and writeBlocks().
  void observe(const Eigen::MatrixXf &values);
  /// Widens the colour scale to the other's, if both specs ask for that.
  void shareScale(const RasterStack &other);
  void writeBlocks(QPoint block, float *cells) { mFile->writeBlocks(block.x(), block.y(), cells); }
  /// Closes the GeoTIFF, copies it to the other outputs, and styles them all.
  void finish(Feedback &feedback);

private:
  struct Target {
    StagedOutput *output;
    QString driver;
  };

  QString tiffPath() const;

  const Grid &mGrid;
  RasterSpec mSpec;
  std::vector<Target> mTargets;
  QJsonObject mProvenance;
  StagedOutput *mDirect = nullptr;
  std::unique_ptr<TiffWriter> mFile;
  std::mutex mMutex;
  std::vector<ValueRange> mRanges;  ///< One for slices, or else one per band
};

}  // namespace curvekrige
