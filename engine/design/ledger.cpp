#include "curvekrige/design/ledger.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kernels/rankone.h"

namespace curvekrige {
namespace {

using enum ProductOptions::Update;

void addOuterProduct(Matrix &matrix, const Vector &left, const Vector &right) {
  for (Index j = 0; j < right.size(); ++j)
    if (right[j] != 0) matrix.col(j) += right[j] * left;
}

}  // namespace

Ledger::Ledger(const ErrorField &field, Index fixed, Index open, Index slotCount, const Places &sites,
               const Places &targets, const Vector &weights, Feedback &feedback)
    : mCovariance(field.covariance()),
      mNoises(field.noises(sites)),
      mSites(sites.points),
      mCovariates(sideBySide(Matrix(sites.size(), 0), sites.covariates)),
      mErrors(targets.size(), sites.size()),
      mTargetWeights(Matrix::Zero(targets.size(), slotCount)),
      mSiteWeights(Matrix::Zero(sites.size(), slotCount)),
      mPrecision(Matrix::Zero(slotCount, slotCount)) {
  std::array<ErrorField::Factors, 2> both;
  parallelFor(2, feedback, [&](Index k) {
    both[k] = field.factors(k == 0 ? targets : sites);
    (k == 0 ? mVariances : mOwn) = field.variance(both[k]);
    (k == 0 ? mTargetWeights : mSiteWeights).leftCols(open) = field.weights(both[k], fixed);
  });
  mPrecision.topLeftCorner(open, open) = field.precision(fixed);
  mFactors = sideBySide(both[1].explained, both[1].unbiasing);
  mSigns.assign(both[1].explained.cols(), -1);
  mSigns.resize(mFactors.cols(), 1);
  const Matrix signedFactors = sideBySide(-both[0].explained, both[0].unbiasing);
  parallelChunks(sites.size(), sitesPerTask(), feedback, [&](Index first, Index count) {
    auto errors = mErrors.middleCols(first, count);
    mCovariance.between(targets.points, targets.covariates, mSites.middleRows(first, count),
                        mCovariates.middleRows(first, count), errors);
    multiply(signedFactors, Matrix(mFactors.middleRows(first, count).transpose()), errors, {.update = Add});
  });
  reweight(weights, feedback);
}

void Ledger::reweight(const Vector &weights, Feedback &feedback) {
  mWeights = weights;
  mSquares.resize(mErrors.cols());
  mCross.resize(mErrors.cols(), mPrecision.cols());
  const Matrix weighted = (mWeights.asDiagonal() * mTargetWeights).transpose();
  parallelChunks(mErrors.cols(), sitesPerTask(), feedback, [&](Index first, Index count) {
    mCross.middleRows(first, count) = product(weighted, mErrors.middleCols(first, count)).transpose();
    for (Index c = first; c < first + count; ++c) mSquares[c] = mErrors.col(c).cwiseAbs2().dot(mWeights);
  });
}

void Ledger::open(Index site, Index slot, Feedback &feedback) {
  const auto used = std::ssize(mSigns);
  Vector among = mCovariance.between(mSites, mCovariates, mSites.row(site), mCovariates.middleRows(site, 1));
  for (Index j = 0; j < used; ++j) among += mSigns[j] * mFactors(site, j) * mFactors.col(j);
  const double own = std::max(mOwn[site], 0.0) + mNoises[site];
  Vector contrast = -mSiteWeights.row(site);
  contrast[slot] = 1;
  addOuterProduct(mPrecision, contrast / own, contrast);
  update(mErrors.col(site), among, -own, contrast / own, feedback);
}

void Ledger::close(Index slot, Feedback &feedback) {
  const Vector column = mPrecision.col(slot), steps = -column / column[slot];
  addOuterProduct(mPrecision, column, steps);
  mPrecision.row(slot).setZero();
  update(mTargetWeights.col(slot), mSiteWeights.col(slot), column[slot], steps, feedback);
  mCross.col(slot).setZero();
}

void Ledger::update(const Vector &u, const Vector &v, double divisor, const Vector &steps,
                    Feedback &feedback) {
  const Vector weighted = u.cwiseProduct(mWeights), scaled = v / divisor;
  Vector sums(v.size());
  parallelChunks(v.size(), sitesPerTask(), feedback, [&](Index first, Index count) {
    addRankOne(mErrors.middleCols(first, count), u, scaled.data() + first, mWeights, &sums[first],
               &mSquares[first]);
  });
  addOuterProduct(mCross, scaled, innerProducts(weighted, mTargetWeights).transpose());
  addOuterProduct(mCross, sums, steps);
  addOuterProduct(mTargetWeights, u, steps);
  addOuterProduct(mSiteWeights, v, steps);
  mVariances += u.cwiseAbs2() / divisor;
  mOwn += v.cwiseProduct(scaled);
  if (std::ssize(mSigns) == mFactors.cols())
    mFactors.conservativeResize(Eigen::NoChange, mFactors.cols() + 64);
  mFactors.col(std::ssize(mSigns)) = v;
  mSigns.push_back(1 / divisor);
}

Vector Ledger::variancesWithout(Index slot) const {
  if (slot < 0) return mVariances;
  return mVariances + mTargetWeights.col(slot).cwiseAbs2() / mPrecision(slot, slot);
}

double Ledger::loss(Index slot) const {
  return slot < 0 ? 0 : mTargetWeights.col(slot).cwiseAbs2().dot(mWeights) / mPrecision(slot, slot);
}

Vector Ledger::gains(Index slot) const {
  if (slot < 0) return mSquares.array() / (mOwn.array().max(0) + mNoises.array());
  const auto weight = mSiteWeights.col(slot).array();
  const double inverse = 1 / mPrecision(slot, slot), lost = loss(slot);
  return (mSquares.array() + inverse * weight * (2 * mCross.col(slot).array() + lost * weight)) /
         ((mOwn.array() + inverse * weight.square()).max(0) + mNoises.array());
}

}  // namespace curvekrige
