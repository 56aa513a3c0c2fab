// Moves coordinates between reference systems.
#pragma once

#include <qgscoordinatereferencesystem.h>
#include <qgscoordinatetransformcontext.h>

#include "curvekrige/core/types.h"

namespace curvekrige {

/// `xy` has a row per point. It comes back unchanged if either CRS is invalid or they are equal; a point that
/// cannot be transformed becomes kNoData. Any thread may call this.
Matrix reproject(const Matrix &xy, const QgsCoordinateReferenceSystem &from,
                 const QgsCoordinateReferenceSystem &to, const QgsCoordinateTransformContext &context);

}  // namespace curvekrige
