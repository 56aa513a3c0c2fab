// What the user has said about a grid. Whatever is unset is chosen.
#pragma once

#include <qgscoordinatetransformcontext.h>
#include <qgsreferencedgeometry.h>

#include <QSize>
#include <QTransform>

#include "processing/input/table/snapshot.h"
#include "processing/output/grid/storage.h"

namespace curvekrige {

struct MaskSource {
  input::FeatureSnapshot polygons;
  QgsCoordinateTransformContext transformContext;
};

/// The cells of a raster to copy.
struct GridTemplate {
  QgsRectangle extent;
  QSize size;
  QgsCoordinateReferenceSystem crs;
  QTransform turn;  ///< As Grid::turn
};

struct GridOptions {
  std::optional<QgsReferencedRectangle> extent;  ///< In the grid's CRS if it has none of its own
  /// Its own, or else the project's. The grid's, if nothing else sets that.
  QgsCoordinateReferenceSystem extentCrs;
  std::optional<double> pixelSize;
  std::optional<MaskSource> mask;
  std::optional<QgsCoordinateReferenceSystem> crs;
  QString crsText;  ///< Where the CRS was given as text
  std::optional<GridTemplate> copied;
  QString tile;  ///< "i/n"
  QgsCoordinateTransformContext transformContext;
  /// Rasters whose cells the grid follows if nothing but a mask is set: those of the finest.
  std::vector<GridTemplate> followed;

  Storage storage;

  bool namesArea() const { return extent || mask || copied; }
};

}  // namespace curvekrige
