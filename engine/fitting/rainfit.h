// Estimates kriging/rain.h from held-out gauges.
//
// With a = (c - m) / s, a dry value has the likelihood P(Y < c), and a wet one the normal density of its r. A
// weak normal prior about plain coefficients keeps a short record from a wild fit.
//
// For simulation, let e be a held-out gauge's indicator of passing an amount, less its probability, and f the
// normal density at that amount's score. To first order, two e have the covariance f f' times the correlation
// of their Y (Mehler's expansion). Sums over each gauge's record give the lasting share, and products of
// consecutive times the persistence.
#pragma once

#include "curvekrige/fitting/heldout.h"

namespace curvekrige {

/// Sets the model's rain. `kriged` is the amounts at the problem's validation stations, from `heldOut`.
void fitRain(Model &model, const Problem &problem, const HeldOutPredictor &heldOut, Latent kriged,
             const Feedback &feedback);

}  // namespace curvekrige
