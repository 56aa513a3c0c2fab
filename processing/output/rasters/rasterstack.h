// The files of one RasterSpec.
#pragma once

#include <mutex>

#include "processing/output/rasters/tiff.h"
#include "processing/output/styles/qml.h"

namespace curvekrige {

/// Blocks stream into NetCDF, Zarr and one GeoTIFF. Other outputs are copied from that, or else from a
/// working file.
class RasterStack {
public:
  /// Refuses formats that cannot hold the bands.
  RasterStack(const Grid &grid, RasterSpec spec, Feedback &feedback);

  /// Zero if no output is asked for.
  int bands() const { return mTargets.empty() ? 0 : bandCount(mSpec.bands); }
  /// A folder for each copy of the bands that will be on disk.
  QStringList places() const;
  bool isConverted() const { return !std::ranges::all_of(mTargets, &Target::streams); }

  void open(int blockSide, const QString &variogram);
  /// Rounds a tile's values to the precision, and takes them into the colour scale. Any thread may call this
  /// and writeBlocks().
  void settle(Eigen::MatrixXf &values);
  /// Widens the colour scale to the other's, if both specs ask for that.
  void shareScale(const RasterStack &other);
  /// Of the cells so far, which the colour scale spans.
  ValueRange range() const { return mRanges.empty() ? ValueRange() : mRanges.front(); }
  void writeBlocks(QPoint block, float *cells);
  /// Closes the files, copies the GeoTIFF to the other outputs, and styles them all. A `style` that is not
  /// empty replaces the spec's in a single file.
  void finish(const QByteArray &style, Feedback &feedback);

private:
  struct Target {
    StagedOutput *output;
    QString driver;
    bool streams = false;
  };

  QString tiffPath() const;

  const Grid &mGrid;
  RasterSpec mSpec;
  std::vector<Target> mTargets;
  QJsonObject mProvenance;
  StagedOutput *mDirect = nullptr;
  std::vector<std::unique_ptr<BlockWriter>> mFiles;
  std::mutex mMutex;
  std::vector<ValueRange> mRanges;  ///< One for slices or realisations, or else one per group or band
};

}  // namespace curvekrige
