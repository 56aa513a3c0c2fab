// The jobs of krige, ked, cokrige and predict.
#pragma once

#include "curvekrige/fitting/crossvalidation.h"
#include "processing/common/log.h"
#include "processing/prediction/model/update.h"
#include "processing/prediction/observations/observations.h"
#include "processing/prediction/outputs/outputs.h"

namespace curvekrige {

/// What is done with a model, fitted or loaded.
struct EvaluationOptions {
  QString title;  ///< Of the report
  PredictionOptions prediction;
  ValidationOptions validation;
  std::optional<DriftSource> bottom;
  Destination scores, report, model;
};

struct KrigingOptions {
  LayerInput stations;
  ObservationOptions observations;
  FitOptions fit;
  bool comparesWithPlain = false;  ///< Also scores kriging without the covariates and covariables
  /// From held-out stations. Unset: as the places that are predicted lack them.
  std::optional<bool> dropsCovariables;
  EvaluationOptions evaluation;
};

struct SavedModelOptions {
  std::optional<Estimate> estimate;
  QString path;
  std::vector<DriftSource> rasters;  ///< Open, in place of the model's own
  std::optional<NewObservations> observations;
  EvaluationOptions evaluation;
};

struct PredictionSummary {
  QString variogram, method;
  Scores scores;  ///< With a count of 0 if there was no cross-validation
  std::optional<double> plainRmse;
  Transform::Kind transform = Transform::Kind::None;
};

/// Reads, fits, cross-validates, and writes what was asked for.
PredictionSummary fitAndPredict(const KrigingOptions &options, Log &feedback);
/// The same from a saved model.
PredictionSummary loadAndPredict(const SavedModelOptions &options, Log &feedback);

}  // namespace curvekrige
