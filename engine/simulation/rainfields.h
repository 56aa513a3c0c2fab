// The normal scores of rain: how they vary in space, and how they follow each other in time.
//
// Gauges tell nothing of distances below their spacing, and a variogram that is rough or has a nugget would
// scatter single wet and dry cells there. So each rough structure is replaced by a sum of Matérn structures
// with kappa 1.5, whose scales start at that of a shower and grow threefold. Their sills are fitted so that
// the semivariance is kept from the gauges' spacing on. The nugget becomes one more structure of showers.
#pragma once

#include "curvekrige/model/model.h"

namespace curvekrige {

/// `spacing` is that of the gauges, and `reach` the longest distance that matters.
Variogram withShowers(const Variogram &variogram, double spacing, double reach);

/// From independent scores, a column for the part that lasts and then one per slice, to a column per slice:
///
///   sqrt(lasting) u_0 + sqrt(1 - lasting) a_t,   a_t = r a_(t-1) + sqrt(1 - r²) u_t,
///
/// where r is the model's persistence to the power of the steps between the two slices.
Matrix persistentScores(const Model &model, const Vector &slices, const ConstMatrixRef &independent);

}  // namespace curvekrige
