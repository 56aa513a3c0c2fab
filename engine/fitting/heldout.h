// Predicts stations as if they were not there. Selection, calibration, rain, cross-validation and periods all
// get their held-out predictions here.
//
// The closed form of crossvalidation.h takes a fold out of the kriging system, but its values were used
// before that too. The refits (regression.h) take it out of the neighbours' filled gaps, the spline drift and
// the drift that varies in time. The prediction itself takes it out of the local variance (localvariance.h).
// Only the variograms and the choice among candidates have then seen it, which optimism.h allows for. A full
// refit leaves it out of those.
#pragma once

#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/fitting/problem.h"

namespace curvekrige {

class Refilling;

/// Immutable and thread-safe. What it is made from must outlive it. Its predictions point at its folds.
class HeldOutPredictor {
public:
  /// For a fit under way: the problem's validation stations, in the folds on which it is chosen.
  HeldOutPredictor(const Problem &problem, const Feedback &feedback);
  /// The same in other folds.
  HeldOutPredictor(const Problem &problem, Folds folds, const Feedback &feedback);

  /// For a finished fit, with the options' folds, stations and kind of refit.
  HeldOutPredictor(const Fit &fit, const ValidationOptions &options, const Feedback &feedback);
  /// The same for a model alone, which has the values `observed`. Only its gaps can be refitted.
  HeldOutPredictor(const Model &model, const Matrix &observed, const ValidationOptions &options,
                   const Feedback &feedback);
  /// Without refits, for trials of a variogram.
  HeldOutPredictor(std::shared_ptr<const Network> network, Indices stations, Folds folds);

  /// Sets the problem's validation stations, their folds, and what is scored there. A released Problem has
  /// members for them and for the refits, so that is where they are kept. Of a sampled record (isSampled()),
  /// what is scored and how the gaps change are left empty, and found for some times at once.
  static void chooseFolds(Problem &problem);
  /// Sets its refits, once its regression is fitted.
  static void refitWithoutFolds(Problem &problem, const Feedback &feedback);
  /// Those for any folds, given by each station's label.
  static Refits refitsOf(const Problem &problem, const Indices &labels, const Feedback &feedback);

  /// That of each row of a prediction.
  const Indices &stations() const { return mStations; }
  const Folds &folds() const { return *mFolds; }
  /// With neighbourhoods this searches for them, so trials of several variograms should share one.
  Targets targets() const { return mNetwork->holdOut(mStations, *mFolds); }

  /// With its variances, before calibration. Sets `beforeRefits` if it is given.
  Latent predict(std::shared_ptr<const Model> model, const Feedback &feedback,
                 Latent *beforeRefits = nullptr) const;

  /// The same at some of the model's times, given by their places.
  Latent predictAt(std::shared_ptr<const Model> model, const Indices &times, const Feedback &feedback) const;
  /// In two steps, for several models at the same times.
  Refits refitsAt(const Indices &times, const Feedback &feedback) const;
  Latent predictAt(std::shared_ptr<const Model> model, const Indices &times, const Refits &refits,
                   const Feedback &feedback) const;

  using Visit = std::function<void(const Indices &rows, const Distribution &predicted)>;
  /// The calibrated distributions, for some of the rows at a time, on all cores.
  void predictInParts(const std::shared_ptr<const Model> &model, const Visit &visit,
                      Feedback &feedback) const;
  /// The same at some of the times. A direction and a full refit need all of them.
  void predictInParts(std::shared_ptr<const Model> model, const Indices &times, const Visit &visit,
                      Feedback &feedback) const;

private:
  void refit(const Problem &problem, const Feedback &feedback);
  /// refitsAt(), without a copy where the times are all.
  std::shared_ptr<const Refits> sharedRefitsAt(const Indices &times, bool areAll,
                                               const Feedback &feedback) const;
  void refitFullyInEachFold(const Visit &visit, Feedback &feedback) const;

  std::shared_ptr<const Network> mNetwork;
  Indices mStations;
  std::shared_ptr<const Folds> mFolds;
  std::shared_ptr<const Refits> mRefits = std::make_shared<Refits>();
  std::shared_ptr<const Refilling> mRefilling;  // of a sampled record, in place of the refits' gaps
  std::optional<Covariates> mCovariates;        // in place of the model's
  const Budget *mBudget = &usualBudget();
  const Latent *mKnown = nullptr;       // what the fit has already predicted at these stations
  const Fit *mRefittedFully = nullptr;  // if each fold gets a fit of its own
};

/// The times that stand for all in calibrating. They are all the times,
/// unless the record is at least twice as long as that needs.
Indices sampledTimes(const Problem &problem);
bool isSampled(const Problem &problem);
/// What the validation stations observed at some of the times, with kNoData for all that is not scored.
Matrix scoredAt(const Problem &problem, const Indices &times);
Matrix scoredValues(const Problem &problem);
/// The observed values, with kNoData for the faulty ones and at faulty stations.
Matrix trustedValues(const Problem &problem);

/// crossValidate() at some of the times, which are then the columns of the result.
Validation crossValidateAt(const Fit &fit, const ValidationOptions &options, const Indices &times,
                           Feedback &feedback);

/// Whether cross-validation costs so little that its results are given unasked.
bool isValidatedUnasked(const Problem &problem);
/// The stations that it then scores: empty for all, or the validation stations of a large record.
Indices stationsValidatedUnasked(const Problem &problem);
/// And the times: of a sampled record, some that are spread evenly over the sizes of the errors. They are all
/// the times if a few storms weigh so much that even those would not give the RMSE.
Indices timesValidatedUnasked(const Fit &fit);

}  // namespace curvekrige
