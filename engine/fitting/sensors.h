// A dense network of cheap sensors as a drift for a few reference stations.
//
// Cokriging weighs every reading linearly, so a wild sensor passes its error on, and one variogram must hold
// for the sensors' scatter at all times. A midmean of the nearest sensors is proof against both: the mean of
// the middle half of their readings. The kth nearest of n, from 0, has the weight n - k, so the midmean
// changes little from place to place. Kriged, it is a covariate that varies in time, and its slope and the
// mean take up the sensors' gain and bias.
#pragma once

#include "curvekrige/fitting/fit.h"

namespace curvekrige {

/// At each of the `places`, and each time, the midmean of the nearest `count` sensors that have a value then.
/// It is kNoData where none of the nearest 4 × `count` has.
Matrix localMidmeans(const Points &sensors, const Matrix &values, const Points &places, Index count,
                     const Feedback &feedback);

/// The count with which the primary's held-out stations are best predicted. Empty unless the sensors are at
/// least twice as many, and span the primary's times.
std::optional<Index> chooseSensorCount(const Observations &observations, const Sample &sensors,
                                       const Feedback &feedback);

/// A model of the midmeans at the sensors' own places.
std::shared_ptr<const Model> modelOfMidmeans(const Space &space, const Sample &sensors, Index count,
                                             const Feedback &feedback);

}  // namespace curvekrige
