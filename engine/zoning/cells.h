// The cells that zones are found in: how they are read, and their scores on a few principal components.
#pragma once

#include <cstdint>
#include <functional>

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// A stack of bands that is too large to hold. Cells are numbered line by line.
struct CellSource {
  struct Window {
    Index left = 0, top = 0, width = 0, height = 0;
  };
  /// Consecutive bands that count as much together as those of any other variable.
  struct Variable {
    Index bands = 1;
    bool isCurve = false;  ///< Its bands share one unit, and so one scale. Otherwise each has its own
    std::string name;      ///< For messages
  };

  Index columns = 0, rows = 0;
  std::vector<Variable> variables;
  std::vector<Window> windows;  ///< They cover each cell once
  /// A row per cell and a column per band, with NaN for no data. Several threads call it at once.
  std::function<Eigen::MatrixXf(const Window &)> read;
  Vector cellAreas;  ///< By row

  Index bands() const;
  Index cellOf(const Window &window, Index row) const {
    return (window.top + row / window.width) * columns + window.left + row % window.width;
  }
};

inline constexpr int kCellComponents = 8;
using CellScore = Eigen::Array<float, kCellComponents, 1>;

/// Every cell's scores, in whole steps so that they take two bytes each.
struct CellScores {
  Index columns = 0, rows = 0;
  Eigen::Array<std::int16_t, kCellComponents, Eigen::Dynamic> steps;  ///< Zero where it is not known
  std::vector<std::uint8_t> isKnown;
  Indices sample;        ///< Known cells whose gaps hide the least, drawn at random, in order
  Index incomplete = 0;  ///< The cells that have some values, but too few to be known

  /// By band: a value beyond these is ten times the range of the usual ones away from them, and is a spike.
  Eigen::ArrayXf lowestSound, highestSound;

  CellScore at(Index cell) const { return steps.col(cell).cast<float>(); }
};

/// Standardises the variables, and takes the components from a sample of the cells. A band's most extreme
/// values are pulled in first, so that a few spikes make no zone.
///
/// A cell with gaps gets the scores that its other bands imply: with the axes V, their variances L and the
/// variance s² that they leave in a band, those are (V_o' V_o + s² L^-1)^-1 V_o' x_o, where o marks the bands
/// that it has. It is known if that explains half of the scores' variance, and it has a value of each
/// variable. Each score is then divided by the share of its variance that is explained, or by a half if that
/// is more, so that a cloud does not draw its cells towards the middle zone.
///
/// Reads the source twice. Warns of a variable that is constant, or that seems to have a mark for gaps.
/// Throws InputError if too few cells have data, or if they are all equal.
CellScores scoreCells(const CellSource &source, Feedback &feedback);

}  // namespace curvekrige
