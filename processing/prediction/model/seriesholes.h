// Holes in a gridded covariate series, as where a radar was down or a cloud hid the ground. A model that is
// fitted without that series answers there.
#pragma once

#include <set>

#include "curvekrige/fitting/options.h"
#include "curvekrige/support/splice.h"
#include "processing/common/ondemand.h"
#include "processing/prediction/observations/drift.h"

namespace curvekrige {

struct LayerModel;

/// By the model that they stand in for, and the series that they lack.
using StandInModels =
    OnDemand<std::pair<std::shared_ptr<const Model>, Indices>, std::shared_ptr<const Model>>;

/// Nothing is fitted until a hole is met. Thread-safe.
class SeriesHoles {
public:
  /// `slices` lie among the model's times, or within its period. Another model answers for the `skipped`
  /// ones.
  SeriesHoles(const LayerModel &fitted, const Vector &slices, Indices skipped = {});

  /// Who answers in the holes of the covariates at `xy`, which get a harmless value. A place that lacks a
  /// fixed covariate, or a series at all its times, is no hole, and keeps its lack of data.
  std::vector<StandIn> mend(Covariates &covariates, const Matrix &xy, const Feedback &feedback) const;
  /// Of a stand-in that mend() gave. It shares in the life of this object's models.
  std::shared_ptr<const Model> modelOf(const StandIn &standIn) const;
  /// The values that the models are fitted to.
  const Matrix &observed() const { return mSample.values; }
  /// Warns of the holes that were met.
  void log(Feedback &feedback) const;

private:
  struct Series {
    Index covariate;  // among the varying ones
    QString name;
    RasterSampler pooled;  // a sample of its bands, as one slice
    Matrix usual;          // by slice: the stations' mean
  };
  using Places = Eigen::Array<bool, Eigen::Dynamic, 1>;

  /// Whether each place has data in the series at some time.
  Places coveredBy(const Series &series, const Mask &gaps, const Matrix &xy, const Feedback &feedback) const;
  const Predictor &predictorWithout(const Indices &missing, const Feedback &feedback) const;

  std::shared_ptr<const Model> mModel;
  std::shared_ptr<const StandInModels> mModels;
  Slices mSlices;
  Indices mSkipped;
  Crs mCrs;
  Sample mSample;
  std::vector<Series> mSeries;
  OnDemand<Index, RasterSampler> mReadAhead;
  OnDemand<Indices, Predictor> mPredictors;
  mutable std::mutex mMutex;
  mutable std::map<QString, std::set<Index>> mSlicesMet;  // by series
};

}  // namespace curvekrige
