// What the user has said about a grid. Whatever is unset is chosen.
#pragma once

#include <QSize>
#include <QTransform>

#include "processing/input/data/crs.h"
#include "processing/input/data/geometry.h"
#include "processing/input/table/snapshot.h"
#include "processing/output/grid/storage.h"

namespace curvekrige {

struct MaskSource {
  input::FeatureSnapshot polygons;
  TransformContext transformContext;
};

/// The cells of a raster to copy.
struct GridTemplate {
  Box extent;
  QSize size;
  Crs crs;
  QTransform turn;  ///< As Grid::turn
};

struct ReferencedBox {
  Box box;
  Crs crs;
};

struct GridOptions {
  std::optional<ReferencedBox> extent;  ///< In the grid's CRS if it has none of its own
  /// Its own, or else the project's. The grid's, if nothing else sets that.
  Crs extentCrs;
  std::optional<double> pixelSize;
  std::optional<MaskSource> mask;
  std::optional<Crs> crs;
  QString crsText;  ///< Where the CRS was given as text
  std::optional<GridTemplate> copied;
  QString tile;  ///< "i/n"
  TransformContext transformContext;
  /// Rasters whose cells the grid follows if nothing but a mask is set: those of the finest.
  std::vector<GridTemplate> followed;

  Storage storage;

  bool namesArea() const { return extent || mask || copied; }
};

}  // namespace curvekrige
