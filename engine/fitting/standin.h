// A model that stands in for another where some of that one's covariates have no data.
#pragma once

#include "curvekrige/fitting/options.h"

namespace curvekrige {

/// Fits and calibrates the model's own `sample` anew without the varying covariates in `missing`, on the same
/// scale and with the same kind of distribution. It takes the same Covariates, and passes over those. It
/// needs nothing that a saved model lacks.
std::shared_ptr<const Model> modelWithout(const Model &model, Sample sample, const Indices &missing,
                                          Feedback &feedback);

}  // namespace curvekrige
