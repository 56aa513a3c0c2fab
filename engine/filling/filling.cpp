#include "curvekrige/filling/filling.h"

#include <span>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

constexpr Index kNeighbours = 20, kObservedNeighbours = 12;  // round choices
constexpr double kDamping = 0.8;  // neighbours with the same gap would otherwise overshoot each other

}  // namespace

Filling::Filling(const StationLayout &layout, const FillModel &model, Matrix observed,
                 const Feedback &feedback)
    : mLayout(layout),
      mModel(model),
      mFeedback(feedback),
      mLevels(solveLevels(model.times, observed, layout.nearest, model.levels)),
      mObserved(std::move(observed)),
      mWeights(mObserved.cols()) {
  mObserved.rowwise() -= mLevels.stations.transpose();
  Indices active;
  for (Index i = 0; i < mObserved.cols(); ++i) {
    const Index gaps = mObserved.col(i).array().isNaN().count();
    mHasValues.push_back(gaps < mObserved.rows());
    if (mHasValues[i]) active.push_back(i);
    if (mHasValues[i] && gaps > 0) mGappy.push_back(i);
  }
  for (const Index k :
       sampleIndices(std::ssize(active), model.budget->fillStations.forItemsOf(mObserved.rows())))
    mSample.push_back(active[k]);
}

void Filling::start() {
  Indices wanted;
  std::ranges::set_union(mGappy, mSample, std::back_inserter(wanted));
  const Vector decays = mModel.anomalies.decays(mModel.times), &common = mLevels.common;
  mCurves = mObserved;
  Quiet quiet(mFeedback);
  parallelChunks(std::ssize(wanted), 16, quiet, [&](Index first, Index count) {
    NeighbourKriging kriging(mLayout, mModel.covariance);
    for (const Index i : std::span(wanted).subspan(first, count)) {
      mWeights[i] = kriging.from(i, kNeighbours, [&](Index other) { return mHasValues[other]; });
      if (!mObserved.col(i).hasNaN()) continue;
      const MarkovSmoother smoother(decays, mModel.anomalies, mObserved.col(i));
      const Vector own = smoother.smooth(mObserved.col(i) - common), ownLeft = leftByOwnRecord(smoother),
                   missing = missingShare(i);
      for (Index t = 0; t < own.size(); ++t) {
        if (isSeen(t, i)) continue;
        mCurves(t, i) = common[t] + own[t];
        if (missing[t] < 0.5) continue;
        const NeighbourWeights &far = fromObserved(kriging, i, t);
        double kriged = 0;
        for (Index k = 0; const Index j : far.stations)
          kriged += far.weights[k++] * (mObserved(t, j) - common[t]);
        // The two count as independent evidence on one normal anomaly.
        const double left = std::clamp(far.variance / mModel.anomalies.sill(), 1e-6, 1.0);
        mCurves(t, i) = common[t] + (own[t] / ownLeft[t] + kriged / left) / (1 / ownLeft[t] + 1 / left - 1);
      }
    }
  });
}

void Filling::sweep(int count) {
  Quiet quiet(mFeedback);
  const Departures &departures = mModel.departures.value();
  Matrix next = mCurves;
  for (int round = 0; round < count; ++round) {
    parallelChunks(std::ssize(mGappy), 16, quiet, [&](Index first, Index size) {
      for (const Index i : std::span(mGappy).subspan(first, size)) {
        const Vector aim = departures.complete(fromNeighbours(i), mObserved.col(i));
        next.col(i) = (mCurves.col(i) + kDamping * (aim - mCurves.col(i)))
                          .cwiseMax(mModel.lowest - mLevels.stations[i])
                          .cwiseMin(mModel.highest - mLevels.stations[i]);
      }
    });
    mCurves.swap(next);
  }
}

Matrix Filling::departures() const {
  Matrix result(mCurves.rows(), mSample.size());
  for (Index k = 0; const Index i : mSample) result.col(k++) = mCurves.col(i) - fromNeighbours(i);
  return transposed(result);
}

Vector Filling::fromNeighbours(Index station) const {
  const NeighbourWeights &near = mWeights[station];
  Vector curve = Vector::Zero(mCurves.rows());
  if (!near.stations.empty())
    combineColumns(mCurves, near.stations.data(), near.weights.data(), near.weights.size(), curve.data());
  return curve + (1 - near.weights.sum()) * mLevels.common;
}

Vector Filling::missingShare(Index station) const {
  const NeighbourWeights &near = mWeights[station];
  const double total = near.weights.cwiseAbs().sum();
  Vector share = Vector::Zero(mObserved.rows());
  for (Index k = 0; k < near.weights.size() && total > 0; ++k) {
    const double part = std::abs(near.weights[k]) / total, *values = mObserved.col(near.stations[k]).data();
    for (Index t = 0; t < share.size(); ++t) share[t] += part * static_cast<double>(std::isnan(values[t]));
  }
  return share;
}

Vector Filling::leftByOwnRecord(const MarkovSmoother &smoother) const {
  return (smoother.variances().array() + mModel.anomalies.noise) / mModel.anomalies.sill();
}

const NeighbourWeights &Filling::fromObserved(NeighbourKriging &kriging, Index station, Index time) const {
  return kriging.from(station, kObservedNeighbours, [&](Index other) { return isSeen(time, other); });
}

}  // namespace curvekrige
