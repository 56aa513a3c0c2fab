// A saved model, made ready to give an index anywhere.
#pragma once

#include "processing/indices/calendar.h"
#include "processing/indices/options.h"
#include "processing/prediction/model/layermodel.h"

namespace curvekrige {

/// Thread-safe once prepared, but for the drift's reading ahead.
class IndexModel {
public:
  /// Reads the model, and refuses a question that it cannot answer. `options` must outlive it.
  IndexModel(const IndexOptions &options, Feedback &feedback);
  /// Holds the stations out, to learn their errors and to check the index.
  void prepare(bool hasAreas, Feedback &progress);

  const IndexOptions &options;
  LayerModel fitted;
  IndexCalendar calendar;
  Variable variable;  ///< The index
  Style style;
  Indices checkedStations;  ///< The rows of the check

  bool isTrend() const { return calendar.plan.comparison == Comparison::Trend; }
  const IndexEstimator &estimator() const { return mEstimator.value(); }
  LayerPredictor &predictor() { return mPredictor.value(); }
  const LayerPredictor &predictor() const { return mPredictor.value(); }

  /// The interval's two ends, and the threshold.
  IndexRequest request() const;
  /// `fields` are as for LayerPredictor::predict(). `isSurface` is as in Wanted.
  IndexEstimate at(const Matrix &xy, const Matrix &fields, bool isSurface, const IndexRequest &request,
                   const Feedback &feedback) const;
  /// Returns whether the record is long enough for ofPatch().
  bool expectPatches(const Feedback &feedback) const;
  IndexEstimate ofPatch(const Matrix &xy, const IndexRequest &request, const Feedback &feedback) const;

private:
  std::optional<LayerPredictor> mPredictor;
  std::optional<IndexEstimator> mEstimator;
};

/// 1 where a trend's interval leaves out zero, 0 where it does not, and else no data.
Matrix significanceOf(const IndexEstimate &trends);

}  // namespace curvekrige
