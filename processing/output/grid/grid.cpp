#include "processing/output/grid/grid.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>

#include <QRegularExpression>

#include "processing/input/data/remote.h"
#include "processing/input/data/reproject.h"
#include "processing/output/grid/extent.h"
#include "processing/output/grid/rasterlimits.h"
#include "processing/output/grid/unwrap.h"

namespace curvekrige {
namespace {

Crs chooseCrs(const GridOptions &options, const Crs &stationCrs, bool hasStations) {
  if (options.crs && options.crs->isValid()) return *options.crs;
  if (!options.crsText.isEmpty())
    refuse(tr("TARGET_CRS '%1' is not known. Give a code such as EPSG:32613.").arg(options.crsText));
  if (hasStations || stationCrs.isValid()) return stationCrs;
  if (options.extentCrs.isValid()) return options.extentCrs;
  return options.mask ? options.mask->polygons.crs : Crs();
}

/// An extent that cannot be transformed stays as it is, as in QGIS's own algorithms.
QgsRectangle inCrsOf(const Grid &grid, const ReferencedBox &given) {
  const QgsRectangle extent = given.box.toQgis();
  if (!grid.crs.isValid() || !given.crs.isValid() || grid.crs == given.crs) return extent;
  QgsCoordinateTransform transform(given.crs.toQgis(), grid.crs.toQgis(), grid.transformContext.toQgis());
  transform.setBallparkTransformsAreAppropriate(true);
  try {
    const QgsRectangle box = transform.transformBoundingBox(extent);
    if (!grid.crs.isGeographic() || box.width() < 180) return box;
    // A box across 180° comes back as most of the world.
    const QgsRectangle unwrapped = moved(QgsGeometry::fromRect(extent), transform).boundingBox();
    return unwrapped.width() < box.width() - 1 ? unwrapped : box;
  } catch (const QgsCsException &) {
    return extent;
  }
}

/// Without the few that lie far from all the others.
std::optional<QgsRectangle> stationBox(const Grid &grid, const Matrix &stationXy) {
  Matrix xy = grid.place(stationXy);
  xy(remotePlaces(stationXy, grid.stationCrs), Eigen::all).setConstant(kNoData);
  std::vector<QgsRectangle> boxes;
  for (const auto &point : xy.rowwise()) {
    if (point.allFinite()) boxes.emplace_back(point[0], point[1], point[0], point[1]);
  }
  if (boxes.empty()) return std::nullopt;
  return surround(std::move(boxes), grid.crs.isGeographic());
}

QgsRectangle chooseExtent(const GridOptions &options, const Grid &grid,
                          const std::optional<QgsRectangle> &stations) {
  if (options.extent) {
    const QgsRectangle extent = inCrsOf(grid, *options.extent);
    if (extent.isFinite() && extent.width() > 0 && extent.height() > 0) return extent;
    refuse(tr("EXTENT has no area. Give it as xmin,xmax,ymin,ymax [CRS]."));
  }
  if (!grid.mask.isNull()) {
    std::vector<QgsRectangle> boxes;
    for (const QgsGeometry &part : grid.mask.toQgis().asGeometryCollection())
      boxes.push_back(part.boundingBox());
    return surround(std::move(boxes), grid.crs.isGeographic());
  }
  if (!stations)
    refuse(
        tr("No station has a place in the output's CRS to set the grid by. Give EXTENT, MASK or TEMPLATE."));
  const QgsRectangle box = withMargin(*stations);
  const double size = options.pixelSize.value_or(0);
  return snapOutwards(box, size > 0 ? size : roundCellSize(box), grid.crs.isGeographic());
}

/// The followed raster with the most cells over the area that the grid would have by default.
std::optional<GridTemplate> followedCells(const GridOptions &options, const Matrix &stationXy,
                                          const Crs &stationCrs, const Feedback &feedback) {
  if (options.extent || options.pixelSize || options.crs || stationXy.rows() == 0) return std::nullopt;
  std::optional<GridTemplate> best;
  double most = 0;
  for (const GridTemplate &raster : options.followed) {
    Grid trial{raster.crs.isValid() && stationCrs.isValid() ? raster.crs : stationCrs, stationCrs};
    trial.transformContext = options.transformContext;
    trial.mask = readMask(options.mask, trial.crs, feedback);
    const auto stations = stationBox(trial, stationXy);
    if (!stations) continue;
    const QgsRectangle area =
        trial.mask.isNull() ? withMargin(*stations) : chooseExtent(options, trial, stations);
    const QgsRectangle whole = raster.extent.toQgis();
    const double cells = area.area() / whole.area() * raster.size.width() * raster.size.height();
    // Where a grid in degrees is a turn away, or the raster is a small part, the usual grid is the safer one.
    if (cells <= most || whole.intersect(area).area() < area.area() / 4) continue;
    most = cells;
    best = cellsCovering({raster.extent, raster.size, trial.crs}, area);
  }
  return best;
}

/// Sets the grid's size and its part, if they are within the limits.
void setCells(const GridOptions &options, Grid &grid, double columns, double rows) {
  static const QRegularExpression form("^(\\d{1,9})\\s*/\\s*(\\d{1,9})$");
  grid.isTile = !options.tile.isEmpty();
  const auto tile = form.match(grid.isTile ? options.tile : "1/1");
  const qint64 index = tile.captured(1).toInt(), parts = tile.captured(2).toInt();
  if (index < 1 || index > parts) {
    refuse(tr("TILE cannot be '%1'. Write i/n for part i of n, from 1/n to n/n.").arg(options.tile));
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
  const QgsGeometry original = grid.mask.toQgis();
  for (const double turn : {-360.0, 360.0}) {
    QgsGeometry copy = original;
    copy.translate(turn, 0);
    if (copy.boundingBox().intersects(extentOf(grid))) grid.mask = grid.mask.toQgis().combine(copy);
  }
}

void checkPlace(const Grid &grid, const std::optional<QgsRectangle> &stations, Feedback &feedback) {
  if (!grid.mask.isNull() && !grid.mask.toQgis().intersects(extentOf(grid))) {
    refuse(tr("MASK lies wholly outside the grid. Check its CRS, and EXTENT or TEMPLATE."));
  }
  if (!stations) return;
  const double reach = std::max(stations->width(), stations->height());
  const QgsVector offset = extentOf(grid).center() - stations->center();
  const double across = grid.crs.isGeographic() ? std::remainder(offset.x(), 360) : offset.x();
  if (std::abs(across) > extentOf(grid).width() / 2 + 2 * reach ||
      std::abs(offset.y()) > extentOf(grid).height() / 2 + 2 * reach) {
    logWarning(
        feedback,
        tr("The grid lies far from all stations. Check the CRS of the stations, and of EXTENT, MASK or "
           "TEMPLATE."));
  }
}

}  // namespace

Matrix Grid::place(const Matrix &stationXy) const {
  Matrix xy = reproject(stationXy, stationCrs, crs, transformContext);
  const QTransform back = turn.inverted();
  for (Index i = 0; i < xy.rows() && !turn.isIdentity(); ++i)
    back.map(xy(i, 0), xy(i, 1), &xy(i, 0), &xy(i, 1));
  return xy;
}

GridTemplate templateOf(const RasterGeometry &geometry) {
  const auto &[x, a, b, y, c, d] = geometry.transform;
  const int columns = geometry.size.width(), rows = geometry.size.height();
  if (!geometry.isRotated())
    return {Box::of(QgsRectangle(x, y, x + a * columns, y + d * rows)), geometry.size, geometry.crs};
  // The frame has its top-left corner at the raster's first, and cells of the same size.
  const double width = std::hypot(a, c), height = std::hypot(b, d);
  const QTransform turn =
      QTransform::fromTranslate(-x, -y) * QTransform(a / width, c / width, -b / height, -d / height, x, y);
  return {Box::of(QgsRectangle(x, y - height * rows, x + width * columns, y)), geometry.size, geometry.crs,
          turn};
}

Grid makeGrid(const GridOptions &options, const Matrix &stationXy, const Crs &stationCrs,
              Feedback &feedback) {
  const bool hasStations = stationXy.rows() > 0;
  const std::optional<GridTemplate> model =
      options.copied ? options.copied : followedCells(options, stationXy, stationCrs, feedback);
  if (model && !options.copied)
    logInfo(feedback, tr("The grid follows the cells of a covariate raster. EXTENT, PIXEL_SIZE, TARGET_CRS "
                         "or TEMPLATE sets another."));
  const QString ignored = tr("%1 is ignored, because TEMPLATE sets the grid.");
  if (model && options.extent) logWarning(feedback, ignored.arg("EXTENT"));
  if (model && options.pixelSize) logWarning(feedback, ignored.arg("PIXEL_SIZE"));
  if (model && options.crs) logWarning(feedback, ignored.arg("TARGET_CRS"));

  Grid grid;
  grid.storage = options.storage;
  grid.transformContext = options.transformContext;
  grid.crs = !model                 ? chooseCrs(options, stationCrs, hasStations)
             : model->crs.isValid() ? model->crs
                                    : stationCrs;
  grid.stationCrs = hasStations || stationCrs.isValid() ? stationCrs : grid.crs;
  if (grid.crs.isValid() && !grid.stationCrs.isValid()) {
    logWarning(
        feedback,
        tr("The stations have no CRS, so their coordinates are taken to be in the grid's. If they are not, "
           "set INPUT_CRS."));
  }
  grid.mask = readMask(options.mask, grid.crs, feedback);
  if (model) grid.turn = model->turn;
  if (!grid.turn.isIdentity()) {
    QgsGeometry upright = grid.mask.toQgis();
    upright.transform(grid.turn.inverted());
    grid.mask = upright;
  }
  const auto stations = hasStations ? stationBox(grid, stationXy) : std::nullopt;
  const QgsRectangle extent = model ? model->extent.toQgis() : chooseExtent(options, grid, stations);
  grid.left = extent.xMinimum();
  grid.top = extent.yMaximum();
  if (model) {
    grid.cellWidth = extent.width() / model->size.width();
    grid.cellHeight = extent.height() / model->size.height();
    setCells(options, grid, model->size.width(), model->size.height());
  } else {
    const bool followsStations = !options.extent && grid.mask.isNull() && stations;
    const double size =
        options.pixelSize.value_or(roundCellSize(followsStations ? withMargin(*stations) : extent));
    if (size <= 0) refuse(tr("PIXEL_SIZE must be above zero. Leave it unset to have one chosen."));
    grid.cellWidth = grid.cellHeight = size;
    const auto count = [&](double length) { return std::max(1.0, std::ceil(length / size - 1e-6)); };
    setCells(options, grid, count(extent.width()), count(extent.height()));
    if (grid.columns <= 2 && grid.rows <= 2 && grid.crs.isGeographic()) {
      logWarning(
          feedback,
          tr("PIXEL_SIZE is in degrees here, and leaves hardly any cells. For metres, set TARGET_CRS."));
    }
  }
  if (!grid.mask.isNull() && grid.crs.isGeographic() && grid.turn.isIdentity()) wrapMask(grid);
  checkPlace(grid, stations, feedback);
  logInfo(feedback,
          tr("Grid: %1 × %2 cells of %3 (%4).")
              .arg(QString::number(grid.columns), QString::number(grid.rows), QString::number(grid.cellWidth),
                   grid.crs.isValid() ? grid.crs.userFriendlyIdentifier() : tr("no CRS")));
  if (grid.part.height() < grid.rows)
    logInfo(feedback,
            tr("This part holds rows %1 to %2.").arg(grid.part.top() + 1).arg(grid.part.bottom() + 1));
  return grid;
}

}  // namespace curvekrige
