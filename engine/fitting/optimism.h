// How much a model is flattered by having been chosen on the stations that score it.
//
// The stations are dealt into five folds. Each is predicted twice from the others: by the model, and by one
// whose scale, covariates, variograms and weights were all chosen again without that fold. Both then lack the
// same stations, so the ratio of their squared errors is the effect of the choices alone. The errors are
// tamed as in validation/heldoutscore.h.
//
// Where stations are plenty, or too few to spare a fold, it is Akaike's 1 + 2p/n for p parameters and n
// stations (1970, Annals of the Institute of Statistical Mathematics 22).
#pragma once

#include "curvekrige/fitting/fit.h"
#include "curvekrige/fitting/task.h"

namespace curvekrige {

/// That ratio, and at least 1. The fit's model needs no calibration yet.
double optimismOf(const Fit &fit, const ValueKind &kind, Feedback &feedback);

}  // namespace curvekrige
