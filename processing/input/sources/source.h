// The layer that a parameter names: opened on the main thread, and read on another.
#pragma once

#include "processing/input/formats/layer.h"

class QgsProcessingContext;

namespace curvekrige::input {

/// Owns all that reading needs.
struct LayerSource {
  QString label;      ///< For messages: the parameter, and the file where that is not obvious
  QString path;       ///< Of what is read directly, past QGIS
  QString except;     ///< The path of the stations, which is left out if it lies among those files
  QString variable;   ///< From a path that ends in |variable=NAME. It overrules VARIABLE
  OpenedLayer layer;  ///< Of all else
  TransformContext transformContext;
};

/// The value if it is text, without a |variable=NAME. Else empty.
QString pathOf(const QVariant &value);

/// Reads no rows. A layer that cannot be opened is refused when it is read.
LayerSource openLayer(const QString &parameter, const QVariant &value, QgsProcessingContext &context);

/// Selections, filters and edits are honoured.
Table readTable(const LayerSource &source, const ReadSettings &settings, Feedback &feedback);

}  // namespace curvekrige::input
