#include "processing/prediction/pipeline.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/baseline.h"
#include "curvekrige/fitting/distributionchoice.h"
#include "curvekrige/fitting/heldout.h"
#include "processing/input/readers/reader.h"
#include "processing/prediction/model/cautions.h"
#include "processing/prediction/model/effort.h"
#include "processing/prediction/model/update.h"
#include "processing/prediction/modelfile/modelfile.h"
#include "processing/prediction/observations/driftsources.h"
#include "processing/prediction/outputs/validation.h"
#include "processing/prediction/outputs/validationscheme.h"
#include "processing/prediction/report/report.h"

namespace curvekrige {
namespace {

bool asksForValidation(const EvaluationOptions &options) {
  return options.scores.isWanted() || options.report.isWanted() || options.validation.refit ||
         (options.validation.folds.scheme != FoldOptions::Scheme::LeaveOneOut &&
          options.validation.folds.scheme != FoldOptions::Scheme::Auto);
}

struct Steps {
  Phase fitting, validating, comparing, writing, saving, reporting;
};

// The progress bar from `first` on. `fit` is null for a saved model.
Steps stepsFor(const EvaluationOptions &options, const LayerModel &fitted, const PredictionOutputs &outputs,
               const KrigingOptions *fit, double first, Feedback &feedback) {
  const auto values = static_cast<double>(fitted.observed.values.size());
  const bool validates = asksForValidation(options);
  const double fitEffort = fit ? effort::ofFitting(values, !fit->fit.given.empty()) : 0;
  const double validating = options.validation.refit ? 5 * fitEffort
                            : validates || fit       ? effort::ofValidating(values, validates)
                                                     : 0;
  const std::vector<Phase> phases =
      phasesFor(feedback, first,
                {fitEffort, validating, fit && fit->comparesWithPlain ? effort::kOfPlainKriging : 0,
                 outputs.effort(fitted.observed), options.model.isWanted() ? effort::ofSaving(values) : 0,
                 options.report.isWanted() ? effort::kOfReport : 0});
  return {phases[0], phases[1], phases[2], phases[3], phases[4], phases[5]};
}

PredictionSummary finish(const EvaluationOptions &options, const LayerModel &fitted,
                         PredictionOutputs &outputs, Findings &findings, Steps &steps, Log &feedback) {
  PredictionSummary summary{fitted.variogram, fitted.method, findings.validation.pooled};
  summary.transform = fitted.model->transform.kind;
  if (findings.plain && findings.plain->count > 0) {
    summary.plainRmse = findings.plain->rmse;
    logInfo(feedback, describeComparison(findings));
  }
  const bool hasReport = options.report.isWanted();
  if (!hasReport) {
    findings.validation = {};
    findings.scheme = {};
  }
  outputs.write(fitted, steps.writing);
  findings.ranges = checkCovariateRanges(fitted, outputs, feedback);
  if (options.model.isWanted()) writeFile(options.model, encodeModel(fitted, steps.saving));
  if (hasReport)
    writeFile(options.report, predictionReport(options.title, fitted, outputs, findings, feedback.warnings(),
                                               steps.reporting));
  if (!outputs.isAnyWanted() && !hasReport && !options.model.isWanted() && !options.scores.isWanted())
    logInfo(feedback,
            tr("No output was asked for. Set OUTPUT for a map, or TARGETS and OUTPUT_POINTS for points."));
  return summary;
}

}  // namespace

PredictionSummary fitAndPredict(const KrigingOptions &options, Log &feedback) {
  Phase reading(feedback, 0, 0.07), drifting(feedback, 0.07, 0.08);
  const EvaluationOptions &evaluation = options.evaluation;
  LayerModel fitted;
  fitted.observed = readCurves(options.stations, reading,
                               {.ownTimes = input::OwnTimes::Model,
                                .isCircular = options.fit.distribution == DistributionKind::Direction,
                                .integratesHorizons = !evaluation.prediction.periods.periods.isEmpty()});
  const input::ReadSettings &settings = options.stations.settings;
  const QString named = options.stations.table.value_or(options.stations.source).variable;
  fitted.reading = {named.isEmpty() ? settings.variable : named, settings.scale, settings.offset};
  findWaters(options.observations.distance, fitted.observed, feedback);
  setBottom(fitted, evaluation.bottom, feedback);
  fitted.drift = driftSources(options.observations, fitted.observed, feedback);
  PredictionOutputs outputs(evaluation.prediction, fitted.observed, fitted.drift,
                            options.fit.smoothing.isPeriodic(),
                            chooseDistribution(fitted.observed.values, options.fit), feedback);
  ValidationOutputs scores(evaluation.scores, fitted.observed.sites, feedback);
  addDriftCurves(options.observations, fitted.observed, fitted.drift, drifting);

  Steps steps = stepsFor(evaluation, fitted, outputs, &options, 0.08, feedback);
  Fit fit = fitLayerModel(fitted, options.observations, options.fit, steps.fitting);

  Findings findings{.fit = &fit};
  findings.scheme =
      settleValidation(evaluation.validation, fitted, outputs, options.dropsCovariables, feedback);
  const bool compares = options.comparesWithPlain;
  if (compares || asksForValidation(evaluation) || isValidatedUnasked(*fit.problem)) {
    Indices &sample = findings.scheme.stations;
    Indices times = allIndices(fit.model->times.size());
    if (!asksForValidation(evaluation)) {
      sample = stationsValidatedUnasked(*fit.problem);
      times = timesValidatedUnasked(fit);
    }
    if (!sample.empty()) {
      logInfo(
          feedback,
          tr("A sample of %1 stations is cross-validated. OUTPUT_CV scores them all.").arg(sample.size()));
    }
    if (std::ssize(times) < fit.model->times.size()) {
      logInfo(feedback,
              tr("A sample of %1 times is cross-validated. OUTPUT_CV scores them all.").arg(times.size()));
    }
    findings.validation = crossValidateAt(fit, findings.scheme, times, steps.validating);
    scores.write(fitted, findings.validation, findings.scheme, times, feedback);
  }
  if (compares)
    findings.plain =
        scoresOfPlainKriging(fit, options.fit, findings.scheme, findings.validation, steps.comparing);
  // These hold several copies of the record, and only a report reads them from here on.
  if (!evaluation.report.isWanted()) {
    fit = {};
    findings.fit = nullptr;
  }
  return finish(evaluation, fitted, outputs, findings, steps, feedback);
}

PredictionSummary loadAndPredict(const SavedModelOptions &options, Log &feedback) {
  const EvaluationOptions &evaluation = options.evaluation;
  Phase loading(feedback, 0, 0.07);
  LayerModel fitted = loadModel(options.path, loading, evaluation.prediction.grid.transformContext,
                                options.rasters, !evaluation.bottom);
  protectRasters(fitted, evaluation.report);
  setBottom(fitted, evaluation.bottom, feedback);
  if (options.estimate) {
    const auto changed = std::make_shared<Model>(*fitted.model);
    changed->estimate = *options.estimate;
    fitted.model = changed;
  }
  logInfo(feedback, tr("The model is of '%1': %2 stations, %3 times, method %4.")
                        .arg(fitted.observed.name, QString::number(fitted.observed.sites.size()),
                             QString::number(fitted.model->times.size()), fitted.method));
  PredictionOptions prediction = evaluation.prediction;
  Findings findings{.scheme = evaluation.validation};
  if (Phase updating(feedback, 0.07, 0.1); options.observations) {
    if (prediction.variance.isWanted())
      refuse(tr("OUTPUT_VARIANCE is of a whole record, not of OBSERVATIONS. Use OUTPUT_SD."));
    findings.scheme.unscoredTimes = addObservations(fitted, *options.observations, updating);
    prediction.slices.byDefault = fitted.addedTimes;
  }
  const Model &model = *fitted.model;
  const CurveLayer longer = fitted.saved ? withSavedTimes(fitted) : CurveLayer();
  PredictionOutputs outputs(prediction, fitted.saved ? longer : fitted.observed, markedByUse(fitted),
                            model.period > 0, distributionOf(model), feedback);
  ValidationOutputs scores(evaluation.scores, fitted.observed.sites, feedback);
  logSavedCautions(fitted, outputs.slices(), feedback);
  Steps steps = stepsFor(evaluation, fitted, outputs, nullptr, 0.1, feedback);
  if (asksForValidation(evaluation)) {
    warnIfDriftHasSeenStations(model, feedback);
    findings.scheme = settleValidation(findings.scheme, fitted, outputs, {}, feedback);
    findings.validation =
        crossValidate(fitted.model, fitted.observed.values, findings.scheme, steps.validating);
    scores.write(fitted, findings.validation, findings.scheme, allIndices(model.times.size()), feedback);
  }
  return finish(evaluation, fitted, outputs, findings, steps, feedback);
}

}  // namespace curvekrige
