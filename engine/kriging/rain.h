// Rain: amounts that are never negative and often exactly zero.
//
// Let r be the square root of an amount over the mean wet one. At a place and time, r is a normal variable Y
// of mean m and deviation s, and counts as zero below c, half a gauge's step. So
//
//   P(wet) = P(Y > c),   amount = unit × Y² where Y > c.
//
// m and log s are linear in features of the kriged amount and of the gauges around
// (prediction/rainfeatures.h), fitted to held-out gauges by maximum likelihood. That is a censored regression
// on a power scale, as in the post-processing of rain forecasts (Messner, Mayr, Wilks and Zeileis 2014,
// Monthly Weather Review 142, 3003-3014).
//
// The mean that is mapped averages this distribution's with the kriged amount, fades to zero where rain is
// unlikely, and is scaled so that held-out totals are kept.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// Plain data, which a saved model stores.
struct RainModel {
  Matrix amounts;  ///< Stations by times; kNoData at gaps and faults
  double unit = 1, cutoff = 0;
  double spacing = 1;  ///< The length by which the gauges are weighted
  Vector reliability;  ///< By station, 0 to 1: its weight, for its measurement error
  Indices series;      ///< The covariates that vary in time and are amounts themselves, such as radar
  Vector seriesUnits;  ///< Their mean wet values
  Vector centre;       ///< The coefficients of m
  Vector deviation, low, high;  ///< Those of log s, and the ranges within which its features are held
  double totalFactor = 1;
  double usualCentre = 0, usualDeviation = 1;  ///< m and s of a slice about which the gauges say nothing
  /// Of a place's errors in Y: the share of their variance that stays all the time, and the correlation of
  /// the rest from one time to the next.
  double lasting = 0, persistence = 0;

  bool isEmpty() const { return amounts.size() == 0; }
  /// The lengths of `centre` and of `deviation`. Each of the `series` adds two features to the first.
  Index centreFeatures() const { return kPlainCentreFeatures + 2 * std::ssize(series); }
  static constexpr Index kPlainCentreFeatures = 11, kDeviationFeatures = 8;
};

}  // namespace curvekrige
