// Report figures of empirical variograms and their models.
#pragma once

#include "curvekrige/diagnostics/variogramviews.h"
#include "processing/report/page.h"

namespace curvekrige {

/// The lags with their pair counts, a colour per direction, and the model along each. `unit` is that of the
/// distances; metres are drawn as kilometres where they are many.
Plot variogramPlot(const EmpiricalVariogram &empirical, const Variogram &model, const QString &unit);
/// The lags, and a line for each labelled model.
Plot variogramPlot(const EmpiricalVariogram &empirical,
                   const std::vector<std::pair<QString, Variogram>> &models, const QString &unit);

/// Opens the page with the scale of its variograms and variances, unless that is the data's own.
void addScale(Page &page, Transform::Kind scale);

void addVariograms(Page &page, const std::vector<VariogramView> &views, const TimeAxis &axis,
                   const QString &unit);

}  // namespace curvekrige
