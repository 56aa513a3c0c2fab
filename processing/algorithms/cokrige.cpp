#include "processing/algorithms/cokrige.h"

#include "processing/parameters/layers.h"
#include "processing/parameters/prediction.h"

namespace curvekrige {
namespace {

constexpr Layers kCovariables(
    "COVARIABLES", QT_TR_NOOP("Covariables"),
    QT_TR_NOOP("Curve layers of other variables, each at its own stations and in any unit."));
constexpr Choice<Method> kCokrigingMethod(
    "METHOD", QT_TR_NOOP("Method"),
    QT_TR_NOOP("Trace weighs whole curves, and needs times in common. Scores cokriges the principal "
               "components, and allows any times. Auto averages the best, plain kriging included."),
    {{"auto", Method::Auto}, {"trace", Method::Trace}, {"scores", Method::Scores}});
constexpr Choice<std::optional<bool>> kDropCovariables(
    "CV_COVARIABLES", QT_TR_NOOP("Covariables at a held-out station"),
    QT_TR_NOOP("Keep scores places where the covariables are measured. Drop scores places where nothing is, "
               "such as a map's cells. Auto keeps them only if you predict nothing but TARGETS, and most of "
               "those have them."),
    {{"auto", std::nullopt}, {"keep", false}, {"drop", true}});

void declareCokrige(Declaration &declaration) {
  declareCurveInput(declaration);
  declaration.add(kCovariables).required();
  declaration.add(kCokrigingMethod);
  declaration.add(kDropCovariables);
  declarePrediction(declaration);
  declaration.add(kCvRmsePlainResult);
}

Job prepareCokrige(const Arguments &arguments) {
  KrigingOptions options = readKriging(arguments);
  options.fit.method = arguments[kCokrigingMethod];
  options.observations.covariables = openCurveLayers(arguments, kCovariables);
  options.dropsCovariables = arguments[kDropCovariables];
  options.comparesWithPlain = true;
  return
      [options = std::move(options)](Log &feedback) { return resultsOf(fitAndPredict(options, feedback)); };
}

}  // namespace

AlgorithmDefinition cokrigeDefinition() {
  return {
      "cokrige",
      Group::Prediction,
      tr("Cokrige curves"),
      tr("kriging,cokriging,multivariate,coregionalisation,cross-variogram,secondary variable,interpolate"),
      tr("Maps every slice with the help of other measured variables. It gains most where those are measured "
         "at more stations than the variable to map.\n\nThe joint model is fitted automatically and is "
         "always valid. The log and the report compare the errors with plain kriging's, so you see whether "
         "the covariables helped."),
      declareCokrige,
      prepareCokrige};
}

}  // namespace curvekrige
