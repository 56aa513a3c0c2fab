// How the errors at one place hang together along its curve, and draws of them.
//
// In standard errors, an error is a sum of independent parts with the variances v_k, which add up to 1. Over
// a lag h, a part has the correlation
//
//   exp(-h / scale) cos(frequency × h).
//
// There is noise (scale 0), a ladder of scales up to the record's length, a part that lasts, and the first
// harmonics of the year and the day, which last too.
//
// The v_k are fitted to contrasts of held-out errors: the difference between the means of two neighbouring
// runs of 1, 2, 4, ... slices, each station's mean, and its harmonics. A contrast c has
//
//   E (sum of c_t u_t)² = the sum over k of v_k (sum of c_t² I_t + sum over t != s of c_t I_t c_s I_s r_k(t -
//   s)),
//
// where u is the error and I is 1, or 0 at a gap. For a value that is censored, as a dry day is, u is the
// mean error that would give it, and I the variance of u. The correlation r then shows as r + q r², and
// sqrt(q) is the mean of E u (e² - 1) / sqrt(2) over that of I, for a standard normal error e. The product of
// two parts is taken to fade as the faster one does. The squares are taken as chi-squared, and their
// likelihood is maximised by multiplicative steps.
#pragma once

#include <cstdint>

#include "curvekrige/laws/errorshape.h"
#include "curvekrige/laws/latentcurves.h"

namespace curvekrige {

/// u and I, stations by slices.
struct ErrorScores {
  Eigen::ArrayXXf scores, information;
  double curvature = 0;  ///< q

  static ErrorScores of(const LatentCurves &predicted, const Matrix &observed);
  /// The mean of each group's stations.
  ErrorScores ofGroups(const Indices &groups) const;
};

struct Persistence {
  struct Part {
    double scale = 0, frequency = 0, variance = 0;
  };
  std::vector<Part> parts;

  /// Where the scores tell nothing, half of the error is noise and half lasts.
  static Persistence fit(const ErrorScores &errors, const Vector &slices, const Vector &cycles,
                         Feedback &feedback);
  double correlation(double lag) const;
};

/// A column for each kDrawsAtOnce draws, as DrawnCurves::errors takes it. `count` is a multiple of twice
/// that. The second half mirrors the first, and each part has just its variance at each slice. `shape` may be
/// null.
Eigen::ArrayXXf drawErrors(const Persistence &persistence, const Vector &slices, Index count,
                           const ErrorShape *shape, std::uint64_t seed);

}  // namespace curvekrige
