// Gives each cell the nearest of some centres, without speckle.
//
// A cell first takes the centre that is nearest to the mean of the square of cells around it. Along the
// border of two zones, such means lie between them and may suit a third. So a label holds only where a
// smaller square agrees with it, and those labels grow back into the rest.
//
// The borders then move, a cell at a time, to lower
//
//   sum over cells of min(|x_i - m_i|² / (2 s²) - that of the nearest centre, 8)
//     + 1.5 × the pairs of neighbours in different zones,
//
// where x_i is the cell's own scores, m_i its zone's centre, and s² the variance within zones. Each cell has
// eight neighbours, so none stands alone, however odd it is, while a line of cells that clearly differ stays.
#pragma once

#include "curvekrige/zoning/cells.h"

namespace curvekrige {

/// By cell: its zone from 1, or 0 for none.
using CellLabels = std::vector<std::uint8_t>;

/// `centres` has a row each. `variance` is s².
CellLabels labelCells(const CellScores &cells, const Matrix &centres, Index radius, double variance,
                      Feedback &feedback);

}  // namespace curvekrige
