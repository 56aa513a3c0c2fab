// The mean curve of an area, by block kriging (Cressie 1993, Statistics for Spatial Data, section 5.2).
//
// The area is a set of nodes x_i with weights a_i that add up to 1. Its mean is the sum of a_i m(x_i, t),
// where m is the predicted mean in the data's units, so it is right under transforms and for rain. With the
// nodes' kriging weights averaged to w, its error has the variance
//
//   a'Ca - 2 w'c + w'Kw,
//
// where C is the covariance among the nodes and c their mean covariance with the stations, both without the
// nugget, and K is the stations'. That is calibrated as a place's variance is. Its root over the mean of the
// nodes' standard errors, on the kriged scale, then multiplies the mean of theirs in the data's units: exact
// without a transform, and to first order with one. The error that comes of the model's choice is much the
// same at all the nodes, so it is kept whole: with the allowance a, that ratio r becomes the root of
// (r² + a - 1) / a. Where other models stand in at some nodes, or some have no value, see parterrors.h.
#pragma once

#include <optional>

#include "curvekrige/prediction/predictor.h"
#include "curvekrige/support/cut.h"
#include "curvekrige/support/splice.h"

namespace curvekrige {

struct AreaNodes {
  Matrix xy;  ///< Map coordinates, a row each
  Vector weights;
  Covariates covariates;
  Vector last;  ///< As cutBelow() takes it; empty if the curves do not stop
  std::vector<StandIn> standIns;
};

struct AreaMean {
  Distribution distribution;           ///< Of one row
  double share = 0;                    ///< Of the weight, that has a prediction. The mean is over that alone
  Cover cover;                         ///< Of one row: the mean of the nodes'
  std::optional<Distribution> places;  ///< Of the nodes that have a prediction; unset if none has
  Vector weights;                      ///< Theirs, which add up to 1
  double errorRatio = 1;               ///< r, over all the slices
  std::vector<Matrix> standInShares;   ///< For each of the nodes' stand-ins, one row: its share of the errors
};

/// Throws InputError for a model of directions.
AreaMean areaMean(const Predictor &predictor, const AreaNodes &nodes, const Feedback &feedback = Feedback());

}  // namespace curvekrige
