#include "processing/algorithms/cokrige.h"

#include "processing/input/reader.h"
#include "processing/prediction/pipeline.h"
#include "processing/text.h"

namespace curvekrige {
namespace {

void declare(Declaration &declaration) {
  declareCurveInput(declaration);
  declareCurveLayers(declaration, "COVARIABLES", tr("Covariables"),
                     tr("Curve layers of other variables, each at its own stations and in any unit."))
      .required();
  declaration.choice("METHOD", tr("Method"), {"auto", "trace", "scores"},
                     tr("Trace weighs whole curves, and needs times in common. Scores cokriges the principal "
                        "components, and allows any times. Auto averages the best, plain kriging included."));
  declaration.choice(
      "CV_COVARIABLES", tr("Covariables at a held-out station"), {"keep", "drop"},
      tr("Keep scores places where the covariables are measured. Drop scores places where nothing is."));
  declarePrediction(declaration);
  declareComparison(declaration);
}

}  // namespace

Recipe cokrigeRecipe() {
  return {
      "cokrige",
      Group::Prediction,
      tr("Cokrige curves"),
      tr("kriging,cokriging,multivariate,coregionalisation,cross-variogram,secondary variable,interpolate"),
      tr("Maps every slice with the help of other measured variables. It gains most where those are measured "
         "at more stations than the variable to map.\n\nThe joint model is fitted automatically and is "
         "always valid. The log and the report compare the errors with plain kriging's, so you see whether "
         "the covariables helped."),
      declare,
      fitAndPredict};
}

}  // namespace curvekrige
