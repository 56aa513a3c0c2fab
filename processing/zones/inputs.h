// The rasters that zones are found in, read on the cells of the first.
#pragma once

#include <mutex>

#include "curvekrige/zoning/cells.h"
#include "processing/input/raster/rastersampler.h"
#include "processing/output/grid/mask.h"

namespace curvekrige {

struct ZoneVariable {
  Variable variable;  ///< It always has a name
  Slices slices;      ///< Its bands' times, or else their numbers
  Indices bands;      ///< Among all of the source, in the order of those
};

class ZoneInputs {
public:
  ZoneInputs(const std::vector<RasterReference> &rasters, const GridOptions &options, Feedback &feedback);

  /// Its cells are those of the first raster as it is stored. This must outlive it.
  const CellSource &source() const { return mSource; }
  const RasterGeometry &geometry() const { return mRasters[0].geometry(); }
  const std::vector<ZoneVariable> &variables() const { return mVariables; }
  /// The same cells north-up, for the outputs.
  const Grid &grid() const { return mGrid; }
  /// From a cell of the grid to the source's, or back.
  Index flipped(Index cell) const;
  /// Of the cells' areas; empty if it is not known.
  QString areaUnit() const;

private:
  void describeVariables(Feedback &feedback);
  void layOutWindows();
  void measureCells();
  Matrix centresOf(const CellSource::Window &window) const;
  Eigen::MatrixXf read(const CellSource::Window &window);

  std::vector<RasterSampler> mRasters;
  Grid mGrid;
  CellMask mMask;
  const Feedback &mFeedback;
  std::vector<ZoneVariable> mVariables;
  CellSource mSource;
  std::mutex mMutex;
  std::vector<std::vector<RasterSampler>> mIdle;  // a set of handles for each thread that has read
};

}  // namespace curvekrige
