// Draws the waves whose sum has a given variogram.
//
// Each of J waves takes a shell b (see density.h) with chance p_b, a direction uniform on the sphere, and
//
//   amplitude² = variance_b / (J p_b).
//
// This is spectral turning bands with importance sampling (Emery, Arroyo and Porcu 2016, Stoch. Environ. Res.
// Risk Assess. 30). p_b is the shell's share of the semivariance, averaged over a ladder of distances.
#pragma once

#include <cstdint>

#include "curvekrige/simulation/density.h"

namespace curvekrige {

/// The sum over j of amplitude_j (a_j cos + b_j sin)(2 pi frequency_j . x), with a and b standard normal, is
/// a Gaussian field with the semivariance: the sum of amplitude_j² (1 - cos(2 pi frequency_j . h)).
struct Waves {
  Points frequencies;
  Vector amplitudes;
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
  std::vector<Band> mBands;
};

}  // namespace curvekrige
