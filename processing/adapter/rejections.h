// QGIS rejects a value with "Incorrect parameter value", or says that a file which it cannot read was not
// found.
#pragma once

#include <qgsprocessingalgorithm.h>

namespace curvekrige {

/// The cause and the remedy for the first choice or file that QGIS would reject; empty if there is none.
QString explainRejection(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters,
                         QgsProcessingContext &context);

}  // namespace curvekrige
