// A coarse grid over a raster of elevation, and the filters that landforms are made of.
#pragma once

#include <QSize>

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige::input {

/// Values in blocks of a raster's cells, with kNoData where there are none. Distances are in metres.
struct GroundGrid {
  Eigen::ArrayXXf values;  ///< Columns by rows
  QSize block{1, 1};       ///< In cells
  Vector widths;           ///< Of a block, in each row: they differ in a raster of degrees
  double height = 1;       ///< Of a block

  enum class Pooling { Mean, Lowest };
  /// With its blocks joined until they are nearly `size` across.
  GroundGrid coarsened(double size, Pooling pooling) const;
  /// By a Gaussian of deviation `sigma`, over the blocks that have a value. That gives one to their
  /// neighbours.
  GroundGrid smoothed(double sigma, const Feedback &feedback) const;
  GroundGrid lowestWithin(double radius, const Feedback &feedback) const;
  /// The distance to the nearest block whose value is above zero; infinite if there is none.
  GroundGrid distances() const;

  struct Reading {
    double value = 0;
    double across = 0, down = 0;  ///< Its change per metre along the rows and the columns
  };
  /// By cubic B-splines, whose slope and curvature are continuous, so no block shows in a map. The place is
  /// in cells from the centre of the first. Beyond the edges the grid is level.
  Reading at(double column, double row) const;
};

}  // namespace curvekrige::input
