// Which stations are held out together.
//
// Supported: part of curvekrige.h.
#pragma once

#include <cstdint>

#include "curvekrige/kriging/network.h"

namespace curvekrige {

struct FoldOptions {
  enum class Scheme { LeaveOneOut, KFold, Blocks };

  Scheme scheme = Scheme::LeaveOneOut;
  Index count = 10;  ///< Of random folds, or of compact spatial blocks
  std::uint64_t seed = 1;
  bool dropCovariables = false;  ///< Also holds out the covariables at a held-out station's place
};

Folds makeFolds(const Network &network, const FoldOptions &options);

}  // namespace curvekrige
