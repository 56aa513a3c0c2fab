// Elementary functions of many floats at once. A value's result does not depend on its position.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// Of each value plus `shift`, which must make it positive.
void takeLogarithms(float *values, Index count, float shift);
void takeExponentials(float *values, Index count);
/// Of each value, or of 0 if it is negative.
void takeSquareRoots(float *values, Index count);

/// result = factor × values + offset, in double precision.
void widen(const float *values, Index count, double factor, double offset, double *result);
/// Rounds to single precision.
void narrow(const double *values, Index count, float *result);

}  // namespace curvekrige
