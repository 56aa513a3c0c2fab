// Estimates the local variance of kriging/localvariance.h from held-out errors.
//
// Each z_it is taken as Student's t with 5 degrees of freedom and the squared scale exp(b'f), so that a few
// wild errors do not decide. Each coefficient has a normal prior about zero. A station's slices share most of
// what makes it easy or hard, so together they count as only a few observations. On a small network the prior
// therefore prevails, and the variance is nearly the same everywhere.
#pragma once

#include "curvekrige/prediction/predictor.h"

namespace curvekrige {

/// `heldOut` predicts the `targets`, which are stations in increasing order, and `errors` are its z.
/// `observed` is what they measured, on the transformed scale. Sets the model's local variance, scaled so
/// that z² over it averages as z² does, and returns it at the targets. That is empty if there is too little
/// to go on.
Matrix fitLocalVariance(Model &model, const Targets &targets, const Latent &heldOut, const Matrix &observed,
                        Matrix errors, const Budget &budget);

}  // namespace curvekrige
