// A fitted model with all that ties it to the map, and the predictor that draws on both.
#pragma once

#include "curvekrige/fitting/fit.h"
#include "curvekrige/support/areamean.h"
#include "processing/output/styles/style.h"
#include "processing/prediction/model/seriesholes.h"
#include "processing/prediction/observations/bottom.h"
#include "processing/prediction/observations/observations.h"

namespace curvekrige {

/// How the model's values were read, and so how new ones are.
struct ValueReading {
  QString variable;
  double scale = 1, offset = 0;
};

/// What a saved model holds.
struct LayerModel {
  CurveLayer observed;  ///< A saved model keeps no attributes of the stations but their ids
  std::shared_ptr<const Model> model;
  std::vector<DriftSource> drift;
  QString method, variogram;  ///< As the results give them
  std::optional<Bottom> bottom;
  ValueReading reading;
  /// After new observations: the saved model, which still answers for its own times, and the new times.
  std::shared_ptr<const LayerModel> saved;
  Vector addedTimes;
  std::shared_ptr<const StandInModels> standIns = std::make_shared<StandInModels>();  ///< Not saved
};

/// The positions of the slices that `saved` answers for: those among its times with no new time beside them.
Indices slicesOfSaved(const LayerModel &fitted, const Vector &slices);

/// Fits the model of `fitted.observed`, and sets the rest of `fitted`. Stations at which a covariate has no
/// data are dropped, unless that covariate then proves to be of no use.
Fit fitLayerModel(LayerModel &fitted, const ObservationOptions &observations, const FitOptions &options,
                  Feedback &feedback);

/// Leaves the model as it is if there is no `source`.
void setBottom(LayerModel &fitted, const std::optional<DriftSource> &source, Feedback &feedback);

DistributionKind distributionOf(const Model &model);
/// For values of that kind.
Style styleOf(DistributionKind kind);

bool usesLandforms(const LayerModel &fitted);
/// The sources of the drift, with `isUsed` false for those that the fit dropped.
std::vector<DriftSource> markedByUse(const LayerModel &fitted);

/// Predicts at places in the stations' CRS, reading the covariates there. Immutable and thread-safe.
class LayerPredictor {
public:
  LayerPredictor(const LayerModel &fitted, const Vector &slices, const Feedback &feedback = Feedback());

  const Predictor &engine() const { return mPredictor; }
  const DriftSampler &drift() const { return mDrift; }
  /// To have it read ahead, before any thread predicts.
  DriftSampler &drift() { return mDrift; }
  const SeriesHoles &holes() const { return *mHoles; }
  /// `fields` is from DriftSampler::fieldsOf(), and is empty for places that have no fields. Sets `standIns`,
  /// if it is given, to those that answered in the holes of a series.
  Distribution predict(const Matrix &xy, const Wanted &wanted, const Feedback &feedback = Feedback(),
                       const Matrix &fields = {}, std::vector<StandIn> *standIns = nullptr) const;
  /// Whether the engine's answer stands as it is: no other model answers for a part of it, and no bottom cuts
  /// it.
  bool isEngineAlone() const { return !mSaved && !mBottom && mPredictor.model().covariates.varying.empty(); }
  /// The mean over an area, whose nodes `nodesOf` gives with the covariates of a sampler.
  AreaMean overArea(const std::function<AreaNodes(const DriftSampler *)> &nodesOf, const Feedback &feedback,
                    std::vector<StandIn> *standIns = nullptr) const;
  /// Warns of the holes in series that predictions have met.
  void logSeriesHoles(Feedback &feedback) const;
  /// The saved model's, for the slices of slicesOfSaved(); null if there are none.
  const LayerPredictor *saved() const { return mSaved.get(); }
  const Indices &savedSlices() const { return mSavedSlices; }
  /// Empty if the curves do not stop.
  Vector bottomAt(const Matrix &xy) const { return mBottom ? mBottom->at(xy, mCrs) : Vector(); }
  /// How many places take a small part of a second.
  Index batchSize(const Wanted &wanted) const;

private:
  Predictor mPredictor;
  DriftSampler mDrift;
  std::optional<Bottom> mBottom;
  Crs mCrs;
  Indices mSavedSlices;
  std::shared_ptr<const SeriesHoles> mHoles;
  std::shared_ptr<const LayerPredictor> mSaved;
};

}  // namespace curvekrige
