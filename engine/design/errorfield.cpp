#include "curvekrige/design/errorfield.h"

#include <numeric>

#include "curvekrige/core/require.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/solver/system.h"

namespace curvekrige {
namespace {

// In sills. Wider, and rounding would show in the updates; narrower, and the prior would in the variances.
constexpr double kPriorVariance = 1e7;
// Likewise for a faulty station, whose updates must stay clear of both.
constexpr double kLargestError = 1e4;

}  // namespace

ErrorField::ErrorField(const FieldModel &model, Index component, Places stations, const Feedback &feedback)
    : mCovariance(model.components[component], model.diameter),
      mStations(std::move(stations)),
      mEstimateMean(model.estimateMean) {
  Matrix among =
      mCovariance.between(mStations.points, mStations.covariates, mStations.points, mStations.covariates);
  for (const Variogram &variogram : model.components) mErrorShare += variogram.sill();
  mErrorShare = mErrorShare > 0 ? model.components[component].sill() / mErrorShare : 1;
  among.diagonal() += noises(mStations);
  mSystem = std::make_shared<KrigingSystem>(
      std::move(among), termsOf(mStations),
      KrigingSystem::Options{.driftPrecision = 1 / (kPriorVariance * mCovariance.variance())}, feedback);
}

double ErrorField::noise() const { return kJitters[2] * mCovariance.variance(); }

Vector ErrorField::noises(const Places &places) const {
  requireCountOrNone(places.errors.size(), places.size(), "The errors need an entry per place");
  if (places.errors.size() == 0) return Vector::Constant(places.size(), noise());
  return noise() + (mErrorShare * places.errors).array().min(kLargestError * mCovariance.variance());
}

Matrix ErrorField::termsOf(const Places &places) const {
  Matrix terms = Matrix::Ones(places.size(), places.drift.cols() + (mEstimateMean ? 1 : 0));
  if (places.drift.size() > 0) terms.rightCols(places.drift.cols()) = places.drift;
  return terms;
}

ErrorField::Factors ErrorField::factors(const Places &places) const {
  KrigingSystem::Factors result;
  mSystem->factorise(
      mCovariance.between(places.points, places.covariates, mStations.points, mStations.covariates),
      termsOf(places), result);
  return {std::move(result.explained), std::move(result.unbiasing),
          mCovariance.variances(sideBySide(Matrix(places.size(), 0), places.covariates))};
}

Vector ErrorField::variance(const Factors &factors) const {
  const Vector change = KrigingSystem::variances(0, factors.explained, factors.unbiasing);
  return factors.own.size() > 0 ? Vector(factors.own + change)
                                : Vector(mCovariance.variance() + change.array());
}

Matrix ErrorField::weights(const Factors &factors, Index first) const {
  return mSystem->weights(factors.explained, factors.unbiasing, first);
}

Matrix ErrorField::precision(Index first) const {
  Indices rows(mStations.size() - first);
  std::iota(rows.begin(), rows.end(), first);
  return mSystem->precision(rows);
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
