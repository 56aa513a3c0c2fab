// The kriging system, which maps, gap filling, design and clustering all solve here.
//
// The system and its symbols are those of kriging/kriging.h. Its bordered matrix is indefinite, so it is
// never formed. With K^-1 = U U', and T such that Q = U' F T has orthonormal columns,
//
//   e = U' c,    u = T' f - Q' e,    w = U (e + Q u),    variance = c0 - e'e + u'u.
//
// A drift term that the stations cannot tell from the earlier ones gets a zero column in T, and so is left
// out. KrigingSystem holds U, which suits many targets and cross-validation. NeighbourhoodSystem
// (neighbourhood.h) applies U without forming it, which suits a few targets.
#pragma once

#include <array>

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"
#include "curvekrige/solver/singular.h"

namespace curvekrige {

/// The one remedy for a K that rounding has made indefinite, as a very smooth model does on close stations:
/// its diagonal grows by the first of these shares that cures it. They are round numbers; a matrix that
/// needs more is singular in earnest.
inline constexpr std::array<double, 4> kJitters{0.0, 1e-10, 1e-8, 1e-6};

/// Immutable and thread-safe.
class KrigingSystem {
public:
  struct Options {
    /// Above 0, the drift's coefficients have independent priors of this precision, so that too few stations
    /// give a huge variance instead of losing a term.
    double driftPrecision = 0;
    bool allowJitter = true;  ///< False where the caller would rather add a nugget openly
  };

  /// e' and u', a row per target. The covariance of two targets' errors is theirs less e'e plus u'u.
  struct Factors {
    Matrix explained, unbiasing;
  };

  /// Reads the lower triangle of `covariances`. Throws SingularError.
  KrigingSystem(Matrix covariances, const Matrix &drift, const Options &options, const Feedback &feedback);

  Index stations() const { return mRoot.rows(); }

  /// For data z (n × columns), the dual weights P z = U (I - Q Q') U' z above the drift's coefficients. A
  /// prediction is [c' f'] times them.
  Matrix dual(const Matrix &values) const;
  /// Replaces `result`, whose memory is reused. `covariances` and `drift` have a row per target.
  void factorise(const ConstMatrixRef &covariances, const ConstMatrixRef &drift, Factors &result) const;
  static Vector variances(double targetVariance, const Matrix &explained, const Matrix &unbiasing);
  /// w' for each target, over the stations from `first` on.
  Matrix weights(const Matrix &explained, const Matrix &unbiasing, Index first = 0) const;

  /// P's block for some stations. Held out together, they have the errors P_II^-1 (P z)_I, with the
  /// covariance P_II^-1 (Dubrule 1983, Mathematical Geology 15, 687-699).
  Matrix precision(const Indices &rows) const;
  /// P's whole rows for those stations.
  Matrix precisionRows(const Indices &rows) const;
  /// The diagonal of K^-1: the precision of a station given the others, were the drift known.
  double simplePrecision(Index row) const { return mRoot.row(row).squaredNorm(); }

private:
  Matrix mRoot;           // U
  Matrix mDriftScale;     // T
  Matrix mWhitenedDrift;  // Q
  Matrix mDriftWeights;   // U Q
};

}  // namespace curvekrige
