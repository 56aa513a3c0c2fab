#include "processing/parameters/validation.h"

namespace curvekrige {

void declareFolds(Declaration &declaration) {
  declaration.add(kCv);
  declaration.add(kFolds);
  declaration.add(kSeed, tr("Draws the folds of kfold. The maps do not depend on it."));
}

void declareValidationOutputs(Declaration &declaration) {
  declaration.add(kOutputCv);
  declaration.add(kCvRmseResult);
  declaration.add(kCvMaeResult);
  declaration.add(kCvBiasResult);
  declaration.add(kCvCoverageResult);
  declaration.add(kCvCrpsResult);
}

ValidationOptions readValidation(const Arguments &arguments) {
  ValidationOptions options;
  options.folds = {arguments[kCv], arguments[kFolds], readSeed(arguments)};
  options.refit = arguments.declares(kRefit) && arguments[kRefit];
  options.confidence = readConfidence(arguments);
  return options;
}

void setValidationResults(Results &results, const Scores &scores) {
  if (scores.count == 0) return;
  results.set(kCvRmseResult, scores.rmse)
      .set(kCvMaeResult, scores.mae)
      .set(kCvBiasResult, scores.bias)
      .set(kCvCoverageResult, scores.coverage);
  if (!std::isnan(scores.crps)) results.set(kCvCrpsResult, scores.crps);
}

}  // namespace curvekrige
