#include "processing/prediction/pipeline.h"

#include "curvekrige/fitting/problem.h"
#include "curvekrige/variogram/notation.h"
#include "processing/input/reader.h"
#include "processing/output/destinations.h"
#include "processing/parameters/common.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/prediction/modelfile.h"
#include "processing/prediction/observations.h"
#include "processing/prediction/report.h"
#include "processing/prediction/validation.h"

namespace curvekrige {
namespace {

// Up to here, cross-validation costs next to nothing, so its results are given unasked.
constexpr Index kMostStationsValidatedUnasked = 2000;

// Plain kriging of the same stations and folds. Empty where that cannot be fitted.
std::optional<Scores> scoresOfPlainKriging(Run &run, const Fit &fit, FitOptions options,
                                           const ValidationOptions &validation, Feedback &progress) {
  const Observations &all = fit.problem->observations;
  options.trend = Trend::None;
  options.smoothDrift = false;
  // Of given models, only the first of trace cokriging describes the curves by themselves.
  const bool keepsFirst = !options.given.empty() && !all.covariables.empty() && fit.method == Method::Trace;
  options.given.resize(keepsFirst ? 1 : 0);
  Quiet quiet(progress);
  try {
    return crossValidate(fitModel({all.space, all.primary}, options, quiet), validation, quiet).pooled;
  } catch (const InputError &error) {
    run.info(tr("There is no plain kriging to compare with: %1").arg(QString::fromUtf8(error.what())));
    return {};
  }
}

void logComparison(Run &run, const Findings &findings) {
  if (!findings.plain || findings.plain->count == 0) return;
  run.setResult("CV_RMSE_PLAIN", findings.plain->rmse);
  run.info(describeComparison(findings));
}

void finish(Run &run, const LayerModel &fitted, PredictionOutputs &outputs, const Findings &findings) {
  const bool hasReport = run.isSet("OUTPUT_REPORT");
  Phase writing(run, 0.4, hasReport ? 0.95 : 1), reporting(run, 0.95, 1);
  run.setResult("VARIOGRAM", fitted.variogram);
  run.setResult("METHOD", fitted.method);
  outputs.write(fitted, writing);
  const std::vector<CovariateRange> ranges = checkCovariateRanges(run, fitted, outputs);
  if (run.isSet("OUTPUT_MODEL")) writeFile(run, "OUTPUT_MODEL", encodeModel(fitted));
  if (hasReport)
    writeFile(run, "OUTPUT_REPORT", predictionReport(run, fitted, outputs, findings, ranges, reporting));
  if (!outputs.isAnyWanted() && !hasReport && !run.isSet("OUTPUT_MODEL") && !run.isSet("OUTPUT_CV"))
    run.info(tr("No output was asked for. Set OUTPUT for a map, or TARGETS and OUTPUT_POINTS for points."));
}

}  // namespace

void declarePrediction(Declaration &declaration) {
  declareWhereAndWhen(declaration);
  declareSpatialModel(declaration);
  declareFolds(declaration);
  declareRefit(declaration);
  declareThreads(declaration);
  declarePredictionOutputs(declaration);
  declareValidationOutputs(declaration);
  declareModelReport(declaration);
  declareFile(declaration, "OUTPUT_MODEL", tr("Fitted model"), tr("CurveKrige models (*.ckm)"),
              tr("For predicting again without a fit, and for the curve viewer."));
}

void declareComparison(Declaration &declaration) {
  declaration.numberResult("CV_RMSE_PLAIN", tr("Cross-validated root mean square error of plain kriging"));
}

void declareModelReport(Declaration &declaration) {
  declareReport(declaration,
                tr("One page with plots: what was chosen, how good it is, and what to beware of."))
      .basic();
  declaration.textResult("VARIOGRAM", tr("Variogram used"));
  declaration.textResult("METHOD", tr("Method used"));
}

void fitAndPredict(Run &run) {
  Phase reading(run, 0, 0.07), drifting(run, 0.07, 0.1), fitting(run, 0.1, 0.3), validating(run, 0.3, 0.4);
  const FitOptions options = readFitOptions(run);
  const ValidationOptions validation = readValidationOptions(run);
  LayerModel fitted{readCurves(run, reading)};
  fitted.drift = readDriftSources(run, fitted.observed.slices);
  PredictionOutputs outputs(run, fitted.observed, fitted.drift, options.smoothing.isPeriodic());
  ValidationOutputs scores(run, fitted.observed.sites);
  addDriftCurves(run, fitted.observed, fitted.drift, drifting);

  const Fit fit = fitModel(readObservations(run, fitted.observed, fitted.drift), options, fitting);
  fitted.model = fit.model;
  fitted.method = QString::fromStdString(methodName(fit.method));
  fitted.variogram = QString::fromStdString(toText(fit.variograms));

  Findings findings{.fit = &fit};
  const bool compares = run.algorithm().outputDefinition("CV_RMSE_PLAIN") != nullptr;
  if (compares || scores.isWanted() || fitted.observed.sites.size() <= kMostStationsValidatedUnasked) {
    findings.validation = crossValidate(fit, validation, validating);
    scores.write(findings.validation);
  }
  if (compares) findings.plain = scoresOfPlainKriging(run, fit, options, validation, validating);
  logComparison(run, findings);
  finish(run, fitted, outputs, findings);
}

void loadAndPredict(Run &run) {
  const LayerModel fitted = loadModel(
      QgsProcessingParameters::parameterAsFile(run.definition("INPUT"), run.parameters(), run.context()),
      run.context().transformContext(), readDriftRasters(run));
  const Model &model = *fitted.model;
  run.info(tr("The model is of '%1': %2 stations, %3 times, method %4.")
               .arg(fitted.observed.name, QString::number(fitted.observed.sites.size()),
                    QString::number(model.times.size()), fitted.method));
  PredictionOutputs outputs(run, fitted.observed, markedByUse(fitted), model.period > 0);
  ValidationOutputs scores(run, fitted.observed.sites);
  Findings findings;
  if (scores.isWanted()) {
    if (!model.surface.isEmpty() || !model.varying.isEmpty()) {
      run.warn(
          tr("A saved spline or time-varying drift has seen the held-out stations, so these scores flatter "
             "it. Those of the run that fitted it do not."));
    }
    Phase validating(run, 0.05, 0.4);
    findings.validation =
        crossValidate(fitted.model, fitted.observed.values, readValidationOptions(run), validating);
    scores.write(findings.validation);
  }
  finish(run, fitted, outputs, findings);
}

}  // namespace curvekrige
