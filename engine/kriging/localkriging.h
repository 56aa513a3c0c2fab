// Kriging from each target's neighbours.
#pragma once

#include "curvekrige/kriging/kriging.h"

namespace curvekrige {

/// Solves the system in kriging.h once for all the targets that have the same neighbours. A drift term that
/// the neighbours cannot tell from the others is left out there. Where the network blends, a target's weights
/// and its variance are the means of those in its groups, and that variance is at least the blend's own.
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
  struct Solution;
  using Visit = std::function<void(const Solution &)>;

  /// For each predicted variable of each target that has a group.
  void solveEach(const Targets &targets, const Visit &visit, const Feedback &feedback) const;
  /// As in patchkriging.h.
  struct PatchWeights weigh(const Targets &targets, bool withVariances, const Feedback &feedback) const;
  friend class PatchKriging;

  void gather(const Targets &targets, const Targets::Group &group, Workspace &work) const;
  void factorise(const Targets &targets, const Targets::Group &group, Workspace &work) const;
};

}  // namespace curvekrige
