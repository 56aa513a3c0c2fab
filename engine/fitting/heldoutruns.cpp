#include "curvekrige/fitting/heldoutruns.h"

#include <utility>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/sometimes.h"

namespace curvekrige {

HeldOutRuns::HeldOutRuns(const HeldOutPredictor &heldOut, Model model, const Feedback &feedback)
    : mHeldOut(heldOut), mModel(std::move(model)) {
  if (mModel.network->isLocal()) return;
  const Targets targets = heldOut.targets();
  const Index stations = mModel.network->stations().rows();
  for (Block &block : std::exchange(mModel.blocks, {})) {
    const bool isMerged = !mModel.blocks.empty() && block.profile.size() == 0 && block.loadings.size() == 0 &&
                          block.process.sets.size() == 1 && (block.weight.array() == block.weight[0]).all() &&
                          (!mData || (block.data == mData && block.basis == mBasis));
    if (!isMerged) {
      mModel.blocks.push_back(std::move(block));
      continue;
    }
    if (!mData) {
      mData = block.data;
      mBasis = block.basis;
      mWeights.setZero(targets.points.rows(), stations);
      mOffset.setZero(1, mBasis->size());
    }
    const auto kriging = Kriging::create(mModel.network, block.process, feedback);
    const Kriging::Data identity = kriging->prepare(Matrix::Identity(stations, stations));
    mWeights += block.weight[0] * kriging->predict(targets, identity, false, feedback).values;
    if (block.offset.size() > 0) mOffset += block.weight[0] * block.offset.transpose();
  }
}

Latent HeldOutRuns::at(const Indices &times, const Feedback &feedback) const {
  const auto some = std::make_shared<const Model>(modelAt(mModel, times));
  Latent latent =
      mHeldOut.predictAt(some, allIndices(std::ssize(times)), mHeldOut.refitsAt(times, feedback), feedback);
  if (!mData) return latent;
  multiply(mWeights, mBasis->evaluate(*mData, some->times), latent.values,
           {.update = ProductOptions::Update::Add});
  latent.values.rowwise() += mBasis->evaluate(mOffset, some->times).row(0);
  return latent;
}

}  // namespace curvekrige
