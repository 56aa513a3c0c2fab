// A window of a series, laid out for maps.
#pragma once

#include <QTemporaryFile>

#include "processing/input/raster/series.h"

namespace curvekrige::input {

/// Files hold a series slice by slice, and a tile of a map needs a few cells of every slice. So the window is
/// read once, and kept with each cell's slices together: in memory while it is small, else in a temporary
/// file.
class Cube {
public:
  Cube(RasterSeries &series, const QRect &window, const BandWeights &weights, Feedback &feedback);

  const QRect &window() const { return mWindow; }
  /// As RasterSeries::pool() gives it, for a part of the window. Thread-safe.
  Matrix read(const QRect &part) const;

private:
  /// Some rows of the window at some slices.
  struct Piece {
    QRect rows;
    Index firstSlice = 0, slices = 0;
    qint64 offset = 0;  ///< In the file, in values
  };

  QRect mWindow;
  Index mSlices;
  std::vector<Piece> mPieces;
  Matrix mWhole;  ///< If there is one piece
  mutable QTemporaryFile mFile;
  mutable std::mutex mMutex;
};

}  // namespace curvekrige::input
