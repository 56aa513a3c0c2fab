// Known values that are hidden in gaps like the real ones, so that fills can be tried on them.
#pragma once

#include "curvekrige/core/budget.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// The part of a record on which fills are tried.
struct TrialBlock {
  Indices stations, times;
};

/// All of a small record. Of a large one, a run of stations and of times that is about as gappy as the whole.
/// `observed` is times by stations, with kNoData at gaps, and nearby stations are next to each other in it.
TrialBlock trialBlockOf(const Matrix &observed, const Budget &budget);

/// `observed` with its gaps copied to other times, so that they keep their lengths and strike the same
/// stations together. Where they are few, further copies go to other stations, and where they are many, only
/// some stations get one. No station loses over two thirds of its values.
Matrix withhold(const Matrix &observed, Index trial);

/// By time, how many steps it is to the nearest value of a curve that has one.
Vector depthsInGaps(const Vector &curve);

}  // namespace curvekrige
