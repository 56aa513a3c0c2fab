#include "processing/parameters/spatialmodel.h"

namespace curvekrige {

void declareObservationErrors(Declaration &declaration) {
  declaration.add(kErrorField);
  declaration.add(kRobust);
}

void declareNeighbourhood(Declaration &declaration) {
  declaration.add(kNeighbours);
  declaration.add(kRadius);
}

void declareTransform(Declaration &declaration, const Choice<std::optional<Transform::Kind>> &transform) {
  declaration.add(kDistribution);
  declaration.add(transform);
  declaration.add(kMinimum);
  declaration.add(kMaximum);
}

void declareSpatialModel(Declaration &declaration) {
  declareSmoothing(declaration, tr("Auto smooths only if that predicts held-out stations better."));
  declaration.add(kComponents, tr("For scores, which drops what they leave, and for lambda. Default: a "
                                  "few, with the rest as one group."));
  declareVariogramFit(declaration);
  declaration.add(kVariogram);
  declareDistances(declaration);
  declaration.add(kMeanEstimate);
  declareNeighbourhood(declaration);
  declareTransform(declaration);
  declaration.add(kEstimate);
  declareObservationErrors(declaration);
}

FitOptions readFitOptions(const Arguments &arguments) {
  FitOptions options;
  options.smoothing = readSmoothing(arguments);
  options.components = arguments[kComponents];
  options.variogram = readVariogramFit(arguments);
  const std::optional<Transform::Kind> transform =
      arguments[arguments.declares(kTransform) ? kTransform : kTransformIfAsked];
  options.transform.kind = transform.value_or(Transform::Kind::None);
  options.choosesTransform = !transform;
  if (arguments.declares(kVariogram)) options.given = readGivenVariograms(arguments);
  if (arguments.declares(kMeanEstimate)) options.estimateMean = arguments[kMeanEstimate];
  if (arguments.declares(kDistribution)) options.distribution = arguments[kDistribution];
  // Only an algorithm that predicts values has medians to tell of.
  options.estimate = arguments.declares(kEstimate) ? arguments[kEstimate] : Estimate::Mean;
  if (arguments.declares(kRobust)) options.robust = arguments[kRobust] != input::Breaks::Ignore;
  if (arguments.declares(kNeighbours)) {
    options.neighbours = arguments[kNeighbours];
    options.radius = arguments[kRadius].value_or(kInfinity);
  }
  if (arguments.declares(kMinimum)) {
    options.transform.minimum = arguments[kMinimum].value_or(-kInfinity);
    options.transform.maximum = arguments[kMaximum].value_or(kInfinity);
  }
  return options;
}

}  // namespace curvekrige
