// Kriging from each target's neighbours.
#pragma once

#include "curvekrige/kriging/kriging.h"

namespace curvekrige {

/// Targets with the same neighbours are rows of one panel, so one pass factorises the neighbours' covariance
/// and whitens them all. A drift term that the neighbours cannot tell from the others is left out there.
class LocalKriging final : public Kriging {
public:
  LocalKriging(std::shared_ptr<const Network> network, const Process &process)
      : Kriging(std::move(network), process) {}

  Data prepare(Matrix values) const override;
  Result predict(const Targets &targets, const Data &data, bool withVariance,
                 const Feedback &feedback) const override;

private:
  struct Workspace;

  void gather(const Targets &targets, const Targets::Group &group, Workspace &work) const;
  void fill(const Targets::Group &group, const Workspace &work, MatrixRef panel) const;
};

}  // namespace curvekrige
