// The parameters that turn samples into curves.
#pragma once

#include "curvekrige/curves/smoothing.h"
#include "processing/parameters/declaration.h"
#include "processing/run.h"

namespace curvekrige {

/// The words of BASIS, in the order of BasisChoice.
QStringList basisWords();

/// Declares BASIS, which it returns, and NBASIS, ORDER, LAMBDA and PERIOD. `automatic` is a sentence on what
/// auto does in this algorithm.
Parameter declareSmoothing(Declaration &declaration, const QString &automatic);
SmoothingOptions readSmoothing(const Run &run);
/// The same, where auto does not smooth.
SmoothingOptions readAskedSmoothing(const Run &run);

/// COMPONENTS.
Parameter declareComponents(Declaration &declaration, const QString &help);

}  // namespace curvekrige
