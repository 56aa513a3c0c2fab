// Messages call parameters by their names, which QGIS's dialogs do not show.
#pragma once

#include <qgsprocessingalgorithm.h>

namespace curvekrige {

/// The message, and then the labels of the parameters that it names. On the command line, the message alone.
QString withLabels(const QString &message, const QgsProcessingAlgorithm &algorithm);

}  // namespace curvekrige
