// Opens the value of a layer parameter.
#pragma once

#include <memory>

#include "processing/input/table/table.h"

class QgsVectorLayer;

namespace curvekrige::input {

/// Text files are read directly, and all else through QGIS. Selections, filters and edits are honoured.
Table openTable(Run &run, const QVariant &value, const ReadSettings &settings, Feedback &feedback);

/// The layers of a multiple-layer parameter.
QVariantList layerValues(const Run &run, const QString &parameter);

/// Parameter values for QGIS to check, in which an empty layer stands in for each text file. QGIS would
/// reject some such files, and take long to open others.
class CheckableParameters {
public:
  CheckableParameters(const QgsProcessingAlgorithm &algorithm, QVariantMap parameters);
  ~CheckableParameters();
  const QVariantMap &values() const { return mValues; }

private:
  QVariantMap mValues;
  std::unique_ptr<QgsVectorLayer> mStandIn;
};

}  // namespace curvekrige::input
