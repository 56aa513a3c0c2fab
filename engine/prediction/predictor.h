// A model made ready to predict chosen slices. Maps, points, cross-validation and viewers all go through it.
//
// The formulas are in model.h. A regression that came off the data, with the regressors g and coefficients of
// covariance V, adds r' V r to the variance, where r = g(x) - G' w(x) is what kriging does not reproduce of
// the regressors, G being theirs at the stations. That is the last term of the universal kriging variance
// (Cressie 1993, section 3.4).
//
// Supported: part of curvekrige.h.
#pragma once

#include "curvekrige/core/budget.h"
#include "curvekrige/prediction/distribution.h"

namespace curvekrige {

class CovariateErrors;
class LocalFeatures;
class PatchPredictor;
class RainFeatures;

/// What to compute besides the values. Variance costs stations² a location.
struct Wanted {
  bool traceVariance = false;
  bool deviation = false;
  bool interval = false;
  double confidence = 0.9;
  /// For a map: where the model filters its nugget, a place on a station is predicted like those around it.
  /// Otherwise it gets that station's own record.
  bool surface = false;
  /// The places are a few hundred neighbouring cells, of a model that suitsPatches(). Their weights are
  /// compressed together, so a value then depends on the other places, by up to 1e-5 of the data's deviation.
  bool patch = false;

  bool needsVariance() const { return traceVariance || deviation || interval; }
};

/// Locations by slices, in the data's units; empty where not wanted, and kNoData where there is no
/// prediction.
struct Prediction {
  Matrix values, sd, lower, upper;
  Vector traceVariance;  ///< On the transformed scale
  Index bounded = 0;     ///< Values that met MINIMUM or MAXIMUM
};

/// A prediction on the transformed scale, before calibration.
struct Latent {
  Matrix values;
  Matrix krigingVariance;
  Matrix driftVariance;  ///< From the coefficients of the surface and the varying drift; empty without them
  Vector traceVariance;
  /// The regressors less their own kriged values: an error in a coefficient counts only to this extent.
  Matrix surfaceRest;
  std::vector<Matrix> varyingRest;
  /// From filled gaps, holes between the times, and a held-out station's own error; empty without them.
  Matrix observationVariance;
  Vector ownVariance;   ///< The blocks' part of the trace variance
  Matrix localFactors;  ///< Of localvariance.h; empty if the model has none
  bool isHeldOut = false;
  /// For rain, where the gauges are read: the targets without their groups, and their covariates.
  Targets targets;
  Covariates covariates;
  std::shared_ptr<Latent> along;  ///< Of a direction's other component
  /// By varying covariate: how far one standard error of it moves the values. The variances above hold that
  /// already. The list or any matrix may be empty.
  std::vector<Matrix> covariateEffects;

  /// Some of its places. Not for rain or directions.
  Latent rows(const Indices &places) const;
  void addObservationVariance(const ConstMatrixRef &variance);
  /// Adds the measurement errors of these stations, a row each, for comparing with what they measured.
  void addErrorsOf(const Indices &stations, const ObservationErrors &errors);
};

/// Immutable and thread-safe. But for Wanted::patch, the result at a location does not depend on the others
/// asked for with it. Its copies of the record are made when a prediction first needs them.
class Predictor {
public:
  /// Throws InputError for a slice outside the model's times.
  Predictor(std::shared_ptr<const Model> model, const Vector &slices, const Feedback &feedback = Feedback(),
            const Budget &budget = usualBudget());

  const Model &model() const { return *mModel; }
  const Vector &slices() const { return mSlices; }
  /// The same, moved by whole periods to lie among the model's times.
  const Vector &wrappedSlices() const { return mWrapped; }
  /// Whether its record is long enough to gain by Wanted::patch.
  bool suitsPatches() const;
  /// Readies a copy of the data in single precision on all cores, which the first patch would otherwise do.
  void expectPatches();
  /// For the engine's own maps. Throws InputError unless it suitsPatches().
  const PatchPredictor &patches() const;
  /// Roughly, the floating-point operations that one location takes.
  double cost(const Wanted &wanted) const;

  /// At map coordinates, a row each, on the calling thread. Varying covariates have a column per slice.
  Distribution distribution(const ConstMatrixRef &xy, const Covariates &covariates, const Wanted &wanted,
                            const Feedback &feedback = Feedback()) const;
  /// Its usual summaries.
  Prediction predict(const ConstMatrixRef &xy, const Covariates &covariates = {}, const Wanted &wanted = {},
                     const Feedback &feedback = Feedback()) const;

  /// The steps of predict(), for cross-validation.
  Targets locate(const ConstMatrixRef &xy, const Covariates &covariates) const;
  Latent latent(const Targets &targets, const Covariates &covariates, bool withVariance,
                const Feedback &feedback) const;
  /// Completes one with a variance that was predicted before the model was calibrated.
  void addLocalFactors(const Targets &targets, Latent &latent) const;
  /// The calibrated standard error on the transformed scale.
  Matrix deviation(const Latent &latent) const;
  Distribution distribution(Latent latent) const;
  Prediction finish(Latent latent, const Wanted &wanted) const;

  struct MeanError {
    Matrix ratio;  ///< One row: the standard error of the mean, over the mean of the places' own
    double traceVariance = 0;
  };
  /// Of the targets' mean, with `weights` that add up to 1. `places` is their latent(), with the variance.
  MeanError ofMean(const Targets &targets, const Latent &places, const Vector &weights) const;

private:
  struct Part;
  struct Prepared;
  struct Caches;

  const Prepared &prepared() const;
  /// latent() without the local factors, which the trace variance does not need.
  Latent krige(const Targets &targets, const Covariates &covariates, bool withVariance,
               const Feedback &feedback) const;
  Latent latentAlong(const Targets &targets, const Covariates &covariates, bool withVariance,
                     const Feedback &feedback) const;
  Matrix atSlices(const ConstMatrixRef &byTime) const;
  void addRegression(const Targets &targets, const Covariates &covariates, bool withVariance, Latent &latent,
                     const Feedback &feedback) const;

  std::shared_ptr<const Model> mModel;
  bool mSuitsPatches;
  Vector mSlices, mWrapped, mHoles;
  std::vector<std::shared_ptr<const Kriging>> mKrigings;  // by block
  std::shared_ptr<Caches> mCaches;
  std::shared_ptr<const CovariateErrors> mCovariateErrors;
  std::shared_ptr<const PatchPredictor> mPatches;
  std::shared_ptr<const Predictor> mAlong;
  // Of monotone curves at all their times, so that a slice's centre does not depend on the others asked for.
  std::shared_ptr<const Predictor> mWhole;
};

}  // namespace curvekrige
