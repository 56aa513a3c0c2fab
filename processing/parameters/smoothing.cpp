#include "processing/parameters/smoothing.h"

namespace curvekrige {

Declared declareSmoothing(Declaration &declaration, const QString &automatic) {
  Declared basis = declaration.add(kBasis, tr(kBasis.help) + ' ' + automatic);
  declaration.add(kBasisSize);
  declaration.add(kOrder);
  declaration.add(kLambda);
  declaration.add(kPeriod);
  return basis;
}

SmoothingOptions readSmoothing(const Arguments &arguments) {
  return {arguments[kBasis], arguments[kBasisSize], arguments[kOrder], arguments[kLambda],
          arguments[kPeriod]};
}

SmoothingOptions readAskedSmoothing(const Arguments &arguments) {
  SmoothingOptions options = readSmoothing(arguments);
  if (!options.isSpecified()) options.basis = BasisChoice::None;
  return options;
}

}  // namespace curvekrige
