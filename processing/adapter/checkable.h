// Keeps QGIS's check of parameter values away from the files that our readers open themselves.
#pragma once

#include <qgsprocessingalgorithm.h>
#include <qgsvectorlayer.h>

#include <memory>

namespace curvekrige {

/// Parameter values for QGIS to check, in which an empty layer stands in for each text file. QGIS would
/// reject some such files, and take long to open others.
class CheckableParameters {
public:
  CheckableParameters(const QgsProcessingAlgorithm &algorithm, QVariantMap parameters);

  const QVariantMap &values() const { return mValues; }

private:
  QVariantMap mValues;
  std::unique_ptr<QgsVectorLayer> mStandIn;
};

}  // namespace curvekrige
