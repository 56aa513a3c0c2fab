// The inverse of a symmetric matrix whose rows differ greatly in size.
#pragma once

#include "curvekrige/kernels/linalg.h"

namespace curvekrige {

/// symmetricInverse() after scaling to a unit diagonal, so that a large row does not make the others look
/// singular.
inline Matrix scaledInverse(const Matrix &symmetric) {
  const Vector units = symmetric.diagonal().cwiseMax(1e-300).cwiseSqrt().cwiseInverse();
  return units.asDiagonal() * symmetricInverse(units.asDiagonal() * symmetric * units.asDiagonal()) *
         units.asDiagonal();
}

}  // namespace curvekrige
