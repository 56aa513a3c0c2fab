// QGIS passes over a parameter that an algorithm does not have, so a mistyped name would go unnoticed.
#pragma once

#include <qgsprocessingalgorithm.h>

namespace curvekrige {

/// A warning for each such name, with the nearest real one, or else the other algorithms that have it. On the
/// main thread.
QStringList unknownNameWarnings(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters);

}  // namespace curvekrige
