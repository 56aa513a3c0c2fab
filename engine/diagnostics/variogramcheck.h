// Whether an empirical variogram could have come from a model.
//
// Bins do not estimate the model's curve where there is a drift or covariates are in the distance, and the
// far ones scatter widely, because all their pairs share one realisation. So fields are drawn from the model
// at the stations, and go through the same steps as the data: the generalised least-squares residuals, then
// the bins. Their mean is what the bins should be, and their range an envelope (Diggle and Ribeiro 2007,
// Model-based Geostatistics, chapter 5).
//
// A regional trend adds a parabola to the bins. The likelihood rightly ignores it, since kriging follows a
// trend by itself among the stations. So where over a fifth of the bins stray, the check is repeated with a
// plane in the drift, and that is kept if it halves them.
//
// A trace-variogram sums over the curves' principal components, so a draw is a sum of fields, weighted by
// those components' shares of the whitened residuals.
#pragma once

#include "curvekrige/diagnostics/variogramviews.h"

namespace curvekrige {

/// Sets the view's lags, and for bins their envelope, under its model. `coordinates` and any `errors` have a
/// row for each station of the network. Of a large network it takes a sample.
void checkVariogram(VariogramView &view, const Network &network, const Matrix &coordinates,
                    const Vector &errors, const EmpiricalOptions &binning, Feedback &feedback);

}  // namespace curvekrige
