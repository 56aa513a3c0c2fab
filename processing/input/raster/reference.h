// A raster by its source, with what the user has set in its layer.
#pragma once

#include <qgscoordinatereferencesystem.h>
#include <qgsrasterrange.h>

#include <QSize>
#include <array>
#include <map>

class QgsRasterLayer;

namespace curvekrige {

/// Plain data, which a saved model keeps.
struct RasterReference {
  struct NoData {
    bool ignoresOwn = false;  ///< The file's own no-data value counts as a value
    QgsRasterRangeList ranges;
  };

  QString name;
  QString
      source;  ///< A file, GDAL's name for a variable of one, a folder or pattern of files, or a provider's
  QString provider = "gdal";
  QgsCoordinateReferenceSystem crs;  ///< Overrules the file's own where it is valid
  std::map<int, NoData> noData;      ///< By band, from 1
  bool isStyledAsClasses = false;

  static RasterReference of(const QgsRasterLayer &layer);
  /// Takes a file's style into account, as QGIS would. The path may end in |variable=NAME.
  static RasterReference ofPath(const QString &path);
};

/// Where a raster's cells lie.
struct RasterGeometry {
  std::array<double, 6> transform{0, 1, 0, 0, 0, -1};  ///< GDAL's: from column and row to x and y
  QSize size;
  QgsCoordinateReferenceSystem crs;

  bool isRotated() const { return transform[2] != 0 || transform[4] != 0; }
};

}  // namespace curvekrige
