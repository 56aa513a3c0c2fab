// The report's section on the covariates: what each adds, and its effect along the curve.
#pragma once

#include "processing/prediction/model/layermodel.h"
#include "processing/report/page.h"

namespace curvekrige {

/// The classes of one field or raster count as one covariate, and so do the scales of a landform. Also draws
/// the drift in the coordinates, and splines. Adds nothing for a model without a drift.
void addCovariates(Page &page, const LayerModel &fitted, const Fit &fit, double confidence,
                   const Feedback &feedback);

}  // namespace curvekrige
