// Draws the waves whose sum has a given variogram.
//
// Each of J waves takes a shell b (see density.h) with chance p_b, a direction uniform on the sphere, and
//
//   amplitude² = variance_b / (J p_b).
//
// This is spectral turning bands with importance sampling (Emery, Arroyo and Porcu 2016, Stoch. Environ. Res.
// Risk Assess. 30). p_b is the shell's share of the semivariance, averaged over a ladder of distances.
//
// Where covariates are in the distance, the spectrum in all dimensions is Student's t with 2 kappa degrees of
// freedom, or for Gaussian a normal one. Given a wavenumber k in space, the covariates' wavenumbers times
// their c are then standard normal, times sqrt((1 + (k scale)²) / chi²(2 kappa + 3)), or times sqrt(2).
#pragma once

#include <cstdint>

#include "curvekrige/simulation/density.h"

namespace curvekrige {

/// The sum over j of amplitude_j (a_j cos + b_j sin)(2 pi frequency_j . x), with a and b standard normal, is
/// a Gaussian field with the semivariance: the sum of amplitude_j² (1 - cos(2 pi frequency_j . h)).
struct Waves {
  Points frequencies;
  Vector amplitudes;
  Matrix covariateFrequencies;       ///< A column per covariate that the variogram needs
  std::vector<VaryingSlope> slopes;  ///< By which each wave is multiplied; empty if none is
};

/// That semivariance is the model's on average over draws, and near it in each. Wavenumbers are stratified,
/// and the short waves, which carry little variance but make the errors between stations, get more than their
/// share of the draws with smaller amplitudes.
class Spectrum {
public:
  /// Leaves the nugget out. `reach` is the longest distance that matters; it may be infinite for a bounded
  /// model.
  Spectrum(const Variogram &variogram, double reach);

  /// No waves for a pure nugget.
  Waves draw(Index count, std::uint64_t seed) const;

private:
  struct Band {
    Shell shell;
    Index structure;
    double chance;
  };

  std::vector<Structure> mStructures;
  std::vector<bool> mIsOfCovariatesAlone;  // its infinite scale was replaced
  Index mCovariates;
  std::vector<Band> mBands;
};

}  // namespace curvekrige
