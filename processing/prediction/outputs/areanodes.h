// From a polygon to the nodes at which its mean is predicted.
#pragma once

#include "curvekrige/support/areamean.h"
#include "processing/output/grid/samplepoints.h"
#include "processing/prediction/observations/drift.h"

namespace curvekrige {

/// As samplePolygon(), but points on land stand for no area. If they are most, the lattice is made finer.
SamplePoints sampleWater(const Geometry &shape, Index squares, const Waters &waters);

/// Each square of points is a node at their weighted centre, with their mean covariates. `last` is each
/// point's bottom, or empty, and `drift` may be null.
AreaNodes nodesOf(const SamplePoints &points, const Vector &weights, const Vector &last, bool hasWaters,
                  const DriftSampler *drift, const Feedback &feedback);

}  // namespace curvekrige
