// The layer that a parameter names: opened on the main thread, and read on another.
#pragma once

#include "processing/input/table/snapshot.h"
#include "processing/input/table/table.h"

namespace curvekrige::input {

/// Owns all that reading needs.
struct LayerSource {
  QString label;     ///< For messages: the parameter, and the file where that is not obvious
  QString textFile;  ///< A path that is read directly, past QGIS
  QString sheet;     ///< Of a workbook that has several, the one chosen
  std::optional<FeatureSnapshot> features;  ///< Of all but a text file. Unset if the layer did not open
  QgsCoordinateTransformContext transformContext;
};

/// The value if it is text, else empty.
QString pathOf(const QVariant &value);

/// Reads no rows. A layer that cannot be opened is refused when it is read.
LayerSource openLayer(const QString &parameter, const QVariant &value, QgsProcessingContext &context);

/// Selections, filters and edits are honoured.
Table readTable(const LayerSource &source, const ReadSettings &settings, Feedback &feedback);

}  // namespace curvekrige::input
