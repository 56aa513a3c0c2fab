// Predicts a long record on patches of a few hundred neighbouring cells.
//
// Whatever depends on the place is found once for a patch (patchterms.h), and whatever depends on the slice
// once for a map (patchtables.h). Their products are taken in single precision, for as many slices at a time
// as stay in the cache. The cells of a patch weigh the stations much alike, so their weights are compressed
// together (kernels/lowrank.h): closely for the values, and more loosely for the parts of a standard error.
#pragma once

#include <deque>

#include "curvekrige/kriging/patchkriging.h"
#include "curvekrige/prediction/localfeatures.h"
#include "curvekrige/prediction/patchterms.h"
#include "curvekrige/prediction/rainfeatures.h"
#include "curvekrige/prediction/sharedparts.h"

namespace curvekrige {

class Patch;

/// A Predictor's patches(). Thread-safe. Each table is made when a patch first needs it.
class PatchPredictor {
public:
  /// A map's standard errors are within this share of the exact ones, at the worst cell and slice.
  static constexpr double kErrorTolerance = 0.005;

  struct Tolerances {
    double ofValues;  ///< In deviations of the data, as in kriging/patchkriging.h
    double ofErrors;  ///< As a share of them
  };

  /// `krigings` are those of the model's blocks. `along` is that of a direction's other component.
  PatchPredictor(std::shared_ptr<const Model> model, Vector slices, Vector wrappedSlices,
                 std::vector<std::shared_ptr<const Kriging>> krigings,
                 std::shared_ptr<const PatchPredictor> along);

  const Model &model() const { return *mModel; }
  const Vector &wrappedSlices() const { return mWrapped; }
  /// Makes the tables that `wanted` needs now, on all cores.
  void expect(const Wanted &wanted, const Feedback &feedback) const;
  /// The targets are from Predictor::locate(). This must outlive the patch.
  Patch at(Targets targets, const Covariates &covariates, const Wanted &wanted, const Feedback &feedback,
           double errorTolerance = kErrorTolerance) const;

  /// The terms alone, for tables that are pooled. Without `errors`, they have none.
  PatchTerms termsAt(const Targets &targets, const Matrix &fixed, const CentreTables &centres,
                     const ErrorTables *errors, const Tolerances &tolerances, const Feedback &feedback) const;
  const CentreTables &centreTables(const Feedback &feedback) const;
  const ErrorTables &errorTables(const Feedback &feedback) const;
  /// Null if the model has no local variance.
  const LocalFeatures *localFeatures() const;

private:
  friend class Patch;
  struct Solved;

  bool needsDeviations(const Wanted &wanted) const;
  /// Of monotone curves, centres are found at all their times, so that they do not depend on the slices.
  bool needsAllTimes() const;
  const RainFeatures &rainFeatures() const;
  Solved solve(const Targets &targets, const Matrix &fixed, const CentreTables &centres,
               const ErrorTables *errors, const Tolerances &tolerances, const Feedback &feedback) const;
  void addErrorTerms(const Targets &targets, const ErrorTables &errors, double tolerance,
                     Solved &solved) const;

  std::shared_ptr<const Model> mModel;
  Vector mSlices, mWrapped;
  std::vector<std::shared_ptr<const Kriging>> mKrigings;
  std::shared_ptr<const PatchPredictor> mAlong;
  std::vector<Kriging::Data> mShortData;  // by block
  std::deque<PatchKriging> mWeighers;     // likewise
  Matrix mSurfaceAtStations;
  Lazy<CentreTables> mCentres;
  Lazy<ErrorTables> mErrors;
  Lazy<std::unique_ptr<LocalFeatures>> mLocal;
  Lazy<std::unique_ptr<RainFeatures>> mRain;
};

/// What one patch has solved.
struct PatchPredictor::Solved {
  PatchTerms terms;
  LowRankWeights lead;  ///< The first block's, if errors need them
  Matrix variances;     ///< By place, those that multiply the profiles
  Vector ownVariance;   ///< As in Latent
};

/// The predictions of one patch.
class Patch {
public:
  /// Of `count` slices from `first` on.
  Distribution distribution(Index first, Index count) const;
  Distribution distribution() const { return distribution(0, mPredictor.mSlices.size()); }
  /// How many slices are best asked for at a time.
  Index slicesAtOnce() const;

private:
  friend class PatchPredictor;
  Patch(const PatchPredictor &predictor, const Targets &targets, const Covariates &covariates,
        const Wanted &wanted, double errorTolerance, const Feedback &feedback);

  Matrix driftVariances(const Covariates &covariates, std::vector<Matrix> features,
                        const PatchPredictor::Solved &solved) const;
  Vector traceVariances(const PatchPredictor::Solved &solved, const Matrix &ofVaryingDrift) const;
  CentresAndDeviations latent(Index first, Index count) const;

  const PatchPredictor &mPredictor;
  const CentreTables &mCentreTables;
  const ErrorTables *mErrorTables = nullptr;
  bool mHasDeviations;
  PatchTerms mTerms;
  Matrix mCentres;  // at all slices, where a varying drift or a rearrangement joins those of the terms
  Singles mDriftVariances;  // of the varying drift, for PatchTerms::deviations()
  Vector mTraceVariance;
  RainFeatures::Gauges mGauges;
  std::vector<Matrix> mSeries;  // the varying covariates, if rain reads any
  std::shared_ptr<const Patch> mAlong;
};

}  // namespace curvekrige
