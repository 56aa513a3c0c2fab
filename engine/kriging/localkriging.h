// Kriging from each target's neighbours.
#pragma once

#include "curvekrige/kriging/kriging.h"

namespace curvekrige {

/// Solves the system in kriging.h once for all the targets that have the same neighbours. A drift term that
/// the neighbours cannot tell from the others is left out there.
class LocalKriging final : public Kriging {
public:
  LocalKriging(std::shared_ptr<const Network> network, const Process &process)
      : Kriging(std::move(network), process) {}

  Data prepare(Matrix values) const override;
  Result predict(const Targets &targets, const Data &data, bool withVariance,
                 const Feedback &feedback) const override;
  Eigen::RowVectorXd blockVariances(const Targets &targets, const Vector &shares,
                                    const Data &data) const override;

private:
  struct Workspace;

  void gather(const Targets &targets, const Targets::Group &group, Workspace &work) const;
  void factorise(const Targets &targets, const Targets::Group &group, Workspace &work) const;
};

}  // namespace curvekrige
