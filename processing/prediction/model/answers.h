// A fitted model's answers for the slices or periods that the outputs hold.
#pragma once

#include "curvekrige/support/mixedperiods.h"
#include "processing/input/time/periods.h"
#include "processing/prediction/model/layermodel.h"

namespace curvekrige {

class PooledPatches;

/// Thread-safe, but for the drift's reading ahead. `fitted` must outlive it.
class Answers {
public:
  struct Needs {
    bool errors = false, areas = false, trend = false;
  };

  /// A plan without weights leaves the slices as they are. Periods and trends take a cross-validation.
  Answers(const LayerModel &fitted, const PeriodPlan &plan, bool isSum, const Needs &needs,
          Feedback &feedback);

  LayerPredictor &slices() { return mPredictor; }
  const LayerPredictor &slices() const { return mPredictor; }

  struct AtPlaces {
    Distribution distribution;
    Vector slopeErrors;  ///< With a trend: the standard error that the predictions' own errors give its slope
  };
  AtPlaces at(const Matrix &xy, const Wanted &wanted, const Feedback &feedback,
              const Matrix &fields = {}) const;
  /// Readies inRuns() for patches, on all cores.
  void expectPatches(const Wanted &wanted, const Feedback &feedback);
  /// The same for a map's cells. It calls `visit(first, answer)` for runs of the slices or periods in turn,
  /// which stay in the cache. With a trend, one run has them all.
  void inRuns(const Matrix &xy, const Wanted &wanted, const Feedback &feedback,
              const std::function<void(Index, const AtPlaces &)> &visit) const;
  struct OverArea {
    Distribution distribution;
    double share = 0;  ///< Of the area, that has values
  };
  OverArea overArea(const std::function<AreaNodes(const DriftSampler *)> &nodesOf,
                    const Feedback &feedback) const;

private:
  /// What the slices must have, for these answers.
  Wanted ofSlices(Wanted wanted) const;
  PeriodPart partOf(const StandIn &standIn, Matrix shares, const Feedback &feedback) const;

  LayerPredictor mPredictor;
  bool mHasAreas, mHasTrend;
  std::optional<Periods> mPeriods, mSlope;
  std::optional<Periods> mUncalibrated;  // with the sums, only for a model that has series
  std::optional<PeriodSums> mSums;
  std::shared_ptr<const PooledPatches> mPooled;
  OnDemand<const Predictor *, Periods> mOfStandIns;
};

}  // namespace curvekrige
