// The maps and tables that every predicting algorithm writes.
#pragma once

#include <atomic>

#include "processing/input/readers/layerinput.h"
#include "processing/input/time/times.h"
#include "processing/output/rasters/rasters.h"
#include "processing/output/tables/curvetable.h"
#include "processing/prediction/model/answers.h"
#include "processing/prediction/outputs/areaoutput.h"
#include "processing/prediction/outputs/columns.h"
#include "processing/prediction/outputs/reach.h"
#include "processing/prediction/outputs/section.h"

namespace curvekrige {

struct PredictionOptions {
  GridOptions grid;
  std::optional<LayerInput> targets;
  SliceOptions slices;
  PeriodOptions periods;
  AreaOptions areas;
  SectionOptions section;
  bool isReported = false;
  double confidence = 0.9;
  std::optional<double> threshold;
  std::optional<std::vector<double>> quantiles;  ///< Their probabilities, where they are given
  Trimming trimming;
  CurveLayout layout = CurveLayout::Long;
  Destination values, folder, variance, deviation, lower, upper, summary, probability, quantileMaps, points;
};

/// Construct it before fitting, so that a grid or a format that will not do is refused at once.
class PredictionOutputs {
public:
  /// Refuses slices beyond the observed times, unless the curves are periodic. `options` must outlive this.
  PredictionOutputs(const PredictionOptions &options, const CurveLayer &observed,
                    const std::vector<DriftSource> &drift, bool isPeriodic, DistributionKind kind,
                    Feedback &feedback);

  /// Null if no raster is asked for.
  const Grid *grid() const { return mRasters ? &mRasters->grid() : nullptr; }
  /// That, or else the one that a raster would have; empty if there can be none.
  std::optional<Grid> gridForReport(const LayerModel &fitted, Feedback &feedback) const;
  /// After write(), the rows of `xy` that maps leave out.
  Indices trimmed(const Matrix &xy) const { return mReach ? mReach->farOnes(xy) : Indices(); }
  /// Those that the outputs hold: the periods, where there are any.
  const Slices &slices() const { return mPlan.periods; }
  /// After write(), for the report. Null unless the outputs hold periods.
  const Answers *periodAnswers() const { return mPlan.weights.size() > 0 ? mAnswers.get() : nullptr; }
  /// After write(): the areas' curves and the section.
  void addTo(Page &page, const LayerModel &fitted) const;
  /// None if TARGETS is unset.
  const Sites &targets() const { return mTargets; }
  bool isOnlyPoints() const { return mPoints && !mRasters && !mAreas && !mSection; }
  bool isAnyWanted() const { return mRasters || mPoints || mAreas || mSection; }

  /// That of write(), as in effort.h.
  double effort(const CurveLayer &observed) const;
  /// Writes what was asked for, and logs how many values were bounded, negative or missing.
  void write(const LayerModel &fitted, Feedback &progress);

private:
  struct Tally {
    std::atomic<Index> places = 0, missing = 0, bounded = 0, negative = 0, trimmed = 0;
  };

  struct Efforts {
    double calibrating, points, areas, rasters;
  };

  Efforts effortsFor(const CurveLayer &observed) const;
  bool needsErrors() const { return mPoints || mAreas || mSection || mOptions.isReported || needsSpread(); }
  void writeRasters(Feedback &progress);
  void writePoints(Feedback &progress);
  void writeAreas(const LayerModel &fitted, Feedback &progress);
  /// The predicted values, which it counts: those of the `kept` rows, if there are any. They lie in
  /// `predicted`, or else in `room`. Of the runs of one tile's slices, only the first `countsPlaces`.
  const Matrix &valuesOf(const Distribution &predicted, Matrix &room, Tally &tally, const Indices &kept = {},
                         bool countsPlaces = true) const;
  void log(const Tally &tally, const QString &places, Feedback &feedback) const;
  bool needsSpread() const;

  const PredictionOptions &mOptions;
  PeriodPlan mPlan;
  std::vector<double> mQuantiles;
  PredictedColumns mColumns;  // for rain, its threshold is 0 by default
  bool mHasBottom = false;
  std::unique_ptr<Answers> mAnswers;
  std::unique_ptr<NetworkReach> mReach;
  bool mIsNeverNegative, mIsRain;
  Sites mTargets;
  std::unique_ptr<RasterWriter> mRasters;
  std::unique_ptr<CurveTableWriter> mPoints;
  std::unique_ptr<AreaOutput> mAreas;
  std::unique_ptr<Section> mSection;
};

}  // namespace curvekrige
