// How stations depart from their neighbours over time: the part of gap filling that uses their own records.
//
// A station's departure d (T times) is X b + r. The regressors X (T × p) are a level, the shapes that
// departures take across the network, and the neighbours' curve, each scaled so that b has a standard normal
// prior, as in probabilistic principal components (Tipping and Bishop 1999, Journal of the Royal Statistical
// Society B 61, 611-622). The remainder r has an exponential covariance in time plus a nugget, S over the
// observed times. So
//
//   b = A^-1 X' S^-1 d,    with A = X' S^-1 X + I,
//
// and a gap is X b plus the kriged remainder. Its variance is the remainder's kriging variance plus h' A^-1
// h, where h is the row of X less its own kriged value.
#pragma once

#include <memory>

#include "curvekrige/core/types.h"

namespace curvekrige {

/// Immutable and thread-safe.
class Departures {
public:
  struct Options {
    Vector times;              ///< Empty for even steps
    double levelVariance = 0;  ///< The least prior variance of a level
    double leastVariance = 0;  ///< Of the nugget
  };

  /// What is left unknown of a station's curve, by time.
  struct Uncertainty {
    Vector ofCoefficients, ofRemainder;  ///< Variances, which add up
    Vector squares;  ///< Of the standardised one-step errors, about 1 for a usual station; kNoData at gaps
  };

  /// Learns from a sample of stations, a row each. `observed` tells gaps by kNoData.
  Departures(const Matrix &departures, const Matrix &observed);
  Departures(const Matrix &departures, const Matrix &observed, const Options &options);

  /// A station's curve, given its neighbours' prediction of it and its own values, at every gap in those.
  Vector complete(const Vector &neighbours, const Vector &observed) const;
  Uncertainty uncertainty(const Vector &neighbours, const Vector &observed) const;

private:
  struct Prior;
  struct Posterior;

  std::shared_ptr<const Prior> mPrior;
};

}  // namespace curvekrige
