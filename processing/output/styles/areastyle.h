// The style of a table of areas, which shows one slice at a time and tells the desktop which it has.
#pragma once

#include <optional>

#include "processing/output/styles/qml.h"

class QgsVectorLayer;

namespace curvekrige {

enum class CurveLayout { Long, Wide, Array };

struct AreaSlices {
  Slices slices;
  CurveLayout layout = CurveLayout::Long;
  double confidence = 0;          ///< Of the bounds; 0 if it is not known
  QString curveColumn = "value";  ///< That holds the curve in the long layout

  /// Nothing for a layer without this style.
  static std::optional<AreaSlices> of(const QgsVectorLayer &layer);
  /// Into the layer's custom properties, which a style carries.
  void store(QgsVectorLayer &layer) const;

  /// A QGIS expression for one of the table's series at a slice. In the long layout, it is NULL in the rows
  /// of other slices, which are then not drawn.
  QString expression(Index slice, const QString &series = "value") const;
};

/// Draws the first slice, in classes that span them all. `map` is the range of a raster of the same values,
/// whose colours the areas then take; it is empty if there is none.
QByteArray areaStyle(const AreaSlices &slices, const Style &style, ValueRange range, const ValueRange &map,
                     const QString &unit);

}  // namespace curvekrige
