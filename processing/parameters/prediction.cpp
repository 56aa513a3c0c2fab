#include "processing/parameters/prediction.h"

#include "processing/input/data/labelled.h"
#include "processing/parameters/grid.h"
#include "processing/parameters/layers.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/parameters/validation.h"

namespace curvekrige {
namespace {

std::optional<DriftSource> openRaster(const Arguments &arguments, const Raster &parameter) {
  const std::optional<RasterReference> reference = arguments[parameter];
  if (!reference) return std::nullopt;
  Feedback silent;
  return input::labelled(parameter.name, silent, [&](Feedback &) {
    return DriftSource::open(*reference, arguments.context().transformContext());
  });
}

}  // namespace

void declareWhereAndWhen(Declaration &declaration) {
  declareGrid(declaration);
  declaration.add(kTrim);
  declaration.add(kTrimDistance);
  declaration.add(kTargets);
  declaration.add(kAreas).basic();
  declaration.add(kAreaWeights);
  declaration.add(kSection);
  declaration.add(kSlices).basic();
  declaration.add(kPeriods).basic();
  declaration.add(kStatistic).basic();
  declaration.add(kBottom);
  declaration.add(kConfidence);
  declaration.add(kThreshold);
  declaration.add(kPredictedQuantiles);
  declaration.add(kPointsLayout);
}

void declarePredictionOutputs(Declaration &declaration) {
  declaration.add(kOutputPrediction).createdByDefault();
  declaration.add(kOutputFolder);
  declaration.add(kOutputVariance);
  declaration.add(kOutputSd).basic();
  declaration.add(kOutputLower);
  declaration.add(kOutputUpper);
  declaration.add(kOutputProbability);
  declaration.add(kOutputPredictedQuantiles);
  declaration.add(kOutputSummary);
  declaration.add(kOutputPoints);
  declaration.add(kOutputAreas).basic();
  declaration.add(kOutputSection);
}

void declareModelReport(Declaration &declaration) {
  declaration
      .add(kOutputReport, tr("One page with plots: what was chosen, how good it is, and what to beware of."))
      .basic();
  declaration.add(kVariogramResult);
  declaration.add(kMethodResult);
  declaration.add(kTransformResult);
}

void declarePrediction(Declaration &declaration) {
  declareWhereAndWhen(declaration);
  declareSpatialModel(declaration);
  declareFolds(declaration);
  declaration.add(kRefit);
  declaration.add(kThreads);
  declarePredictionOutputs(declaration);
  declareValidationOutputs(declaration);
  declareModelReport(declaration);
  declaration.add(kOutputModel);
}

EvaluationOptions readEvaluation(const Arguments &arguments) {
  EvaluationOptions options;
  options.title = arguments.algorithm().displayName();
  options.validation = readValidation(arguments);
  options.scores = arguments[kOutputCv];
  options.report = arguments[kOutputReport];
  PredictionOptions &prediction = options.prediction;
  prediction.grid = readGrid(arguments);
  prediction.targets = openPoints(arguments, kTargets);
  prediction.slices = readSlices(arguments);
  const QgsCoordinateTransformContext context = arguments.context().transformContext();
  prediction.periods = readPeriods(arguments);
  prediction.areas = readAreas(arguments, kOutputAreas);
  prediction.section = {arguments[kSection], context, arguments[kOutputSection]};
  prediction.isReported = options.report.isWanted();
  options.bottom = openBottom(arguments);
  prediction.confidence = readConfidence(arguments);
  prediction.threshold = arguments[kThreshold];
  if (arguments.isSet(kPredictedQuantiles)) {
    const Vector levels = arguments[kPredictedQuantiles];
    prediction.quantiles.emplace(levels.begin(), levels.end());
  }
  prediction.trimming = readTrimming(arguments);
  prediction.probability = arguments[kOutputProbability];
  prediction.quantileMaps = arguments[kOutputPredictedQuantiles];
  prediction.layout = arguments[kPointsLayout];
  prediction.values = arguments[kOutputPrediction];
  prediction.folder = arguments[kOutputFolder];
  prediction.variance = arguments[kOutputVariance];
  prediction.deviation = arguments[kOutputSd];
  prediction.lower = arguments[kOutputLower];
  prediction.upper = arguments[kOutputUpper];
  prediction.summary = arguments[kOutputSummary];
  prediction.points = arguments[kOutputPoints];
  return options;
}

KrigingOptions readKriging(const Arguments &arguments) {
  KrigingOptions options;
  options.fit = readFitOptions(arguments);
  options.stations = openStations(arguments);
  options.observations.distance = readDistances(arguments);
  options.observations.errorField = arguments[kErrorField];
  options.evaluation = readEvaluation(arguments);
  options.evaluation.model = arguments[kOutputModel];
  return options;
}

Results resultsOf(const PredictionSummary &summary) {
  Results results;
  results.set(kVariogramResult, summary.variogram)
      .set(kMethodResult, summary.method)
      .set(kTransformResult, kTransform.wordFor(summary.transform))
      .set(kCvRmsePlainResult, summary.plainRmse);
  setValidationResults(results, summary.scores);
  return results;
}

AreaOptions readAreas(const Arguments &arguments, const TableOutput &table) {
  AreaOptions areas{arguments[kAreas], {}, arguments.context().transformContext(), arguments[table]};
  if (const std::optional<DriftSource> weights = openRaster(arguments, kAreaWeights)) {
    if (!areas.polygons || weights->variesInTime())
      refuse(tr("AREA_WEIGHTS must be a raster of one band, and needs AREAS."));
    areas.weights = weights->raster;
  }
  return areas;
}

std::optional<DriftSource> openBottom(const Arguments &arguments) { return openRaster(arguments, kBottom); }

Trimming readTrimming(const Arguments &arguments) {
  const std::optional<double> distance = arguments[kTrimDistance];
  if (distance.value_or(1) <= 0)
    refuse(tr("TRIM_DISTANCE must be above 0. Leave it unset to have one chosen."));
  return {arguments[kTrim] || distance, distance};
}

PeriodOptions readPeriods(const Arguments &arguments) { return {arguments[kPeriods], arguments[kStatistic]}; }

}  // namespace curvekrige
