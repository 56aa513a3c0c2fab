// New times at a fitted model's stations, without fitting a variogram again.
//
// The new values join some of the record, from which the gaps are filled and the intervals calibrated. They
// are kriged with the variogram of the model's leading candidate, and with its transform, drift and
// neighbourhoods.
#pragma once

#include "curvekrige/fitting/options.h"

namespace curvekrige {

/// The model's times to keep beside the new `times`: those just before them, and a sample of the rest.
Indices historyFor(const Model &model, const Vector &times, const Budget &budget = usualBudget());

/// For a record at these times, in increasing order.
FitOptions optionsForUpdate(const Model &model, const Vector &times);

/// The standard deviations of the stations' measurements, in the units of their `values`; empty for none.
Vector measurementErrors(const Model &model, const Matrix &values);

}  // namespace curvekrige
