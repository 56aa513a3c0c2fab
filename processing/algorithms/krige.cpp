#include "processing/algorithms/krige.h"

#include "processing/input/reader.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/prediction/pipeline.h"

namespace curvekrige {
namespace {

void declare(Declaration &declaration) {
  declareCurveInput(declaration);
  declareMethod(declaration);
  declarePrediction(declaration);
}

}  // namespace

Recipe krigeRecipe() {
  return {
      "krige",
      Group::Prediction,
      tr("Krige curves"),
      tr("kriging,interpolate,interpolation,functional,time series,raster,map,geostatistics,space-time"),
      tr("Maps every slice of the stations' curves in one run. Give it the stations and nothing else: it "
         "fills gaps, fits several models, and keeps those that predict held-out stations best.\n\nStandard "
         "errors and intervals are calibrated on cross-validation. The report says what was chosen and how "
         "good it is. If elevation or another covariate drives the values, use kriging with external drift."),
      declare,
      fitAndPredict};
}

}  // namespace curvekrige
