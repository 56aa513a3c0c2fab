#include "processing/output/grid.h"

#include <qgsprocessingutils.h>
#include <qgsrasterlayer.h>

#include <QRegularExpression>

#include "processing/input/reproject.h"
#include "processing/output/extent.h"
#include "processing/output/rasterlimits.h"

namespace curvekrige {
namespace {

using Parameters = QgsProcessingParameters;
using Crs = QgsCoordinateReferenceSystem;

Crs readCrs(Run &run, const Crs &stationCrs, bool hasStations) {
  if (run.isSet("TARGET_CRS")) {
    const QVariant value = run.parameters().value("TARGET_CRS");
    Crs crs = Parameters::parameterAsCrs(run.definition("TARGET_CRS"), value, run.context());
    if (crs.isValid()) return crs;
    if (value.userType() == QMetaType::QString) {
      refuse(tr("TARGET_CRS '%1' is not known. Give a code such as EPSG:32613.").arg(value.toString()));
    }
  }
  if (hasStations || stationCrs.isValid()) return stationCrs;
  if (run.isSet("EXTENT")) {
    Crs crs = Parameters::parameterAsExtentCrs(run.definition("EXTENT"), run.parameters(), run.context());
    if (crs.isValid()) return crs;
  }
  if (!run.isSet("MASK")) return {};
  return Parameters::parameterAsExtentCrs(run.definition("MASK"), run.parameters(), run.context());
}

std::optional<QgsRectangle> stationBox(const Run &run, const Grid &grid, const Matrix &stationXy) {
  const Matrix xy = reproject(stationXy, grid.stationCrs, grid.crs, run.context().transformContext());
  std::vector<QgsRectangle> boxes;
  for (const auto &point : xy.rowwise()) {
    if (point.allFinite()) boxes.emplace_back(point[0], point[1], point[0], point[1]);
  }
  if (boxes.empty()) return std::nullopt;
  return surround(std::move(boxes), grid.crs.isGeographic());
}

QgsRectangle readExtent(Run &run, const Grid &grid, const std::optional<QgsRectangle> &stations) {
  if (run.isSet("EXTENT")) {
    const auto extent =
        Parameters::parameterAsExtent(run.definition("EXTENT"), run.parameters(), run.context(), grid.crs);
    if (extent.isFinite() && extent.width() > 0 && extent.height() > 0) return extent;
    refuse(tr("EXTENT has no area. Give it as xmin,xmax,ymin,ymax [CRS]."));
  }
  if (!grid.mask.isNull()) {
    std::vector<QgsRectangle> boxes;
    for (const QgsGeometry &part : grid.mask.asGeometryCollection()) boxes.push_back(part.boundingBox());
    return surround(std::move(boxes), grid.crs.isGeographic());
  }
  if (!stations)
    refuse(
        tr("No station has a place in the output's CRS to set the grid by. Give EXTENT, MASK or TEMPLATE."));
  const QgsRectangle box = withMargin(*stations);
  const double size = run.number("PIXEL_SIZE").value_or(0);
  return snapOutwards(box, size > 0 ? size : roundCellSize(box), grid.crs.isGeographic());
}

/// Sets the grid's size and its part, if they are within the limits.
void setCells(const Run &run, Grid &grid, double columns, double rows) {
  static const QRegularExpression form("^(\\d{1,9})\\s*/\\s*(\\d{1,9})$");
  const auto tile = form.match(run.isSet("TILE") ? run.text("TILE") : "1/1");
  const qint64 index = tile.captured(1).toInt(), parts = tile.captured(2).toInt();
  if (index < 1 || index > parts) {
    refuse(tr("TILE cannot be '%1'. Write i/n for part i of n, from 1/n to n/n.").arg(run.text("TILE")));
  }
  const double cells = columns * rows;
  if (cells / static_cast<double>(parts) > kMostCells || std::max(columns, rows) > kMostCellsASide) {
    refuse(
        tr("The grid would have %1 × %2 = %3 cells, and take %4 for each band. The limit is %5 cells a run, "
           "and %6 a side. Set a larger PIXEL_SIZE (it is in the units of the output's CRS) or a smaller "
           "EXTENT, or split the job with TILE.")
            .arg(formatCount(columns), formatCount(rows), formatCount(cells), formatBytes(4 * cells),
                 formatCount(kMostCells), formatCount(kMostCellsASide)));
  }
  grid.columns = static_cast<int>(columns);
  grid.rows = static_cast<int>(rows);
  if (parts > grid.rows)
    refuse(tr("TILE asks for %1 parts, but the grid has only %2 rows.").arg(parts).arg(grid.rows));
  const auto firstRow = [&](qint64 part) { return static_cast<int>(part * grid.rows / parts); };
  grid.part = QRect(0, firstRow(index - 1), grid.columns, firstRow(index) - firstRow(index - 1));
}

/// Repeats a mask in degrees a turn to the east or west, where the grid reaches it there.
void wrapMask(Grid &grid) {
  const QgsGeometry original = grid.mask;
  for (const double turn : {-360.0, 360.0}) {
    QgsGeometry copy = original;
    copy.translate(turn, 0);
    if (copy.boundingBox().intersects(grid.extent())) grid.mask = grid.mask.combine(copy);
  }
}

void checkPlace(Run &run, const Grid &grid, const std::optional<QgsRectangle> &stations) {
  if (!grid.mask.isNull() && !grid.mask.intersects(grid.extent())) {
    refuse(tr("MASK lies wholly outside the grid. Check its CRS, and EXTENT or TEMPLATE."));
  }
  if (!stations) return;
  const double reach = std::max(stations->width(), stations->height());
  const QgsVector offset = grid.extent().center() - stations->center();
  const double across = grid.crs.isGeographic() ? std::remainder(offset.x(), 360) : offset.x();
  if (std::abs(across) > grid.extent().width() / 2 + 2 * reach ||
      std::abs(offset.y()) > grid.extent().height() / 2 + 2 * reach) {
    run.warn(
        tr("The grid lies far from all stations. Check the CRS of the stations, and of EXTENT, MASK or "
           "TEMPLATE."));
  }
}

}  // namespace

void declareGrid(Declaration &declaration) {
  declaration
      .add(new QgsProcessingParameterExtent("EXTENT", tr("Extent")),
           tr("The area to map. Default: the mask's, or else the stations' with a margin."))
      .basic();
  declaration
      .number(
          "PIXEL_SIZE", tr("Cell size"),
          tr("In the units of the output's CRS. Default: a round size that gives about 500 cells across."))
      .atLeast(0)
      .basic();
  declareMask(declaration,
              tr("Polygons outside which cells have no data. Stations outside them still count."))
      .basic();
  declaration.add(new QgsProcessingParameterCrs("TARGET_CRS", tr("Output CRS")),
                  tr("The CRS of the rasters. Default: the stations'."));
  declaration.add(new QgsProcessingParameterRasterLayer("TEMPLATE", tr("Template raster")),
                  tr("A raster whose extent, cells and CRS the output copies."));
  declaration.text("TILE", tr("Part of the grid"),
                   tr("i/n writes only the i-th of n strips of the grid, to share a job among machines."));
}

Grid readGrid(Run &run, const Matrix &stationXy, const QgsCoordinateReferenceSystem &stationCrs) {
  const bool hasStations = stationXy.rows() > 0;
  const QgsRasterLayer *model = nullptr;
  if (run.isSet("TEMPLATE")) {
    model = Parameters::parameterAsRasterLayer(run.definition("TEMPLATE"), run.parameters(), run.context());
    if (!model || model->width() < 1 || model->height() < 1)
      refuse(tr("TEMPLATE cannot be opened as a raster with cells."));
    for (const char *name : {"EXTENT", "PIXEL_SIZE", "TARGET_CRS"}) {
      if (run.isSet(name)) run.warn(tr("%1 is ignored, because TEMPLATE sets the grid.").arg(name));
    }
  }
  Grid grid;
  grid.crs = !model                   ? readCrs(run, stationCrs, hasStations)
             : model->crs().isValid() ? model->crs()
                                      : stationCrs;
  grid.stationCrs = hasStations || stationCrs.isValid() ? stationCrs : grid.crs;
  if (grid.crs.isValid() && !grid.stationCrs.isValid()) {
    run.warn(
        tr("The stations have no CRS, so their coordinates are taken to be in the grid's. If they are not, "
           "set INPUT_CRS."));
  }
  grid.mask = readMask(run, grid.crs);
  const auto stations = hasStations ? stationBox(run, grid, stationXy) : std::nullopt;
  const QgsRectangle extent = model ? model->extent() : readExtent(run, grid, stations);
  grid.left = extent.xMinimum();
  grid.top = extent.yMaximum();
  if (model) {
    grid.cellWidth = extent.width() / model->width();
    grid.cellHeight = extent.height() / model->height();
    setCells(run, grid, model->width(), model->height());
  } else {
    const bool followsStations = !run.isSet("EXTENT") && grid.mask.isNull() && stations;
    const double size =
        run.number("PIXEL_SIZE").value_or(roundCellSize(followsStations ? withMargin(*stations) : extent));
    if (size <= 0) refuse(tr("PIXEL_SIZE must be above zero. Leave it unset to have one chosen."));
    grid.cellWidth = grid.cellHeight = size;
    const auto count = [&](double length) { return std::max(1.0, std::ceil(length / size - 1e-6)); };
    setCells(run, grid, count(extent.width()), count(extent.height()));
    if (grid.columns <= 2 && grid.rows <= 2 && grid.crs.isGeographic()) {
      run.warn(tr("PIXEL_SIZE is in degrees here, and leaves hardly any cells. For metres, set TARGET_CRS."));
    }
  }
  if (!grid.mask.isNull() && grid.crs.isGeographic()) wrapMask(grid);
  checkPlace(run, grid, stations);
  run.info(tr("Grid: %1 × %2 cells of %3 (%4).")
               .arg(QString::number(grid.columns), QString::number(grid.rows),
                    QString::number(grid.cellWidth),
                    grid.crs.isValid() ? grid.crs.userFriendlyIdentifier() : tr("no CRS")));
  if (grid.part.height() < grid.rows)
    run.info(tr("This part holds rows %1 to %2.").arg(grid.part.top() + 1).arg(grid.part.bottom() + 1));
  return grid;
}

}  // namespace curvekrige
