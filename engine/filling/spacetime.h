// The model of space and time from which gaps are filled.
//
// Let x_i(t) be station i's value, and b_i its own coefficients on a few shapes F(t): a level, cycles, and
// the forms that departures take across the network. Two filters take out what the past tells:
//
//   v_i = W (x_i - F b_i),        v_n = W_c (the mean of all x_i - m),
//
// where W and W_c turn a Markov process with noise (curves/markov.h) into its standardised one-step errors,
// and m(t) is the network's mean and cycle. Each v_i is then regressed on stations that come before it in a
// fixed order, as in Vecchia's approximation of a Gaussian field:
//
//   r_i(t) = the sum over lags l and series j of A_l(i, j) v_j(t - l),        s_i = the sum of B(i, j) b_j.
//
// All r and s are independent and normal, of variance 1 / w_i(t) and 1. The rows of B are the errors of
// ordinary kriging over their deviation, so they compare stations with each other, and r_n alone speaks of
// the network's mean. In the plain form A_0 is B, there are no lags and w is 1: stations then differ by a
// field whose covariance is a variogram's in space, times F F' plus the Markov process's in time. Learnt lags
// (lags.h) change A, and heavy tails change w.
//
// The gaps and the b that minimise the sum of w r² and s² are their mean given all that was observed.
// gapsolver.h finds them together.
#pragma once

#include "curvekrige/curves/markov.h"
#include "curvekrige/filling/neighbourkriging.h"

namespace curvekrige {

/// One row of a sparse matrix.
struct Links {
  Indices columns;
  std::vector<double> weights;

  void add(Index column, double weight) {
    columns.push_back(column);
    weights.push_back(weight);
  }
  /// result = the weighted sum of those columns of `series`
  void combine(const Matrix &series, double *result) const;
};
using SparseRows = std::vector<Links>;

SparseRows transposed(const SparseRows &rows);
/// The diagonal of rows' rows.
Vector columnSquares(const SparseRows &rows);

struct SpaceTimeModel {
  Vector times;
  Matrix shapes;  ///< F, times by shapes
  MarkovProcess departures, common;
  Vector mean;                   ///< m
  SparseRows space;              ///< B, with a last row for the network's mean. A row's own series is first
  std::vector<SparseRows> lags;  ///< A by lag, from 0; empty in the plain form
  Matrix weights;                ///< w, times by series; empty if all are 1

  Index stations() const { return std::ssize(space) - 1; }
  SpaceTimeModel at(const Indices &someTimes) const;
};

/// Each station's nearest among those before it, in an order that goes from coarse to fine. The first in that
/// order has none.
std::vector<Indices> earlierNeighbours(const Points &stations, const Feedback &feedback);
/// B
SparseRows krigingRows(const StationLayout &layout, const std::vector<Indices> &earlier,
                       const AnomalyCovariance &covariance, const Feedback &feedback);

}  // namespace curvekrige
