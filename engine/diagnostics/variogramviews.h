// Each variogram of a fitted model beside the empirical variogram that it should follow.
//
// A cross-variogram needs both variables at the same stations. Where they share too few, a bin shows
//
//   gamma_ab(h) = g - the mean of a_i . b_j over the pairs in the bin,
//
// from gamma(h) = C(0) - C(h) (Wackernagel 2003, Multivariate Geostatistics). a_i and b_j are centred curves
// in orthonormal coordinates, and g is the model's mean semivariance over all pairs. So the level comes from
// the model, and only the shape tests it.
#pragma once

#include "curvekrige/fitting/candidate.h"
#include "curvekrige/variogram/empirical.h"

namespace curvekrige {

struct VariogramView {
  enum class Kind {
    Trace,
    Component,
    Rest,   ///< Of what the components leave
    Knot,   ///< Of the slices around one time
    Joint,  ///< A direct or cross-variogram of cokriging
  };

  Kind kind = Kind::Trace;
  std::string name;  ///< Of a joint view's variables
  Index component = 0;
  double time = 0;
  EmpiricalVariogram empirical;
  Variogram model;
  /// The lags are the model's sill less the cross-covariances, as the variables lie at different stations.
  bool isFromCovariances = false;
  /// By lag: what the model leads one to expect, and the range of 95% of its realisations. May be empty.
  Vector expected, lower, upper;
  std::string text;  ///< The model, for people
  /// A plane in the coordinates was taken off the data and the realisations, as it lifted the far bins out of
  /// that range.
  bool isWithoutTrend = false;

  /// How many lags lie outside that range.
  Index outside() const;
};

/// With a drift, the variograms are those of its generalised least-squares residuals. Score cokriging shows
/// each variable's first score.
std::vector<VariogramView> variogramViews(const Problem &problem, const Candidate &candidate,
                                          Feedback &feedback);

}  // namespace curvekrige
