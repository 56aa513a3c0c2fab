// The parameters of algorithms whose stations are optional.
#pragma once

#include "processing/parameters/arguments.h"
#include "processing/prediction/observations/modelinputs.h"

namespace curvekrige {

/// Reads the curve input, the grid, the covariates, the polynomial trend and the fit, with these two.
void readModelInputs(const Arguments &arguments, const VectorLayer &targets, const Choice<Method> &method,
                     ModelInputs &inputs);

}  // namespace curvekrige
