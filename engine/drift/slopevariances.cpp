#include "curvekrige/drift/slopevariances.h"

#include <map>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

constexpr double kPriceOfVariance = 2, kPriceOfDerived = 4, kPriceAmongDerived = 0.5, kTailDegrees = 4;
// Round choices.
constexpr int kMostSteps = 60, kMostUnpaidSteps = 4;
constexpr double kSettled = 0.002;      // a step's gain in deviance
constexpr double kLargestRatio = 1e10;  // of a slope's prior variance to its squared standard error

constexpr Index kLeftOut = -1;

std::map<Index, Indices> membersOfGroups(const Indices &groups) {
  std::map<Index, Indices> members;
  for (Index k = 0; k < std::ssize(groups); ++k)
    if (groups[k] != kLeftOut) members[groups[k]].push_back(k);
  return members;
}

class SlopeLikelihood {
public:
  struct State {
    Indices groups;
    Vector variances, degrees, squares;  // v, g and q
    double deviance = kInfinity;
  };

  // Only the part of the slices that lies among the features matters, and the size of the rest.
  SlopeLikelihood(Matrix features, const Matrix &slices, double degrees, const Feedback &feedback)
      : mFeatures(std::move(features)),
        mSlices(slices.colwise().normalized()),
        mRest(Vector::Zero(slices.cols())),
        mSizes(mFeatures.colwise().squaredNorm()),
        mDegrees(degrees),
        mReplicates(std::pow(mSlices.cols(), 2) / innerProducts(mSlices, mSlices).squaredNorm()),
        mFeedback(feedback) {
    if (mFeatures.rows() > mFeatures.cols()) {
      Matrix axes = mFeatures, none(0, axes.cols());
      orthonormalise(axes, none);
      mFeatures = innerProducts(axes, mFeatures);
      const Matrix within = innerProducts(axes, mSlices);
      mRest = (mSlices - product(axes, within)).colwise().squaredNorm();
      mSlices = within;
    }
  }

  // Each group starts by explaining as much as the noise does.
  State fit(const Indices &groups) const {
    Vector variances = Vector::Zero(mSizes.size());
    for (const auto &[group, members] : membersOfGroups(groups))
      variances(members).setConstant(mDegrees / mSizes(members).sum());
    return refit(groups, variances);
  }

  State refit(const Indices &groups, Vector variances) const {
    for (Index k = 0; k < variances.size(); ++k)
      if (groups[k] == kLeftOut) variances[k] = 0;
    State state = at(groups, variances);
    for (int step = 0; step < kMostSteps; ++step) {
      for (const auto &[group, members] : membersOfGroups(groups))
        variances(members).setConstant(state.squares(members).sum() /
                                       (state.degrees(members).sum() + 1e-300));
      State next = at(groups, variances);
      const double gain = state.deviance - next.deviance;
      if (gain > 0) state = std::move(next);
      if (!(gain > kSettled)) break;
    }
    return state;
  }

  double gain(const State &simpler, const State &freer) const {
    return mReplicates * (simpler.deviance - freer.deviance);
  }

  State withHeavyTails(State state) const {
    Vector weights = Vector::Ones(mSizes.size()), variances = state.variances;
    for (int step = 0; step < kMostSteps / 3; ++step) {
      for (const auto &[group, members] : membersOfGroups(state.groups)) {
        const Eigen::ArrayXd squares = state.squares(members), degrees = state.degrees(members);
        const double shared = (squares / weights(members).array()).sum() / (degrees.sum() + 1e-300) + 1e-300;
        weights(members) =
            (kTailDegrees + mReplicates * squares / shared) / (kTailDegrees + mReplicates * degrees);
        variances(members) = shared * weights(members);
      }
      state = at(state.groups, variances);
    }
    return state;
  }

private:
  State at(const Indices &groups, const Vector &variances) const {
    mFeedback.throwIfCancelled();
    State state{groups, variances.array().min(kLargestRatio / mSizes.array())};
    const Eigen::ArrayXd prior = state.variances;
    Matrix total = outerProducts(mFeatures * state.variances.asDiagonal(), mFeatures);
    total.diagonal().array() += 1;
    const Matrix root = inverseRoot(total);
    if (root.size() == 0) return {groups, 0 * prior, 0 * prior, 0 * prior};
    const Matrix features = innerProducts(root, mFeatures), slices = innerProducts(root, mSlices);
    const Eigen::ArrayXd noise = (mRest + slices.colwise().squaredNorm().transpose()) / mDegrees;
    state.degrees = prior * features.colwise().squaredNorm().transpose().array();
    state.squares =
        prior.square() *
        product(innerProducts(features, slices).cwiseAbs2(), Vector(noise.inverse() / noise.size())).array();
    state.deviance = mDegrees * noise.log().mean() - 2 * root.diagonal().array().abs().log().sum();
    return state;
  }

  Matrix mFeatures, mSlices;
  Vector mRest, mSizes;
  double mDegrees, mReplicates;
  const Feedback &mFeedback;
};

using SlopeState = SlopeLikelihood::State;

// The covariate whose slope is the largest for its group is tried first. A few that are large hide each
// other, so the search goes on for some steps that do not pay.
SlopeState withStandOutsApart(const SlopeLikelihood &likelihood, SlopeState best) {
  for (const auto &[group, all] : membersOfGroups(best.groups)) {
    SlopeState state = best;
    double price = 0;
    Indices members = all;
    for (int unpaid = 0; members.size() > 1 && unpaid < kMostUnpaidSteps; ++unpaid) {
      const Index largest = std::ranges::max(
          members, {}, [&](Index k) { return state.squares[k] / (state.degrees[k] + 1e-300); });
      Indices groups = state.groups;
      groups[largest] = std::ranges::max(groups) + 1;
      state = likelihood.fit(groups);
      price += kPriceOfVariance + 2 * std::log(members.size());
      std::erase(members, largest);
      if (likelihood.gain(best, state) > price) std::tie(best, price, unpaid) = std::tuple(state, 0.0, -1);
    }
  }
  return best;
}

// Leaves out the group that gains the least beyond its price, until each gains more than that.
SlopeState withoutIdleGroups(const SlopeLikelihood &likelihood, SlopeState state, const Indices &derived) {
  for (;;) {
    SlopeState best;
    double leastSurplus = 0;
    for (const auto &[group, members] : membersOfGroups(state.groups)) {
      Indices groups = state.groups;
      std::ranges::replace(groups, group, kLeftOut);
      SlopeState without = likelihood.refit(groups, state.variances);
      const double price =
          std::ranges::binary_search(derived, members[0]) ? kPriceAmongDerived : kPriceOfVariance;
      if (const double surplus = likelihood.gain(without, state) - price; surplus < leastSurplus)
        std::tie(best, leastSurplus) = std::pair(std::move(without), surplus);
    }
    if (best.groups.empty()) return state;
    state = std::move(best);
  }
}

SlopeState withoutIdleDerived(const SlopeLikelihood &likelihood, const SlopeState &state,
                              const Indices &derived) {
  Indices groups = state.groups;
  for (const Index k : derived) groups[k] = kLeftOut;
  if (groups == state.groups) return state;
  const SlopeState without = likelihood.refit(groups, state.variances);
  return likelihood.gain(without, state) > kPriceOfDerived ? state : without;
}

}  // namespace

SlopeVariances fitSlopeVariances(const Matrix &features, const Matrix &slices, double degrees, Indices groups,
                                 const Feedback &feedback) {
  const Vector sizes = slices.colwise().norm(), spreads = features.colwise().norm();
  Indices varying = allIndices(slices.cols());
  std::erase_if(varying, [&](Index t) { return !(sizes[t] > 1e-9 * sizes.maxCoeff()); });
  if (varying.empty() || groups.empty() || degrees < 1)
    return {Vector::Zero(features.cols()), Vector::Zero(features.cols())};
  for (Index k = 0; k < spreads.size(); ++k)
    if (!(spreads[k] > 1e-9 * spreads.maxCoeff())) groups[k] = kLeftOut;
  const SlopeLikelihood likelihood(features, selectColumns(slices, varying), degrees, feedback);
  Indices derived = allIndices(features.cols());
  std::erase_if(derived, [&](Index k) { return groups[k] <= 0; });
  SlopeState state = withStandOutsApart(likelihood, likelihood.fit(groups));
  state = withoutIdleGroups(likelihood, withoutIdleDerived(likelihood, state, derived), derived);
  state = likelihood.withHeavyTails(state);
  return {state.variances, state.degrees};
}

}  // namespace curvekrige
