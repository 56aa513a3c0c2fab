// What many realisations say together.
#pragma once

#include <optional>

#include "curvekrige/core/types.h"

namespace curvekrige {

struct EnsembleOptions {
  std::vector<double> probabilities;  ///< Of the quantiles
  std::optional<double> threshold;
  Index allowed = 0;  ///< The number of slices that may lie above the threshold
};

/// Each is places by slices unless it says otherwise, and kNoData where the realisations are.
struct Ensemble {
  Matrix mean;
  Matrix deviation;   ///< kNoData for a single realisation
  Matrix quantiles;   ///< The slices of one probability after those of another; R's default rule
  Matrix exceedance;  ///< The share of realisations above the threshold; empty without one
  Vector breach;      ///< By place: the share that are above it in more slices than allowed, of those it has
};

/// `values` is laid out as Simulator::simulate() gives it.
Ensemble summariseEnsemble(const Matrix &values, Index slices, const EnsembleOptions &options);

}  // namespace curvekrige
