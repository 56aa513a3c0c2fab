// A raster by its source, with what the user has set in its layer.
#pragma once

#include <QSize>
#include <QStringList>
#include <array>
#include <map>
#include <vector>

#include "processing/input/data/crs.h"

class QgsRasterLayer;

namespace curvekrige {

/// Plain data, which a saved model keeps.
struct RasterReference {
  struct Range {
    /// Which ends belong to it. QGIS and saved models number them alike.
    enum class Ends { Both, Maximum, Minimum, Neither };

    double minimum = 0, maximum = 0;  ///< NaN leaves that side open
    Ends ends = Ends::Both;
  };

  struct NoData {
    bool ignoresOwn = false;  ///< The file's own no-data value counts as a value
    std::vector<Range> ranges;
  };

  QString name;
  QString
      source;  ///< A file, GDAL's name for a variable of one, a folder or pattern of files, or a provider's
  QString provider = "gdal";
  Crs crs;                       ///< Overrules the file's own where it is valid
  std::map<int, NoData> noData;  ///< By band, from 1
  bool isStyledAsClasses = false;

  static RasterReference of(const QgsRasterLayer &layer);
  /// Takes a file's style into account, as QGIS would. The path may end in |variable=NAME.
  static RasterReference ofPath(const QString &path);
};

/// Where a raster's cells lie.
struct RasterGeometry {
  std::array<double, 6> transform{0, 1, 0, 0, 0, -1};  ///< GDAL's: from column and row to x and y
  QSize size;
  Crs crs;

  bool isRotated() const { return transform[2] != 0 || transform[4] != 0; }
};

namespace input {

/// One source for each file that a reference stands for: many for a folder, a pattern or an archive.
QStringList rasterFiles(const QString &source);

/// Whether the two have the same size and transform, to a hundredth of a cell. The CRSs are not compared.
bool isSameGrid(const RasterGeometry &one, const RasterGeometry &other);

}  // namespace input
}  // namespace curvekrige
