// The maps and tables of an index.
#pragma once

#include <atomic>

#include "processing/indices/indexmodel.h"
#include "processing/prediction/outputs/areaoutput.h"

namespace curvekrige {

/// Construct it before the model is prepared, so that a grid or a format that will not do is refused at once.
class IndexOutputs {
public:
  /// `model` must outlive it.
  IndexOutputs(IndexModel &model, Feedback &feedback);

  bool isAnyWanted() const { return mRasters || mPoints || mAreas; }
  /// Null unless they are asked for.
  const AreaOutput *areas() const { return mAreas.get(); }
  /// None if TARGETS is unset.
  const Sites &targets() const { return mTargets; }
  /// That of the rasters, or the one that they would have; empty if there can be none.
  std::optional<Grid> gridForReport(Feedback &feedback) const;
  /// After write(), the rows of `xy` that maps leave out.
  Indices trimmed(const Matrix &xy) const { return mReach ? mReach->farOnes(xy) : Indices(); }

  void write(Feedback &progress);

private:
  struct Tally {
    std::atomic<Index> places = 0, values = 0, missing = 0, significant = 0, trimmed = 0;
  };

  Grid grid(Feedback &feedback) const;
  std::vector<Matrix> seriesOf(const IndexEstimate &estimate) const;
  void writeRasters(Feedback &progress);
  void writePoints(Feedback &progress);
  void writeAreas(Feedback &progress);
  /// Of the `kept` rows, if there are any.
  void count(const IndexEstimate &estimate, const Indices &kept, Tally &tally) const;
  void log(const Tally &tally, const QString &places, Feedback &feedback) const;

  IndexModel &mModel;
  const IndexOptions &mOptions;
  Sites mTargets;
  std::unique_ptr<NetworkReach> mReach;
  std::unique_ptr<RasterWriter> mRasters;
  std::unique_ptr<CurveTableWriter> mPoints;
  std::unique_ptr<AreaOutput> mAreas;
};

}  // namespace curvekrige
