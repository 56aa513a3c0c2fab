// Whatever QGIS opens as a vector layer.
#pragma once

#include "processing/input/table/snapshot.h"
#include "processing/input/table/table.h"

class QgsProcessingContext;

namespace curvekrige::input {

struct OpenedLayer {
  std::optional<FeatureSnapshot> features;  ///< Unset if the layer did not open
  QString path;                             ///< Of its file, if it has one
  QString sheet;                            ///< Of a workbook that has several, the one chosen
};

/// On the thread of `context`. `value` is that of a feature source parameter.
OpenedLayer openFeatures(const QVariant &value, QgsProcessingContext &context);

/// On any thread. Refuses a layer that did not open or is damaged, or whose columns OGR has cut off.
Table readLayer(const OpenedLayer &layer, const ReadSettings &settings, Feedback &feedback);

/// The number of columns at which OGR stops reading a text file or sheet.
inline constexpr int kOgrColumns = 2000;

}  // namespace curvekrige::input
