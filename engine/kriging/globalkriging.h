// Kriging from all stations, in the dual form.
#pragma once

#include "curvekrige/kriging/kriging.h"

namespace curvekrige {

class KrigingSystem;

/// One factorisation of the system in kriging.h gives dual weights, with which a target costs stations ×
/// columns, and its variance stations². Held-out stations come in closed form from the same factorisation.
/// A singular system is refused, so that the fit can add a nugget openly.
class GlobalKriging final : public Kriging {
public:
  static constexpr Index kMostRows = 10000;

  GlobalKriging(std::shared_ptr<const Network> network, const Process &process, const Feedback &feedback);

  Data prepare(Matrix values) const override;
  Result predict(const Targets &targets, const Data &data, bool withVariance,
                 const Feedback &feedback) const override;
  Eigen::RowVectorXd blockVariances(const Targets &targets, const Vector &shares,
                                    const Data &data) const override;

private:
  Result crossValidate(const Targets &targets, const Data &data, const Feedback &feedback) const;

  /// [c' f'] for some of the targets.
  void fillSides(const Targets &targets, const Matrix &covariates, Index variable, Index first,
                 MatrixRef sides) const;
  /// As in patchkriging.h. `tests` are the dual weights of testSigns().
  struct PatchWeights weigh(const Targets &targets, const Matrix &tests, double tolerance,
                            double varianceTolerance) const;
  friend class PatchKriging;

  std::shared_ptr<const KrigingSystem> mSystem;
};

}  // namespace curvekrige
