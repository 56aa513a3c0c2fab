// The kriging errors that a network leaves, which need no data.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/design/places.h"
#include "curvekrige/variogram/variogram.h"

namespace curvekrige {

class KrigingSystem;

/// What is known of the field before any station is placed.
struct FieldModel {
  std::vector<Variogram> components;  ///< Kriged apart; their variances add up
  bool estimateMean = true;           ///< False for simple kriging
  double diameter = 0;                ///< Of all places that will be asked about
};

/// One component's kriging errors, from the system in kriging/kriging.h. Two places x and y have errors of
/// the covariance C(x, y) - c_x' K^-1 c_y + r_x' (F' K^-1 F + A)^-1 r_y, where r = f - F' K^-1 c, and A is
/// the prior precision of the drift and C the field's covariance (Omre and Halvorsen 1989, Mathematical
/// Geology 21, 767-786).
///
/// The drift's coefficients have a very wide prior, so a network too small to tell
/// them has huge variances instead of none. Immutable and thread-safe.
class ErrorField {
public:
  /// The covariance of two places' errors is C - explained explained' + unbiasing unbiasing'.
  struct Factors {
    Matrix explained, unbiasing;
    Vector own;  ///< The diagonal of C
  };

  ErrorField(const FieldModel &model, Index component, Places stations, const Feedback &feedback);

  const Covariance &covariance() const { return mCovariance; }
  /// The solver's jitter, as the variance of a measurement. It is always there, since the search's updates
  /// could not add it afterwards.
  double noise() const;
  /// That, plus this component's share of each place's error, which goes by the sills.
  Vector noises(const Places &places) const;
  Factors factors(const Places &places) const;
  Vector variance(const Factors &factors) const;
  /// The places' kriging weights for the stations from `first` on, a column each.
  Matrix weights(const Factors &factors, Index first) const;
  /// Those stations' block of the inverse of the kriging matrix.
  Matrix precision(Index first) const;

private:
  Matrix termsOf(const Places &places) const;

  Covariance mCovariance;
  Places mStations;
  bool mEstimateMean;
  double mErrorShare = 0;
  std::shared_ptr<const KrigingSystem> mSystem;
};

/// The trace variance that a network leaves at any place. Immutable and thread-safe.
class NetworkVariance {
public:
  NetworkVariance(const FieldModel &model, const Places &stations, const Feedback &feedback = Feedback());
  /// kNoData where the stations cannot tell the mean or the drift.
  Vector at(const Places &places) const;

private:
  std::vector<ErrorField> mFields;
  double mCeiling;
};

/// A variance above this comes from the prior, and says that the stations cannot tell the drift.
double varianceCeiling(const FieldModel &model);

}  // namespace curvekrige
