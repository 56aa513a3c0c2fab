// Functional depth and the functional boxplot (Sun and Genton), for curves with gaps.
//
// Of n curves with a value at time t, let a lie strictly above curve i and b strictly below. Its depth is
//
//   the mean over t of 1 - (a (a - 1) + b (b - 1)) / (n (n - 1))
//
// (López-Pintado and Romo 2009, JASA 104). Sun and Genton (2011, J. Comput. Graph. Stat. 20) flag a curve
// that crosses a fence at any time. Here it must do so for a tenth of its times:
//
//   excess = the 0.9 quantile over t of max(value - upper, lower - value) / width, and at least 0.
//
// That tenth, and the width's floor, are round choices.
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
