#include "processing/algorithms/variogram.h"

#include "curvekrige/variogram/notation.h"
#include "processing/explore/variography.h"
#include "processing/parameters/drift.h"
#include "processing/parameters/grid.h"
#include "processing/parameters/spatialmodel.h"

namespace curvekrige {
namespace {

constexpr Integer kDirections(
    "DIRECTIONS", QT_TR_NOOP("Number of directions"),
    QT_TR_NOOP("Equal sectors, the first centred on north. A fitted direction uses at least 4."), 1,
    {.atLeast = 1, .atMost = 8});
constexpr TableOutput kOutputEmpirical(
    "OUTPUT", QT_TR_NOOP("Empirical variogram"),
    QT_TR_NOOP("A row per bin, or per pair of the cloud, with the best model's value there."), Shape::None);
constexpr TableOutput kOutputModels("OUTPUT_MODELS", QT_TR_NOOP("Ranked models"),
                                    QT_TR_NOOP("Each model fitted, best first."), Shape::None);
constexpr TableOutput kOutputComponentVariograms(
    "OUTPUT_COMPONENTS", QT_TR_NOOP("Variograms of the components"),
    QT_TR_NOOP("The same rows for each component. Component 0 is what the others leave."), Shape::None);
constexpr Result<QString> kBestResult("VARIOGRAM", QT_TR_NOOP("Best variogram"));
constexpr Result<double> kSseResult(
    "SSE", QT_TR_NOOP("Its sum of squared differences from the empirical variogram"));
constexpr Result<double> kCvRmseResult("CV_RMSE",
                                       QT_TR_NOOP("Its root mean square error at held-out stations"));
constexpr Result<QString> kComponentVariogramsResult(
    "COMPONENT_VARIOGRAMS", QT_TR_NOOP("Variograms of the components, for the method scores"));

void declareVariography(Declaration &declaration) {
  declareCurveInput(declaration);
  declareVariogramFit(declaration).basic();
  declaration.add(kDirections).basic();
  declaration.add(kComponents, tr("Adds the variogram of each, and of what they leave.")).basic().atMost(50);
  declareSmoothing(declaration, tr("Auto does not smooth."));
  declaration.add(kDriftRasters,
                  tr("Gives the variogram of what they leave, for kriging with external drift."));
  declaration.add(kDriftFields, tr("Covariates at the stations, as in kriging with external drift."));
  declareDriftOptions(declaration);
  declaration.add(kTrend, tr("Gives the variogram of what it leaves."));
  declareDistances(declaration);
  declaration.add(kMask, tr("With DISTANCE=within, the polygons that paths stay inside."));
  declareTransform(declaration, kTransformIfAsked);
  declaration.add(kThreads);
  declaration.add(kOutputEmpirical).createdByDefault();
  declaration.add(kOutputModels).basic();
  declaration.add(kOutputComponentVariograms);
  declaration.add(kOutputReport, tr("The variograms with their fits and pair counts, and the ranking."))
      .basic();
  declaration.add(kBestResult);
  declaration.add(kSseResult);
  declaration.add(kCvRmseResult);
  declaration.add(kComponentVariogramsResult);
}

Job prepareVariography(const Arguments &arguments) {
  VariographyOptions options;
  options.title = arguments.algorithm().displayName();
  options.stations = openStations(arguments);
  options.observations = readCovariates(arguments);
  if (arguments.isSet(kMask) && !options.observations.distance.within)
    refuse(tr("A variogram has no map for MASK to clip. To keep distances inside it, set DISTANCE=within."));
  options.fit = readFitOptions(arguments);
  options.fit.trend = arguments[kTrend];
  options.fit.variogram.empirical.directions = arguments[kDirections];
  options.lags = arguments[kOutputEmpirical];
  options.models = arguments[kOutputModels];
  options.components = arguments[kOutputComponentVariograms];
  options.report = arguments[kOutputReport];
  return [options = std::move(options)](Log &feedback) {
    const auto [best, components] = analyseVariograms(options, feedback);
    Results results;
    results.set(kBestResult, QString::fromStdString(toText(best.variogram)))
        .set(kSseResult, best.squaredError)
        .set(kCvRmseResult, best.rmse);
    if (!components.empty())
      results.set(kComponentVariogramsResult, QString::fromStdString(toText(components)));
    return results;
  };
}

}  // namespace

AlgorithmDefinition variogramDefinition() {
  return {"variogram",
          Group::Curves,
          tr("Variogram of curves"),
          tr("semivariogram,trace-variogram,cloud,anisotropy,range,sill,nugget,fit,autocorrelation"),
          tr("Shows how curves grow apart with distance, and fits models to that. With no model chosen it "
             "fits them all, and ranks them by how well they predict held-out stations.\n\nIn a model, its "
             "variogram result can feed kriging, simulation or network design."),
          declareVariography,
          prepareVariography};
}

}  // namespace curvekrige
