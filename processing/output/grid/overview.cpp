#include "processing/output/grid/overview.h"

#include <qgsgeometry.h>

#include "processing/output/grid/extent.h"
#include "processing/output/grid/mask.h"

namespace curvekrige {

Overview::Overview(Grid grid, int side) : mGrid(std::move(grid)) {
  const QgsRectangle extent = extentOf(mGrid);
  const double factor = std::min(1.0, 1.0 * side / std::max(mGrid.columns, mGrid.rows));
  mGrid.columns = std::max(2, qRound(factor * mGrid.columns));
  mGrid.rows = std::max(2, qRound(factor * mGrid.rows));
  mGrid.cellWidth = extent.width() / mGrid.columns;
  mGrid.cellHeight = extent.height() / mGrid.rows;
  mGrid.part = QRect(0, 0, mGrid.columns, mGrid.rows);
  const CellMask mask(mGrid);
  for (int cell = 0; cell < mGrid.columns * mGrid.rows; ++cell)
    if (mask.contains(cell % mGrid.columns, cell / mGrid.columns)) mCells.push_back(cell);
  mXy = cellCentres(mGrid, mCells);
}

Plot Overview::map(const Vector &values, const ColourScale &scale) const {
  Matrix cells = Matrix::Constant(mGrid.rows, mGrid.columns, kNoData);
  for (Index i = 0; i < values.size(); ++i)
    cells(mCells[i] / mGrid.columns, mCells[i] % mGrid.columns) = values[i];
  Plot plot = Plot::map(mGrid.crs.isGeographic());
  plot.resize(520, 440).heatMap(Vector::LinSpaced(mGrid.columns, mGrid.x(0), mGrid.x(mGrid.columns - 1)),
                                Vector::LinSpaced(mGrid.rows, mGrid.y(0), mGrid.y(mGrid.rows - 1)), cells,
                                scale);
  if (mGrid.mask.isNull()) return plot;
  const QgsGeometry visible = mGrid.mask.toQgis().intersection(QgsGeometry::fromRect(extentOf(mGrid)));
  return plot.outline(ringsOf(visible.simplify(mGrid.cellWidth / 8)), {.width = 1});
}

void Overview::mark(Plot &plot, const Matrix &xy, const Markers &markers) const {
  if (xy.rows() == 0) return;
  const Matrix moved = mGrid.place(xy);
  plot.points(moved.col(0), moved.col(1), markers);
}

}  // namespace curvekrige
