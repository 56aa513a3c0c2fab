// Fits the model of filling.h to a record with gaps, by filling and fitting in turn.
#pragma once

#include "curvekrige/filling/filling.h"

namespace curvekrige {

/// `observed` is times by stations, standardised, with kNoData at gaps. The model comes with its times, its
/// bounds and its budget.
void fitFillModel(const StationLayout &layout, const Matrix &observed, FillModel &model,
                  const Feedback &feedback);
/// Learns a fitted model's departures anew, from other values at the same stations.
void refitDepartures(const StationLayout &layout, const Matrix &observed, FillModel &model,
                     const Feedback &feedback);

/// The same, going on to the finished filling.
Filling fillWhileLearning(const StationLayout &layout, const Matrix &observed, FillModel &model,
                          const Feedback &feedback);

}  // namespace curvekrige
