// Simulated networks whose truth is known, on which the automatic choices are tried.
//
// At a place x and a time t, a value is g(m(t) + b c(x) + S(x, t) + N(x, t)). S is a Gaussian field with a
// random variogram, N is noise that only stations side by side may share, and c is a covariate. Along the
// curve, S and N keep a part of their value for ever and the rest for a few slices. The kind of values sets
// g.
//
// The rival is kriging with the true model. It is told g, the covariances in space and time, which extra data
// are useful, and the Gaussian values behind dry days and bounds. It estimates only m and b.
#pragma once

#include <array>

#include "curvekrige/fitting/options.h"

namespace curvekrige::ground {

enum class Values { Normal, Lognormal, Rain, Bounded, HeavyTailed, Noise };
enum class Layout { Even, Clustered, Paired, Line, Holes };
enum class Extra { None, Covariate, NoiseCovariates, Covariable, NoiseCovariable };

inline constexpr std::array kValuesNames{"normal", "lognormal", "rain", "bounded", "heavy-tailed", "noise"};
inline constexpr std::array kLayoutNames{"even", "clustered", "paired", "line", "holes"};
inline constexpr std::array kExtraNames{"none", "covariate", "noise covariates", "covariable",
                                        "noise covariable"};

struct Recipe {
  Values values = Values::Normal;
  Layout layout = Layout::Even;
  Extra extra = Extra::None;
  Index stations = 30;
  bool hasGaps = false;
  std::uint64_t seed = 1;
};

/// Each kind of values with each layout at 8 sizes. The gaps and the extra data take turns among those.
std::vector<Recipe> allRecipes(std::uint64_t seed);

inline constexpr Index kPlaces = 150, kAreas = 6, kNodesAnArea = 16;

/// The targets are kPlaces places inside the network's convex hull, and then the nodes of each area.
struct SimulatedNetwork {
  Observations observations;
  Matrix targets;
  Covariates covariates;  ///< At the targets
  /// Targets by times: a new observation at a place, and the mean of such at a node.
  Matrix truth;
  std::vector<Matrix> draws;  ///< Of the truth, given the stations, under the true model
};

SimulatedNetwork simulateNetwork(const Recipe &recipe);

}  // namespace curvekrige::ground
