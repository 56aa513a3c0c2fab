// A record, or its model, at some of its times. These are given by their places, in increasing order.
#pragma once

#include "curvekrige/model/model.h"

namespace curvekrige {

/// Negative if the time is not among them.
Index placeAmong(const Indices &times, Index time);

/// Those that vary keep only these of their times.
Covariates covariatesAt(const Covariates &covariates, const Indices &times);

/// It predicts those times as the whole model does, and shares its blocks' data. Its local variance judges a
/// station by those times alone. Not for rain, directions or monotone curves, whose times hang together.
Model modelAt(const Model &model, const Indices &times);

/// ObservationErrors::scorable(), of those stations by those times.
Matrix scorableAt(const ObservationErrors &errors, const Matrix &observed, const Indices &stations,
                  const Indices &times);

}  // namespace curvekrige
