#include "processing/output/grid/mask.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>
#include <qgsfeatureiterator.h>

#include <algorithm>

#include "processing/input/data/reproject.h"
#include "processing/output/grid/extent.h"
#include "processing/output/grid/unwrap.h"

namespace curvekrige {

Geometry readMask(const std::optional<MaskSource> &source, const Crs &crs, const Feedback &feedback) {
  if (!source) return {};
  const input::FeatureSnapshot &layer = source->polygons;
  const QgsCoordinateTransform transform(layer.crs.toQgis(), crs.toQgis(), source->transformContext.toQgis());
  const bool moves = crs.isValid() && layer.crs.isValid() && crs != layer.crs;
  QVector<QgsGeometry> polygons;
  QgsFeature feature;
  for (auto features = layer.features(); features.nextFeature(feature);) {
    feedback.throwIfCancelled();
    QgsGeometry geometry = feature.geometry();
    if (geometry.isEmpty() || geometry.constGet()->dimension() != 2) continue;
    geometry.convertToStraightSegment();
    if (moves) {
      try {
        geometry = moved(geometry, transform);
      } catch (const QgsCsException &) {
        refuse(tr("MASK reaches beyond where the output's CRS is defined. Clip it, or set TARGET_CRS."));
      }
    }
    polygons << geometry;
  }
  const QgsGeometry mask = unitedPolygons(polygons);
  if (mask.isEmpty()) refuse(tr("MASK holds no polygon. Choose a polygon layer, or check its selection."));
  return mask;
}

CellMask::CellMask(const Grid &grid) : mFirstRow(grid.part.top()) {
  if (grid.mask.isNull()) return;
  mCrossings.resize(grid.part.height());
  const auto firstAtOrAfter = [](double position, int low, int high) {
    return static_cast<int>(std::clamp<double>(std::ceil(position - 0.5), low, high));
  };
  const auto rowOf = [&](const QgsPointXY &point) {
    return firstAtOrAfter((grid.top - point.y()) / grid.cellHeight, mFirstRow, grid.part.bottom() + 1);
  };
  for (const QgsGeometry &part : grid.mask.toQgis().asGeometryCollection()) {
    for (const QgsPolylineXY &ring : part.asPolygon()) {
      for (int i = 1; i < ring.size(); ++i) {
        const QgsPointXY &a = ring[i - 1], &b = ring[i];
        for (int row = std::min(rowOf(a), rowOf(b)), end = std::max(rowOf(a), rowOf(b)); row < end; ++row) {
          const double x = a.x() + (grid.y(row) - a.y()) / (b.y() - a.y()) * (b.x() - a.x());
          mCrossings[row - mFirstRow].push_back(
              firstAtOrAfter((x - grid.left) / grid.cellWidth, 0, grid.columns));
        }
      }
    }
  }
  for (std::vector<int> &row : mCrossings) std::sort(row.begin(), row.end());
}

bool CellMask::contains(int column, int row) const {
  if (mCrossings.empty()) return true;
  const std::vector<int> &crossings = mCrossings[row - mFirstRow];
  return (std::upper_bound(crossings.begin(), crossings.end(), column) - crossings.begin()) % 2 == 1;
}

Matrix cellCentres(const Grid &grid, Indices &cells) {
  Matrix xy(std::ssize(cells), 2);
  for (Index i = 0; i < xy.rows(); ++i)
    xy.row(i) << grid.x(cells[i] % grid.columns), grid.y(cells[i] / grid.columns);
  for (Index i = 0; i < xy.rows() && !grid.turn.isIdentity(); ++i)
    grid.turn.map(xy(i, 0), xy(i, 1), &xy(i, 0), &xy(i, 1));
  xy = reproject(xy, grid.crs, grid.stationCrs, grid.transformContext);
  const double northmost = grid.stationCrs.isGeographic() ? 90 : kInfinity;
  Index kept = 0;
  for (Index i = 0; i < xy.rows(); ++i) {
    if (!std::isfinite(xy(i, 0) + xy(i, 1)) || std::abs(xy(i, 1)) > northmost) continue;
    xy.row(kept) = xy.row(i);
    cells[kept++] = cells[i];
  }
  cells.resize(kept);
  xy.conservativeResize(kept, 2);
  return xy;
}

Matrix latticeOf(const Grid &grid) {
  constexpr Index kSteps = 64;
  Indices cells;
  for (Index i = 0; i <= kSteps; ++i)
    for (Index j = 0; j <= kSteps; ++j)
      cells.push_back((grid.part.top() + i * (grid.part.height() - 1) / kSteps) * grid.columns +
                      j * (grid.columns - 1) / kSteps);
  return cellCentres(grid, cells);
}

Matrix sampleCells(const Grid &grid, Index count, const Feedback &feedback) {
  const double stride =
      std::sqrt(maskedArea(grid) / (grid.cellWidth * grid.cellHeight) / static_cast<double>(count));
  const auto spread = [&](int length, int i, int taken) {
    return static_cast<int>((i + 0.5) * length / taken);
  };
  const auto take = [&](int length) {
    return std::max(1, static_cast<int>(std::lround(length / std::max(1.0, stride))));
  };
  Grid whole = grid;
  whole.part = QRect(0, 0, grid.columns, grid.rows);
  const CellMask mask(whole);
  Indices cells;
  for (int i = 0, rows = take(grid.rows); i < rows; ++i) {
    feedback.throwIfCancelled();
    for (int j = 0, columns = take(grid.columns); j < columns; ++j) {
      const int column = spread(grid.columns, j, columns), row = spread(grid.rows, i, rows);
      if (mask.contains(column, row)) cells.push_back(Index{row} * grid.columns + column);
    }
  }
  return cellCentres(grid, cells);
}

}  // namespace curvekrige
