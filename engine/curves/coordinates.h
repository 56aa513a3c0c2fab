// The orthonormal coordinates of basis.h, of curves so long that they are not all found at once.
#pragma once

#include <functional>

#include "curvekrige/core/budget.h"
#include "curvekrige/curves/basis.h"

namespace curvekrige {

/// Of straight lines between the nodes: the two diagonals of the Gram matrix's factor, a column each.
Matrix hatGramRoot(const Vector &nodes);

/// Calls `visit(first, coordinates)` for runs of Basis::toOrthonormal()'s columns that cover them all.
void forRunsOfCoordinates(const Basis &basis, const Matrix &coefficients,
                          const std::function<void(Index, const Matrix &)> &visit);

/// Whether coordinatesToFit() takes a sample.
bool samplesCoordinates(const Basis &basis, const Matrix &coefficients, const Budget &budget);
/// The coordinates, or of a long record a sample of them that is scaled to have the sum of squares of all.
Matrix coordinatesToFit(const Basis &basis, const Matrix &coefficients, const Budget &budget);

}  // namespace curvekrige
