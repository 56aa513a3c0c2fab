// Functional depth and the functional boxplot (Sun and Genton), for curves with gaps.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// The modified band depth of each row: the share of pairs of curves that enclose it, averaged over the times
/// at which it has a value. It is about 0.5 at the centre, and near 0 outside.
Vector bandDepth(const Matrix &values);

struct Boxplot {
  Vector depth;
  /// By time: the median, and the envelope of the deeper half of the curves.
  Vector median, lower, upper;
  /// By time: the envelope's width, kept above a quarter of its mean so that a dry season has a fence too.
  Vector width;
  /// By curve: how many widths it lies beyond the envelope in its worst tenth of the times.
  Vector excess;
  /// By curve: the median and the mean of its differences from the median curve.
  Vector level, bias;
};

/// `values` has a row per curve, and kNoData at gaps. Times with too few central curves are kNoData.
Boxplot functionalBoxplot(const Matrix &values);

/// Of the entries that are not kNoData.
double quantileOf(const Vector &values, double probability);
double meanOf(const Vector &values);

}  // namespace curvekrige
