// Kriging from all stations, in the dual form.
#pragma once

#include "curvekrige/kriging/kriging.h"

namespace curvekrige {

/// With K^-1 = U U' and the whitened drift made orthonormal, Q = U' F T, the dual weights of data z are
/// P z = U (I - Q Q') U' z. A target then costs stations × columns, and its variance stations². A held-out
/// fold I has the errors P_II^-1 (P z)_I, with covariance P_II^-1.
class GlobalKriging final : public Kriging {
public:
  static constexpr Index kMostRows = 10000;

  GlobalKriging(std::shared_ptr<const Network> network, const Process &process, const Feedback &feedback);

  Data prepare(Matrix values) const override;
  Result predict(const Targets &targets, const Data &data, bool withVariance,
                 const Feedback &feedback) const override;

private:
  Result crossValidate(const Targets &targets, const Data &data, const Feedback &feedback) const;

  Matrix mRoot;          // U
  Matrix mDriftWeights;  // U Q
  Matrix mDriftScale;    // T
};

}  // namespace curvekrige
