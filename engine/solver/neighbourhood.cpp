#include "curvekrige/solver/neighbourhood.h"

#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

void reserve(Vector &storage, Index size) {
  if (storage.size() < size) storage = Vector::Zero(2 * size);
}

}  // namespace

NeighbourhoodSystem::Blocks NeighbourhoodSystem::start(Index stations, Index terms, Index targets) {
  mStations = stations;
  mTerms = terms;
  mTargets = targets;
  reserve(mPanel, panel().size());
  reserve(mDrift, stations * terms);
  reserve(mTargetDrift, targets * terms);
  reserve(mWhitened, stations);
  reserve(mWeights, paddedRows(stations));
  auto all = panel(), atTargets = targetDrift();
  std::fill_n(all.data(), all.size(), 0.0);
  atTargets.setZero();
  return {all.topRows(stations), all.middleRows(stations, terms), all.middleRows(stations + terms, targets),
          atTargets};
}

bool NeighbourhoodSystem::tryToFactorise(double jitter) {
  auto all = panel();
  if (jitter > 0) all.diagonal() *= 1 + jitter;
  if (!curvekrige::factorise(all)) return false;
  auto atStations = drift(), atTargets = targetDrift();
  atStations = all.middleRows(mStations, mTerms).transpose();
  orthonormalise(atStations, atTargets);
  return true;
}

double NeighbourhoodSystem::solve(Index target, double targetVariance) {
  auto whitened = mWhitened.head(mStations);
  whitened = panel().row(mStations + mTerms + target);
  double variance = targetVariance - whitened.squaredNorm();
  for (Index j = 0; j < mTerms; ++j) {
    const double unbiasing = targetDrift()(target, j) - drift().col(j).dot(whitened);
    whitened += unbiasing * drift().col(j);
    variance += unbiasing * unbiasing;
  }
  backSubstitute(panel(), whitened.data(), mWeights.data());
  return variance;
}

}  // namespace curvekrige
