#include "processing/prediction/layermodel.h"

namespace curvekrige {

std::vector<DriftSource> markedByUse(const LayerModel &fitted) {
  const Model &model = *fitted.model;
  std::vector<DriftSource> sources = fitted.drift;
  Index fixed = 0, varying = 0;
  for (DriftSource &source : sources) {
    const Index k = source.variesInTime() ? varying++ : fixed++;
    const auto isIt = [k](const Term &term) { return term.inputs[0] == k; };
    source.isUsed = source.variesInTime() ? std::ranges::any_of(model.varying.terms, isIt) : model.reads(k);
  }
  return sources;
}

LayerPredictor::LayerPredictor(const LayerModel &fitted, const Vector &slices, const Feedback &feedback)
    : mPredictor(fitted.model, slices, feedback),
      mDrift(markedByUse(fitted), fitted.observed.sites.crs, mPredictor.wrappedSlices(), feedback) {}

Distribution LayerPredictor::predict(const Matrix &xy, const Wanted &wanted, const Feedback &feedback,
                                     const Matrix &fields) const {
  return mPredictor.distribution(xy, mDrift.at(xy, fields, wanted.needsVariance(), feedback), wanted,
                                 feedback);
}

Index LayerPredictor::batchSize(const Wanted &wanted) const {
  constexpr double kOperations = 2e9, kValues = 1 << 16;  // the latter stay in a core's cache
  const double size = std::min(kOperations / mPredictor.cost(wanted),
                               kValues / static_cast<double>(mPredictor.slices().size()));
  return std::clamp<Index>(std::lround(size), 64, 4096);
}

}  // namespace curvekrige
