// The tile pipeline: computes rasters on all cores and streams them to files.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <variant>

#include "processing/input/data/sites.h"
#include "processing/output/files/destination.h"
#include "processing/output/grid/grid.h"
#include "processing/output/styles/style.h"

namespace curvekrige {

class RasterStack;
struct ValueRange;

/// All the slices of one group, such as a quantile, and then those of the next.
struct SliceGroups {
  QStringList names;
  Slices slices;
  bool areRealisations = false;  ///< NetCDF and Zarr then have an axis for them, beside that of the slices
};

/// A band per slice, on one colour scale; or bands by name or in groups, of which the first sets the scale.
using Bands = std::variant<Slices, QStringList, SliceGroups>;

/// How bands meet the precision, which is in the variable's unit.
enum class Rounding {
  None,  ///< They are in another unit
  Nearest,
  NeverToZero  ///< A standard error of 0 would claim certainty
};

struct RasterSpec {
  /// The outputs that receive these bands, of which the first names them. A folder gets a file per band.
  std::vector<Destination> outputs;
  Bands bands;
  Style style = Style::values();
  bool sharesScale = false;  ///< With the other specs that say so, for maps that are to be compared
  Variable variable;         ///< With a unit only if the bands are in it
  Rounding rounding = Rounding::None;
};

/// A compact patch of cells. Those outside the mask, or with no place in the stations' CRS, are left out.
struct Tile {
  Matrix xy;      ///< Cell centres in the stations' CRS, a row each. Consecutive cells are neighbours
  Indices cells;  ///< For each, row * Grid::columns + column
  /// To fill, one per spec: cells by bands, not initialised, with NaN for no data. A spec that none of its
  /// outputs asks for has no columns.
  std::vector<Eigen::MatrixXf> values;
  Indices kept;  ///< Of a patch that is only partly written, the rows that are. Else empty
};

/// Construct it before computing: formats, limits and free disk are checked then.
class RasterWriter {
public:
  static constexpr Index kTileCells = 4096;

  RasterWriter(Grid grid, std::vector<RasterSpec> specs, Feedback &feedback);
  ~RasterWriter();

  const Grid &grid() const { return mGrid; }
  /// Adds the fitted variogram to the provenance. It tells apart the runs whose layers have one name, but
  /// other rows or another selection.
  void recordVariogram(const QString &variogram) { mVariogram = variogram; }
  /// In place of the specs' own, for a style that is known only once the result is.
  void useStyle(const QByteArray &style) { mStyle = style; }
  /// Calls `fill` from several threads, once for each tile that has cells, then closes and styles the files.
  /// Tiles have at most `tileCells` cells: lower it where a tile would take more than a fraction of a second.
  void write(Feedback &feedback, const std::function<void(Tile &)> &fill, Index tileCells = kTileCells);
  /// The same with patches: whole squares of 16 × 16 cells, which lie alike whatever the part and the mask.
  void writePatches(Feedback &feedback, const std::function<void(Tile &)> &fill) { write(feedback, fill, 0); }
  /// After writing: what the colours of that spec span. Empty if none of its outputs is asked for.
  ValueRange range(size_t spec) const;

private:
  Grid mGrid;
  std::vector<std::unique_ptr<RasterStack>> mStacks;
  int mBlockSide = 0;
  QString mVariogram;
  QByteArray mStyle;
};

/// Whether any of the specs' outputs is asked for. If none is, no grid is needed.
bool isAnyWanted(const std::vector<RasterSpec> &specs);

/// Whether it is asked for as NetCDF or Zarr.
bool isArrayOutput(const Destination &output);

/// The slices of a raster that this plugin wrote, or of a CF NetCDF file with a time axis.
std::optional<Slices> readRasterSlices(const QString &path);

/// Of its first band.
Variable readRasterVariable(const QString &path);

}  // namespace curvekrige
