#include "curvekrige/cluster/regionfit.h"

#include <numbers>
#include <utility>

#include "curvekrige/core/statistics.h"

namespace curvekrige {
namespace {

/// The prior's cost of a link across a border. A pair of mutual neighbours has two links.
constexpr double kLinkCost = 0.3;
constexpr int kMostSweeps = 30;

}  // namespace

RegionFit::RegionFit(const LocalEvidence &evidence, const Adjacency &links, Indices labels, Index count)
    : mEvidence(evidence),
      mLinks(links),
      mState{std::move(labels), count, kInfinity, Vector::Ones(evidence.stations())},
      mModels(count),
      mVersions(count),
      mInside(evidence.stations() * count),
      mIsBreak(evidence.stations()),
      mBeliefs(Matrix::Zero(count, evidence.stations())) {
  mTails.fill(4);
  for (Index i = 0; i < evidence.stations(); ++i)
    if (mState.labels[i] >= 0) mBeliefs(mState.labels[i], i) = 1;
}

Partition RegionFit::converge(const Feedback &feedback) {
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    updateShapes();
    updateScales();
    const double before = mState.criterion;
    const Index moves = updateLabels(feedback);
    if (moves <= mEvidence.stations() / 500 && mState.criterion > before - 1 - 1e-3 * std::ssize(mLinks))
      break;
  }
  if (std::ranges::min(clusterSizes(mState.labels, mState.count)) < kFewestStationsToFit)
    mState.criterion = kInfinity;
  return mState;
}

double RegionFit::cost(Index station, Index region, const Residuals &residuals) const {
  double sum = 0;
  for (Index band = 0; band < mEvidence.bands(); ++band) {
    const double half = mEvidence.degrees(station, band) / 2, tail = mTails[band];
    const Model &model = mModels[region][band];
    sum += half * (residuals[band].logVariance + model.logScale) +
           (tail + half) * std::log(1 + residuals[band].squares / (2 * tail * model.scale));
  }
  return sum;
}

RegionFit::Residuals RegionFit::whole(Index station, Index region) const {
  Residuals residuals;
  for (Index band = 0; band < mEvidence.bands(); ++band)
    residuals[band] = mEvidence.residual(station, band, shape(region, band));
  return residuals;
}

double RegionFit::cost(Index station, Index region, bool &isBreak) {
  const Indices &near = mEvidence.nearest()[station];
  LocalEvidence::Subset subset = 0;
  for (size_t j = 0; j < near.size(); ++j) subset |= (mState.labels[near[j]] == region ? 1U : 0U) << j;
  const double fromAll = cost(station, region, whole(station, region));
  isBreak = false;
  if (subset == 0 || subset + 1 == 1U << near.size()) return fromAll;
  Inside &inside = mInside[station * mState.count + region];
  if (inside.subset != subset || inside.version != mVersions[region]) {
    inside = {subset, mVersions[region]};
    for (Index band = 0; band < mEvidence.bands(); ++band)
      inside.residuals[band] = mEvidence.residual(station, band, shape(region, band), subset);
  }
  const double fromInside = cost(station, region, inside.residuals);
  isBreak = fromInside < fromAll;
  return std::min(fromAll, fromInside) + std::numbers::ln2 -
         std::log1p(std::exp(-std::abs(fromAll - fromInside)));
}

Index RegionFit::updateLabels(const Feedback &feedback) {
  Indices &labels = mState.labels, sizes(mState.count);
  for (const Index label : labels)
    if (label >= 0) ++sizes[label];
  Vector costs(mState.count), merits(mState.count);
  std::vector<bool> breaks(mState.count);
  Index moves = 0;
  mState.criterion = mConstant;
  for (Index i = 0; i < mEvidence.stations(); ++i) {
    if (i % 1024 == 0) feedback.throwIfCancelled();
    for (Index k = 0; k < mState.count; ++k) {
      bool isBreak = false;
      costs[k] = cost(i, k, isBreak);
      breaks[k] = isBreak;
    }
    merits = -costs;
    for (const Index j : mLinks[i]) merits += kLinkCost * mBeliefs.col(j);
    Index best = 0;
    const double top = merits.maxCoeff(&best);
    merits = (merits.array() - top).max(-40).exp();
    mBeliefs.col(i) = merits /= merits.sum();
    if (best != labels[i] && (labels[i] < 0 || sizes[labels[i]] > kFewestStationsToFit)) {
      if (labels[i] >= 0) --sizes[labels[i]];
      ++sizes[labels[i] = best];
      ++moves;
    }
    const double own = std::exchange(merits[labels[i]], 0);
    mState.firmness[i] = std::max(0.0, own - merits.maxCoeff());
    mIsBreak[i] = breaks[labels[i]];
    mState.criterion += costs[labels[i]];
    for (const Index j : mLinks[i]) mState.criterion += j < i && labels[j] != labels[i] ? kLinkCost : 0;
  }
  return moves;
}

}  // namespace curvekrige
