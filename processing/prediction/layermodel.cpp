#include "processing/prediction/layermodel.h"

namespace curvekrige {

std::vector<DriftSource> markedByUse(const LayerModel &fitted) {
  const auto reads = [](const std::vector<Term> &terms, Index input) {
    return std::ranges::any_of(terms, [input](const Term &term) { return term.inputs[0] == input; });
  };
  const Model &model = *fitted.model;
  std::vector<DriftSource> sources = fitted.drift;
  Index fixed = kFirstCovariate, varying = 0;
  for (DriftSource &source : sources) {
    source.isUsed = source.variesInTime() ? reads(model.varying.terms, varying)
                                          : reads(model.drift, fixed) || reads(model.surface.terms, fixed);
    ++(source.variesInTime() ? varying : fixed);
  }
  return sources;
}

LayerPredictor::LayerPredictor(const LayerModel &fitted, const Vector &slices, const Feedback &feedback)
    : mPredictor(fitted.model, slices, feedback),
      mDrift(markedByUse(fitted), fitted.observed.sites.crs, mPredictor.wrappedSlices(), feedback) {}

Prediction LayerPredictor::predict(const Matrix &xy, const Wanted &wanted, const Feedback &feedback,
                                   const Matrix &fields) const {
  return mPredictor.predict(xy, mDrift.at(xy, fields, wanted.needsVariance(), feedback), wanted, feedback);
}

Index LayerPredictor::batchSize(const Wanted &wanted) const {
  constexpr double kOperations = 2e9, kValues = 1 << 16;  // the latter stay in a core's cache
  const double size = std::min(kOperations / mPredictor.cost(wanted),
                               kValues / static_cast<double>(mPredictor.slices().size()));
  return std::clamp<Index>(std::lround(size), 64, 4096);
}

}  // namespace curvekrige
