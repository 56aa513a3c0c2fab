// The bands of one raster file, or of many in a row.
#pragma once

#include <QMap>
#include <mutex>

#include "processing/input/raster/cells.h"
#include "processing/input/raster/timematch.h"

namespace curvekrige::input {

/// The most values that a step of reading holds: 32 MB.
inline constexpr Index kValuesAStep = 1 << 22;

class RasterSeries {
public:
  /// Refuses files whose grids differ, or that tell no times.
  explicit RasterSeries(RasterReference reference);

  const RasterReference &reference() const { return mReference; }
  const RasterGeometry &geometry() const { return mGeometry; }
  QSize blockSize() const { return mBlockSize; }
  Index bandCount() const { return mFirstBands.back(); }
  const std::optional<BandTimes> &times() const { return mTimes; }
  /// Of the values of a raster of classes, where the file names them.
  const QMap<double, QString> &classNames() const { return mClassNames; }
  bool hasPalette() const { return mHasPalette; }
  /// Whether its columns go once round the globe.
  bool isGlobal() const;

  /// A row per slice, and a column for each cell of the windows in turn: the weighted mean of the slice's
  /// bands that have data there. A global raster's windows may go past its sides. Reads each band once.
  /// Thread-safe.
  Matrix pool(std::span<const QRect> windows, std::span<const std::vector<BandShare>> slices,
              const Feedback &feedback);
  /// Every band in a window inside the raster: a row per cell, line by line. Thread-safe.
  void readBands(const QRect &window, Eigen::Ref<Eigen::MatrixXf> values, const Feedback &feedback);
  /// Frees the cells of the first band that GDAL keeps in memory. Thread-safe.
  void release();

private:
  void addFile(const QString &source, std::vector<std::optional<BandTimes>> &times);
  void joinTimes(const std::vector<std::optional<BandTimes>> &times);
  /// Finds bands that grow through each day and start again after midnight, or that only ever grow.
  void findRunningTotals();
  void openFile(Index file);
  Matrix read(const QRect &window, std::span<const int> bands);

  RasterReference mReference;
  RasterGeometry mGeometry;
  QSize mBlockSize;
  QStringList mFiles;
  Indices mFirstBands{0};  ///< Of each file, and one past the last
  std::optional<BandTimes> mTimes;
  QMap<double, QString> mClassNames;
  bool mHasPalette = false;
  std::mutex mMutex;
  std::unique_ptr<RasterCells> mOpen;  ///< One file at a time
  Index mOpenFile = -1;
};

}  // namespace curvekrige::input
