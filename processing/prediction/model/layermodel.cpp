#include "processing/prediction/model/layermodel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/prediction/patchpredictor.h"
#include "curvekrige/support/cut.h"
#include "curvekrige/support/splice.h"
#include "processing/common/text.h"

namespace curvekrige {

// Curves that have a bottom are profiles, whatever their fields are called.
void setBottom(LayerModel &fitted, const std::optional<DriftSource> &source, Feedback &feedback) {
  if (!source) return;
  fitted.bottom = Bottom::of(*source, fitted.observed, feedback);
  fitted.observed.slices.axis.isDepth = true;
}

DistributionKind distributionOf(const Model &model) {
  return !model.rain.isEmpty()        ? DistributionKind::Rain
         : !model.direction.isEmpty() ? DistributionKind::Direction
                                      : DistributionKind::Normal;
}

Style styleOf(DistributionKind kind) {
  return kind == DistributionKind::Rain        ? Style::rain()
         : kind == DistributionKind::Direction ? Style::direction()
                                               : Style::values();
}

bool usesLandforms(const LayerModel &fitted) {
  const Model &model = *fitted.model;
  const Index count = model.covariates.fixed.cols();
  return std::ranges::any_of(allIndices(model.derivedCovariates),
                             [&](Index k) { return model.reads(count - 1 - k); });
}

std::vector<DriftSource> markedByUse(const LayerModel &fitted) {
  const Model &model = *fitted.model;
  std::vector<DriftSource> sources = fitted.drift;
  Index fixed = 0, varying = 0;
  for (DriftSource &source : sources) {
    const Index k = source.variesInTime() ? varying++ : fixed++;
    const auto isIt = [k](const Term &term) { return term.inputs[0] == k; };
    source.isUsed = source.variesInTime() ? std::ranges::any_of(model.varying.terms, isIt) : model.reads(k);
  }
  if (usesLandforms(fitted))
    for (DriftSource &source : sources) source.isUsed = source.isUsed || source.terrain;
  return sources;
}

Indices slicesOfSaved(const LayerModel &fitted, const Vector &slices) {
  if (!fitted.saved) return {};
  const Vector &times = fitted.saved->model->times, &added = fitted.addedTimes;
  Indices own = allIndices(slices.size());
  std::erase_if(own, [&](Index k) {
    const auto after = std::lower_bound(times.begin(), times.end(), slices[k]);
    if (after == times.end() || slices[k] < times[0]) return true;
    const double before = *after == slices[k] ? *after : *(after - 1);
    const auto next = std::lower_bound(added.begin(), added.end(), before);
    return next != added.end() && *next <= *after;
  });
  return own;
}

LayerPredictor::LayerPredictor(const LayerModel &fitted, const Vector &slices, const Feedback &feedback)
    : mPredictor(fitted.model, slices, feedback),
      mDrift(markedByUse(fitted), fitted.observed.sites.crs, mPredictor.wrappedSlices(), feedback),
      mBottom(fitted.bottom),
      mCrs(fitted.observed.sites.crs),
      mSavedSlices(slicesOfSaved(fitted, slices)),
      mHoles(std::make_shared<SeriesHoles>(fitted, mPredictor.wrappedSlices(), mSavedSlices)) {
  if (!mSavedSlices.empty())
    mSaved = std::make_shared<LayerPredictor>(*fitted.saved, slices(mSavedSlices), feedback);
}

Distribution LayerPredictor::predict(const Matrix &xy, const Wanted &wanted, const Feedback &feedback,
                                     const Matrix &fields, std::vector<StandIn> *standIns) const {
  Covariates covariates = mDrift.at(xy, fields, wanted.needsVariance(), feedback);
  std::vector<StandIn> others = mHoles->mend(covariates, xy, feedback);
  Distribution whole = wanted.patch && mPredictor.suitsPatches()
                           ? mPredictor.patches()
                                 .at(mPredictor.locate(xy, covariates), covariates, wanted, feedback)
                                 .distribution()
                           : mPredictor.distribution(xy, covariates, wanted, feedback);
  Wanted exact = wanted;
  exact.patch = false;
  for (const StandIn &other : others)
    whole = overlaid(std::move(whole), other.predictor->distribution(xy, covariates, exact, feedback),
                     other.where);
  if (standIns) *standIns = std::move(others);
  if (mSaved) whole = spliced(std::move(whole), mSaved->predict(xy, wanted, feedback, fields), mSavedSlices);
  return mBottom ? cutBelow(std::move(whole), mPredictor.slices(), bottomAt(xy)) : whole;
}

AreaMean LayerPredictor::overArea(const std::function<AreaNodes(const DriftSampler *)> &nodesOf,
                                  const Feedback &feedback, std::vector<StandIn> *standIns) const {
  AreaNodes nodes = nodesOf(&mDrift);
  nodes.standIns = mHoles->mend(nodes.covariates, nodes.xy, feedback);
  AreaMean mean = areaMean(mPredictor, nodes, feedback);
  if (mSaved)
    mean.distribution =
        spliced(mean.distribution, mSaved->overArea(nodesOf, feedback).distribution, mSavedSlices, true);
  if (standIns) *standIns = std::move(nodes.standIns);
  return mean;
}

void LayerPredictor::logSeriesHoles(Feedback &feedback) const {
  if (mSaved) mSaved->logSeriesHoles(feedback);
  mHoles->log(feedback);
}

Index LayerPredictor::batchSize(const Wanted &wanted) const {
  constexpr double kOperations = 2e9, kValues = 1 << 16;  // the latter stay in a core's cache
  const double size = std::min(kOperations / mPredictor.cost(wanted),
                               kValues / static_cast<double>(mPredictor.slices().size()));
  return std::clamp<Index>(std::lround(size), 64, 4096);
}

}  // namespace curvekrige
