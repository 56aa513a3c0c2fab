#include "processing/algorithms/krige.h"

#include "processing/parameters/layers.h"
#include "processing/parameters/prediction.h"
#include "processing/parameters/spatialmodel.h"

namespace curvekrige {
namespace {

void declareKrige(Declaration &declaration) {
  declareCurveInput(declaration);
  declaration.add(kKrigingMethod);
  declarePrediction(declaration);
}

Job prepareKrige(const Arguments &arguments) {
  KrigingOptions options = readKriging(arguments);
  options.fit.method = arguments[kKrigingMethod];
  return
      [options = std::move(options)](Log &feedback) { return resultsOf(fitAndPredict(options, feedback)); };
}

}  // namespace

AlgorithmDefinition krigeDefinition() {
  return {
      "krige",
      Group::Prediction,
      tr("Krige curves"),
      tr("kriging,interpolate,interpolation,functional,time series,raster,map,geostatistics,space-time"),
      tr("Maps every slice of the stations' curves in one run. Give it the stations and nothing else: it "
         "fills gaps, fits several models, and keeps those that predict held-out stations best.\n\nStandard "
         "errors and intervals are calibrated on cross-validation. The report says what was chosen and how "
         "good it is. If elevation or another covariate drives the values, use kriging with external drift."),
      declareKrige,
      prepareKrige};
}

}  // namespace curvekrige
