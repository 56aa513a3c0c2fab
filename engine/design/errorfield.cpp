#include "curvekrige/design/errorfield.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kriging/kriging.h"

namespace curvekrige {
namespace {

// In sills. Wider, and rounding would show in the updates; narrower, and the prior would in the variances.
constexpr double kPriorVariance = 1e7;

}  // namespace

ErrorField::ErrorField(const FieldModel &model, Index component, Places stations, const Feedback &feedback)
    : mCovariance(model.components[component], model.diameter),
      mStations(std::move(stations)),
      mEstimateMean(model.estimateMean) {
  if (mStations.size() > 0) {
    Matrix among = mCovariance.between(mStations.points, mStations.points);
    among.diagonal().array() += noise();
    mRoot = inverseRoot(among, feedback);
    if (mRoot.size() == 0) throw SingularError();
  }
  const Matrix whitened = innerProducts(mRoot, termsOf(mStations));
  if (whitened.cols() > 0) {
    const Eigenpairs information = symmetricEigenpairs(innerProducts(whitened, whitened));
    const double prior = 1 / (kPriorVariance * mCovariance.variance());
    mDriftRoot =
        information.vectors * (information.values.array().max(0) + prior).rsqrt().matrix().asDiagonal();
  }
  mWhitened = product(whitened, mDriftRoot);
  mDriftWeights = product(mRoot, mWhitened);
}

Matrix ErrorField::termsOf(const Places &places) const {
  Matrix terms = Matrix::Ones(places.size(), places.drift.cols() + (mEstimateMean ? 1 : 0));
  if (places.drift.size() > 0) terms.rightCols(places.drift.cols()) = places.drift;
  return terms;
}

ErrorField::Factors ErrorField::factors(const Places &places) const {
  Factors result{product(mCovariance.between(places.points, mStations.points), mRoot, {.upperRight = true}),
                 product(termsOf(places), mDriftRoot)};
  multiply(result.explained, mWhitened, result.unbiasing, {.update = ProductOptions::Update::Subtract});
  return result;
}

Vector ErrorField::variance(const Factors &factors) const {
  Vector result = Vector::Constant(factors.explained.rows(), mCovariance.variance());
  for (const auto &column : factors.explained.colwise()) result -= column.cwiseAbs2();
  for (const auto &column : factors.unbiasing.colwise()) result += column.cwiseAbs2();
  return result;
}

Matrix ErrorField::weights(const Factors &factors, Index first) const {
  const Index count = mStations.size() - first;
  return outerProducts(factors.explained, mRoot.bottomRows(count)) +
         outerProducts(factors.unbiasing, mDriftWeights.bottomRows(count));
}

Matrix ErrorField::precision(Index first) const {
  const Index count = mStations.size() - first;
  return outerProducts(mRoot.bottomRows(count), mRoot.bottomRows(count)) -
         outerProducts(mDriftWeights.bottomRows(count), mDriftWeights.bottomRows(count));
}

NetworkVariance::NetworkVariance(const FieldModel &model, const Places &stations, const Feedback &feedback)
    : mCeiling(varianceCeiling(model)) {
  for (Index k = 0; k < std::ssize(model.components); ++k)
    if (model.components[k].sill() > 0) mFields.emplace_back(model, k, stations, feedback);
}

Vector NetworkVariance::at(const Places &places) const {
  Vector total = Vector::Zero(places.size());
  for (const ErrorField &field : mFields) total += field.variance(field.factors(places));
  return (total.array() < mCeiling).select(total.cwiseMax(0), kNoData);
}

double varianceCeiling(const FieldModel &model) {
  double total = 0;
  for (const Variogram &variogram : model.components)
    total += Covariance(variogram, model.diameter).variance();
  return std::sqrt(kPriorVariance) * total;
}

}  // namespace curvekrige
