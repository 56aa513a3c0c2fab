#include "processing/output/grid/extent.h"

#include <qgsgeometry.h>

#include <algorithm>
#include <cmath>

namespace curvekrige {

QgsRectangle extentOf(const Grid &grid) {
  return QgsRectangle(grid.left, grid.top - grid.rows * grid.cellHeight,
                      grid.left + grid.columns * grid.cellWidth, grid.top);
}

double maskedArea(const Grid &grid) {
  const QgsRectangle extent = extentOf(grid);
  return grid.mask.isNull() ? extent.area()
                            : grid.mask.toQgis().intersection(QgsGeometry::fromRect(extent)).area();
}

QgsRectangle surround(std::vector<QgsRectangle> boxes, bool isGeographic) {
  std::sort(boxes.begin(), boxes.end(),
            [](const auto &a, const auto &b) { return a.xMinimum() < b.xMinimum(); });
  const double west = boxes.front().xMinimum();
  double east = west, south = boxes.front().yMinimum(), north = south, gapStart = west, gapEnd = west;
  for (const QgsRectangle &box : boxes) {
    if (box.xMinimum() - east > gapEnd - gapStart) {
      gapStart = east;
      gapEnd = box.xMinimum();
    }
    east = std::max(east, box.xMaximum());
    south = std::min(south, box.yMinimum());
    north = std::max(north, box.yMaximum());
  }
  constexpr double kWorthwhile = 90;  // a worldwide network keeps the usual map
  if (!isGeographic || gapEnd - gapStart < 360 - (east - west) + kWorthwhile)
    return QgsRectangle(west, south, east, north);
  const double turn = gapEnd > 180 ? -360 : 0;  // longitudes from 0 to 360, about Greenwich
  return QgsRectangle(gapEnd + turn, south, gapStart + 360 + turn, north);
}

double roundCellSize(const QgsRectangle &extent) {
  const double ideal = std::max(extent.width(), extent.height()) / 500;
  const double power = std::pow(10, std::floor(std::log10(ideal)));
  return std::min({power, 2 * power, 2.5 * power, 5 * power, 10 * power}, [&](double a, double b) {
    return std::abs(std::log(a / ideal)) < std::abs(std::log(b / ideal));
  });
}

QgsRectangle withMargin(const QgsRectangle &box) {
  const double side = std::max(box.width(), box.height()), margin = side > 0 ? side / 20 : 1;
  return QgsRectangle(box.xMinimum() - margin, box.yMinimum() - margin, box.xMaximum() + margin,
                      box.yMaximum() + margin);
}

GridTemplate cellsCovering(const GridTemplate &raster, const QgsRectangle &area) {
  constexpr double kMostASide = 1000, kFewestASide = 100, kSlack = 1e-6;
  const QgsRectangle whole = raster.extent.toQgis(), part = whole.intersect(area);
  if (part.isEmpty()) return {};
  const double width = whole.width() / raster.size.width(), height = whole.height() / raster.size.height();
  const double left = std::floor((part.xMinimum() - whole.xMinimum()) / width + kSlack),
               top = std::floor((whole.yMaximum() - part.yMaximum()) / height + kSlack);
  const double columns =
                   std::max(1.0, std::ceil((part.xMaximum() - whole.xMinimum()) / width - kSlack) - left),
               rows = std::max(1.0, std::ceil((whole.yMaximum() - part.yMinimum()) / height - kSlack) - top),
               side = std::max(columns, rows);
  const double factor = std::ceil(side / kMostASide) / std::ceil(kFewestASide / side);
  const QSize size(static_cast<int>(std::ceil(columns / factor - kSlack)),
                   static_cast<int>(std::ceil(rows / factor - kSlack)));
  const double west = whole.xMinimum() + left * width, north = whole.yMaximum() - top * height;
  return {Box::of(QgsRectangle(west, north - size.height() * factor * height,
                               west + size.width() * factor * width, north)),
          size, raster.crs};
}

QgsRectangle snapOutwards(const QgsRectangle &box, double size, bool isGeographic) {
  QgsRectangle snapped(std::floor(box.xMinimum() / size) * size, std::floor(box.yMinimum() / size) * size,
                       std::ceil(box.xMaximum() / size) * size, std::ceil(box.yMaximum() / size) * size);
  if (!isGeographic) return snapped;
  const bool isWorld = snapped.width() >= 360;
  return QgsRectangle(isWorld ? -180 : snapped.xMinimum(), std::max(-90.0, snapped.yMinimum()),
                      isWorld ? 180 : snapped.xMaximum(), std::min(90.0, snapped.yMaximum()));
}

}  // namespace curvekrige
