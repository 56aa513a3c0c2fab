// Functional principal components.
//
// Let X (n × K) hold the centred curves in the orthonormal coordinates of basis.h. The harmonics are the
// leading eigenvectors V of X'X / (n - 1), and the scores are X V (Ramsay and Silverman 2005, Functional Data
// Analysis, chapter 8).
#pragma once

#include <optional>

#include "curvekrige/core/budget.h"
#include "curvekrige/curves/basis.h"

namespace curvekrige {

struct ComponentOptions {
  std::optional<Index> count;  ///< Unset: the fewest that explain `share`, up to `most`
  double share = 0.95;
  Index most = 50;
};

/// curves = mean + scores * harmonics + what is left out
struct Components {
  Curves mean;         ///< One row
  Curves harmonics;    ///< A row per component; orthonormal, with the largest excursion upward
  Matrix scores;       ///< Stations by components
  Vector eigenvalues;  ///< The scores' sample variances
  double totalVariance = 0;

  Index size() const { return eigenvalues.size(); }
  Vector shares() const { return eigenvalues / totalVariance; }
  /// The coefficients of what the components leave of the centred curves.
  Matrix remainder(const Curves &curves) const;
};

/// Gives fewer components than asked for where the curves vary in fewer directions; none if all are equal.
Components principalComponents(const Curves &curves, const ComponentOptions &options = {},
                               const Budget &budget = usualBudget());

}  // namespace curvekrige
