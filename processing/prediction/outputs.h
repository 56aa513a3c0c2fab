// The maps and point tables that every predicting algorithm writes.
#pragma once

#include <atomic>

#include "processing/input/readers/layerinput.h"
#include "processing/input/time/times.h"
#include "processing/output/rasters/rasters.h"
#include "processing/output/tables/curvetable.h"
#include "processing/prediction/layermodel.h"

namespace curvekrige {

struct PredictionOptions {
  GridOptions grid;
  std::optional<LayerInput> targets;
  SliceOptions slices;
  double confidence = 0.9;
  std::optional<double> threshold;  ///< Of the summary
  CurveLayout layout = CurveLayout::Long;
  Destination values, folder, variance, deviation, lower, upper, summary, points;
};

/// Construct it before fitting, so that a grid or a format that will not do is refused at once.
class PredictionOutputs {
public:
  /// Refuses slices beyond the observed times, unless the curves are periodic. `options` must outlive this.
  PredictionOutputs(const PredictionOptions &options, const CurveLayer &observed,
                    const std::vector<DriftSource> &drift, bool isPeriodic, Feedback &feedback);

  /// Null if no raster is asked for.
  const Grid *grid() const { return mRasters ? &mRasters->grid() : nullptr; }
  const Slices &slices() const { return mSlices; }
  /// None if TARGETS is unset.
  const Sites &targets() const { return mTargets; }
  bool isAnyWanted() const { return mRasters || mPoints; }

  /// Writes what was asked for, and logs how many values were bounded, negative or missing.
  void write(const LayerModel &fitted, Feedback &progress);

private:
  struct Tally {
    std::atomic<Index> places = 0, missing = 0, bounded = 0, negative = 0;
  };

  void writeRasters(const LayerPredictor &predictor, Feedback &progress);
  void writePoints(const LayerPredictor &predictor, Feedback &progress);
  void count(const Prediction &prediction, Tally &tally) const;
  static void log(const Tally &tally, const QString &places, const Model &model, Feedback &feedback);

  const PredictionOptions &mOptions;
  Slices mSlices;

  bool mIsNeverNegative;
  Sites mTargets;
  std::unique_ptr<RasterWriter> mRasters;
  std::unique_ptr<CurveTableWriter> mPoints;
};

}  // namespace curvekrige
