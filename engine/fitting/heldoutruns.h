// A model's held-out prediction for one run of a long record's times after another.
#pragma once

#include "curvekrige/fitting/heldout.h"

namespace curvekrige {

/// With all stations as neighbours, the averaged systems that krige the same data and give no variance are
/// solved once, and their weights are added up. Immutable and thread-safe.
class HeldOutRuns {
public:
  /// `model` is not yet calibrated, and `heldOut` must outlive this.
  HeldOutRuns(const HeldOutPredictor &heldOut, Model model, const Feedback &feedback);

  /// As HeldOutPredictor::predictAt().
  Latent at(const Indices &times, const Feedback &feedback) const;

private:
  const HeldOutPredictor &mHeldOut;
  Model mModel;  // without the blocks that are merged
  std::shared_ptr<const Basis> mBasis;
  std::shared_ptr<const Matrix> mData;
  Matrix mWeights, mOffset;
};

}  // namespace curvekrige
