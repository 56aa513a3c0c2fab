// Saved models (.ckm). docs/model-file.md gives the layout.
#pragma once

#include "processing/output/files/destination.h"
#include "processing/prediction/model/layermodel.h"

namespace curvekrige {

inline constexpr quint32 kModelFormatVersion = 5;  ///< The newest that is read

QByteArray encodeModel(const LayerModel &fitted, Feedback &feedback);
/// Refuses bytes that are no model, a damaged one or a newer one. `name` is for the message.
LayerModel decodeModel(const QByteArray &bytes, const QString &name, Feedback &feedback);

/// Reads a model and opens its covariate rasters: the `replacements` in order if there are any, else each
/// where it was when the model was fitted, or beside the model.
LayerModel loadModel(const QString &path, Feedback &feedback, const TransformContext &context = {},
                     const std::vector<DriftSource> &replacements = {}, bool keepsBottom = true);
/// Refuses a run whose outputs would overwrite a raster that its loaded model reads.
void protectRasters(const LayerModel &fitted, const Destination &anyOutput);

}  // namespace curvekrige
