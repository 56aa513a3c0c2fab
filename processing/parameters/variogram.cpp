#include "processing/parameters/variogram.h"

#include "curvekrige/variogram/notation.h"

namespace curvekrige {

Declared declareVariogramFit(Declaration &declaration) {
  Declared model = declaration.add(kFamily, tr("Auto compares several on the data."));
  declaration.add(kFit);
  declaration.add(kNugget);
  declaration.add(kKappa);
  declaration.add(kNested);
  declaration.add(kAnisotropy);
  declaration.add(kBins);
  declaration.add(kMaxDistance);
  declaration.add(kRobustEstimator);
  return model;
}

VariogramOptions readVariogramFit(const Arguments &arguments) {
  VariogramOptions options;
  options.family = arguments[kFamily];
  options.fit = arguments[kFit];
  options.nugget = arguments[kNugget];
  options.kappa = arguments[kKappa];
  options.anisotropy = arguments[kAnisotropy];
  options.nested = arguments[kNested];
  options.empirical = {arguments[kBins], arguments[kMaxDistance], arguments[kRobustEstimator]};
  return options;
}

std::vector<Variogram> readGivenVariograms(const Arguments &arguments) {
  if (!arguments.isSet(kVariogram)) return {};
  return parseVariograms(arguments[kVariogram].toStdString());
}

}  // namespace curvekrige
