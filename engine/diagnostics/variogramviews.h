// Each variogram of a fitted model beside the empirical variogram that it should follow.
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
};

/// With a drift, the variograms are those of its residuals. Score cokriging shows each variable's first
/// score.
std::vector<VariogramView> variogramViews(const Problem &problem, const Candidate &candidate,
                                          Feedback &feedback);

}  // namespace curvekrige
