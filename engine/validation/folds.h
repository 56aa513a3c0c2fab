// Which stations are held out together.
//
// Supported: part of curvekrige.h.
#pragma once

#include <cstdint>

#include "curvekrige/kriging/network.h"
#include "curvekrige/space/space.h"

namespace curvekrige {

struct FoldOptions {
  /// Auto holds stations out as a map's cells lack them: close ones together, and in discs like the network's
  /// holes. Models are chosen and calibrated on those folds.
  enum class Scheme { LeaveOneOut, KFold, Blocks, Auto };

  Scheme scheme = Scheme::LeaveOneOut;
  Index count = 10;  ///< Of random folds, or of compact spatial blocks
  std::uint64_t seed = 1;
  bool dropCovariables = false;  ///< Also holds out the covariables at a held-out station's place
};

Folds makeFolds(const Network &network, const FoldOptions &options);
/// For the network of a model in this space, whose barriers say where a map has cells.
Folds makeFolds(const Network &network, const FoldOptions &options, const Space &space);

}  // namespace curvekrige
