// Fits angles by the two components of their unit vectors (Mardia and Jupp 2000, Directional Statistics,
// chapter 2), each as any other curve.
#pragma once

#include "curvekrige/fitting/fit.h"

namespace curvekrige {

/// The result is that of the component across the mean direction, with the other in `along`.
Fit fitDirections(Observations observations, FitOptions options, Feedback &feedback);

/// Of angles in degrees: the component across the heading, and the one along it.
std::pair<Matrix, Matrix> componentsOf(const Matrix &angles, double heading);
/// The angles that a fit of directions was given.
Matrix observedDirections(const Fit &fit);
/// What any fit was given of its predicted variable: for directions, those angles and their errors in
/// degrees.
Sample observedSample(const Fit &fit);

}  // namespace curvekrige
