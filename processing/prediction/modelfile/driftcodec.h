// A covariate in a saved model, and finding its raster again. docs/model-file.md lists the keys.
#pragma once

#include <QCborValue>

#include "processing/prediction/model/layermodel.h"

namespace curvekrige {

QCborValue encodeDrift(const DriftSource &source);
/// Its raster is not open yet.
DriftSource decodeDrift(const QCborValue &item);

/// Opens the model's rasters where they were or beside the model, or takes `replacements` in their order.
void reopenRasters(LayerModel &fitted, const QString &modelPath, const std::vector<DriftSource> &replacements,
                   const TransformContext &context);

}  // namespace curvekrige
