#include "processing/algorithms/simulate.h"

#include "processing/parameters/drift.h"
#include "processing/parameters/grid.h"
#include "processing/parameters/modelinputs.h"
#include "processing/parameters/prediction.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/simulation/simulation.h"

namespace curvekrige {
namespace {

constexpr NumberList kMeanCurve(
    "MEAN_CURVE", QT_TR_NOOP("Mean curve without stations"),
    QT_TR_NOOP("One number, one per slice, or a few that are spread evenly over the slices. Default: 0."));
constexpr Choice<Method> kSimulationMethod(
    "METHOD", QT_TR_NOOP("Kriging method"),
    QT_TR_NOOP("With stations. Auto is the model that kriging's defaults give. Trace uses one variogram for "
               "the whole curve, scores one per principal component, lambda their sum, and pointwise a few "
               "along the curve."),
    {{"auto", Method::Auto},
     {"trace", Method::Trace},
     {"scores", Method::Scores},
     {"lambda", Method::Lambda},
     {"pointwise", Method::Pointwise}});
constexpr InputFile kSavedModel(
    "SAVED_MODEL", QT_TR_NOOP("Fitted model"),
    QT_TR_NOOP("In place of the stations, so that the realisations agree with the map that it made."),
    QT_TR_NOOP("CurveKrige models (*.ckm)"));
constexpr RasterOutput kOutputRealisations(
    "OUTPUT", QT_TR_NOOP("Realisations"),
    QT_TR_NOOP("A band per realisation and slice: all slices of the first, then those of the second. NetCDF "
               "and Zarr have an axis for each."));
constexpr RasterOutput kOutputMean("OUTPUT_MEAN", QT_TR_NOOP("Mean of the realisations"),
                                   QT_TR_NOOP("A band per slice."));
constexpr RasterOutput kOutputSimulatedSd("OUTPUT_SD", QT_TR_NOOP("Standard deviation of the realisations"),
                                          QT_TR_NOOP("A band per slice."));
constexpr RasterOutput kOutputQuantiles("OUTPUT_QUANTILES", QT_TR_NOOP("Quantiles of the realisations"),
                                        QT_TR_NOOP("A band per quantile and slice."));
constexpr RasterOutput kOutputExceedance("OUTPUT_EXCEEDANCE",
                                         QT_TR_NOOP("Probability of exceeding the threshold"),
                                         QT_TR_NOOP("A band per slice."));
constexpr RasterOutput kOutputBreach(
    "OUTPUT_BREACH", QT_TR_NOOP("Probability of exceeding it too often"),
    QT_TR_NOOP("One band: of exceeding the threshold in more slices than allowed."));
constexpr TableOutput kOutputSimulatedPoints("OUTPUT_POINTS", QT_TR_NOOP("Realisations at points"),
                                             QT_TR_NOOP("Each target's curve in each realisation."),
                                             Shape::Point);
constexpr TableOutput kOutputPointSummary(
    "OUTPUT_POINT_SUMMARY", QT_TR_NOOP("Summary at points"),
    QT_TR_NOOP("Each target's mean, deviation, quantiles and probabilities."), Shape::Point);
constexpr TableOutput kOutputSimulatedAreas(
    "OUTPUT_AREAS", QT_TR_NOOP("Realisations over areas"),
    QT_TR_NOOP("Each area's mean curve in each realisation, as for a hydrological model."), Shape::Polygon);
constexpr TableOutput kOutputAreaSummary(
    "OUTPUT_AREA_SUMMARY", QT_TR_NOOP("Summary over areas"),
    QT_TR_NOOP("Each area's mean, deviation, quantiles and probabilities."), Shape::Polygon);
constexpr Integer kRealizations(
    "REALIZATIONS", QT_TR_NOOP("Number of realisations"),
    QT_TR_NOOP("With 100, a probability is known to within about 0.1; with 1,000, to 0.03."), 100,
    {.atLeast = 1, .atMost = 1e6});
constexpr OptionalNumber kSimulationThreshold("THRESHOLD", QT_TR_NOOP("Threshold"),
                                              QT_TR_NOOP("A limit value, in the data's units."));
constexpr Integer kAllowedSlices("ALLOWED_SLICES", QT_TR_NOOP("Slices allowed above the threshold"),
                                 QT_TR_NOOP("As in a daily limit that may be exceeded 35 times a year."), 0,
                                 {.atLeast = 0});
constexpr NumberList kQuantiles("QUANTILES", QT_TR_NOOP("Quantiles"),
                                QT_TR_NOOP("Numbers from 0 to 1, separated by commas."), "0.05,0.5,0.95");
constexpr OptionalInteger kSavedRealizations(
    "SAVED_REALIZATIONS", QT_TR_NOOP("Realisations to write"),
    QT_TR_NOOP("The first so many. Default: all. The summaries always use all."), {.atLeast = 1});
constexpr VectorLayer kSimulationTargets(
    "TARGETS", QT_TR_NOOP("Points to simulate at"),
    QT_TR_NOOP("Their curves go to the point tables, and the first few into the report."));

void declareModel(Declaration &declaration) {
  declaration.add(kVariogram).basic();
  declaration.add(kMeanCurve);
  declaration.add(kSimulationMethod);
  declareSmoothing(declaration, tr("With a stated method, auto does not smooth the stations' curves. Without "
                                   "stations, it is fourier, and legendre is the other choice."));
  declaration.add(
      kComponents,
      tr("For scores and lambda; what they leave is dropped. Default: a few, and the rest as one group."));
  declareVariogramFit(declaration);
  declaration.add(kDriftRasters, tr("Such as elevation, as in kriging with external drift."));
  declaration.add(kDriftFields, tr("Field k gives the stations' own values for raster k. A field without a "
                                   "raster must be in the points to simulate at."));
  declaration.add(kLandforms);
  declareDriftOptions(declaration);
  declaration.add(kPolynomialTrend, tr("A drift in the coordinates, besides the covariates."));
  declareDistances(declaration);
  declaration.add(kMeanEstimate);
  declareNeighbourhood(declaration);
  declareTransform(declaration);
  declareObservationErrors(declaration);
}

void declareOutputs(Declaration &declaration) {
  declaration.add(kOutputRealisations).basic();
  declaration.add(kOutputMean).createdByDefault();
  declaration.add(kOutputSimulatedSd);
  declaration.add(kOutputQuantiles);
  declaration.add(kOutputExceedance).basic();
  declaration.add(kOutputBreach).basic();
  declaration.add(kOutputSimulatedPoints);
  declaration.add(kOutputPointSummary);
  declaration.add(kOutputSimulatedAreas);
  declaration.add(kOutputAreaSummary);
  declaration
      .add(kOutputReport, tr("Maps of two realisations and of the probabilities, and simulated curves."))
      .createdByDefault();
  declaration.add(kVariogramResult);
  declaration.add(kTransformResult);
}

void declareSimulate(Declaration &declaration) {
  declareCurveInput(declaration, Presence::Optional);
  declaration.add(kSavedModel).basic();
  declaration.add(kRealizations).basic();
  declaration.add(kSimulationThreshold).basic();
  declaration.add(kAllowedSlices).basic();
  declaration.add(kQuantiles);
  declaration.add(kSavedRealizations);
  declaration.add(kSeed,
                  tr("The same seed gives the same realisations, on any grid and any number of threads."));
  declareGrid(declaration);
  declaration.add(kSimulationTargets);
  declaration.add(kAreas,
                  tr("Catchments, districts or fields. Each gets its mean curve in every realisation."));
  declaration.add(kAreaWeights);
  declaration.add(kSlices);
  declaration.add(kPeriods);
  declaration.add(kStatistic);
  declaration.add(kBottom);
  declaration.add(kPointsLayout);
  declareModel(declaration);
  declaration.add(kThreads);
  declareOutputs(declaration);
}

Job prepareSimulate(const Arguments &arguments) {
  SimulateOptions options;
  readModelInputs(arguments, kSimulationTargets, kSimulationMethod, options);
  if (arguments.isSet(kSavedModel)) options.savedModel = arguments[kSavedModel];
  options.slices = readSlices(arguments);
  options.periods = readPeriods(arguments);
  options.areas = readAreas(arguments, kOutputSimulatedAreas);
  options.areaSummary = arguments[kOutputAreaSummary];
  options.bottom = openBottom(arguments);
  if (arguments.isSet(kMeanCurve)) options.meanCurve = options.stations ? Vector() : arguments[kMeanCurve];
  options.draws = {arguments[kRealizations], readSeed(arguments)};
  const Vector quantiles = arguments[kQuantiles];
  options.ensemble.probabilities.assign(quantiles.begin(), quantiles.end());
  options.ensemble.threshold = arguments[kSimulationThreshold];
  options.ensemble.allowed = arguments[kAllowedSlices];
  options.saved = arguments[kSavedRealizations];
  options.layout = arguments[kPointsLayout];
  options.realisations = arguments[kOutputRealisations];
  options.mean = arguments[kOutputMean];
  options.deviation = arguments[kOutputSimulatedSd];
  options.quantiles = arguments[kOutputQuantiles];
  options.exceedance = arguments[kOutputExceedance];
  options.breach = arguments[kOutputBreach];
  options.points = arguments[kOutputSimulatedPoints];
  options.pointSummary = arguments[kOutputPointSummary];
  options.report = arguments[kOutputReport];
  return [options = std::move(options)](Log &feedback) {
    const auto [variogram, scale] = simulateCurves(options, feedback);
    return Results().set(kVariogramResult, variogram).set(kTransformResult, kTransform.wordFor(scale));
  };
}

}  // namespace

AlgorithmDefinition simulateDefinition() {
  return {
      "simulate",
      Group::Networks,
      tr("Simulate fields of curves"),
      tr("simulation,conditional,unconditional,gaussian,random field,realisation,realization,monte "
         "carlo,exceedance,probability,risk,limit"),
      tr("Draws many equally likely fields of curves, to map quantiles and the risk of exceeding a limit. "
         "With stations, every realisation passes through their curves, and is as rough between them as the "
         "data are.\n\nUnlike a kriged map, realisations answer questions about many slices at once, such as "
         "the probability that a daily limit is exceeded on more than 35 days.\n\nWithout stations, give a "
         "variogram for each Fourier or Legendre function, a mean curve and an extent."),
      declareSimulate,
      prepareSimulate};
}

}  // namespace curvekrige
