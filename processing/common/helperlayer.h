// Layers that serve the code alone, and that no user sees.
#pragma once

#include <qgsvectorlayer.h>

namespace curvekrige {

/// It loads no style, and never asks for a CRS, which would open a dialog from any thread.
inline QgsVectorLayer helperLayer(const QString &source, const QString &provider) {
  QgsVectorLayer::LayerOptions options(false);
  options.skipCrsValidation = true;
  return QgsVectorLayer(source, "helper", provider, options);
}

}  // namespace curvekrige
