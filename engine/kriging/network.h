// The stations that kriging draws on, and the targets as located among them.
#pragma once

#include <memory>

#include "curvekrige/space/neighbours.h"

namespace curvekrige {

/// A label for every station of every set. Stations with one label are held out together; -1 never is.
using Folds = std::vector<Indices>;

/// Locations to predict at.
struct Targets {
  /// Targets that have the same neighbours, and so share one factorisation.
  struct Group {
    Indices neighbours;  ///< Of one set after another, increasing within each
    Indices counts;      ///< Per set
    Indices members;
  };

  Points points;
  Matrix drift;
  std::vector<Group> groups;  ///< In a local network; a target with no station in reach is in none
  Indices heldOut;            ///< In cross-validation, the station that each target is
  const Folds *folds = nullptr;
  bool isSurface = false;  ///< A target on a station is predicted like one just beside it
  Matrix covariates;       ///< Like the network's

  /// A target's part in one group, where the network blends.
  struct Blend {
    Index group = 0, member = 0;
    double share = 1;
  };
  std::vector<Blend> blends;  ///< One target's after another. Empty if each is in one group at most
  Indices blendEnds;          ///< By target
  bool isPatch = false;       ///< Not read. It stays for the programs that set it
};

/// Immutable and thread-safe.
class Network {
public:
  struct Options {
    std::vector<Points> sets;  ///< The predicted variable's stations, then each covariable's
    Matrix drift;              ///< At the first set: a column per term besides the constant
    bool estimateMean = true;  ///< False for simple kriging of centred data
    Index neighbours = 0;      ///< Per set; 0 for all
    double radius = kInfinity;
    Matrix covariates;  ///< At the first set, a column each, for variograms that read them
    /// A target blends the neighbourhoods of anchors around it (space/anchors.h), so that maps are
    /// continuous. Held-out stations keep their own. Not with a radius.
    bool blends = false;
  };

  explicit Network(Options options);

  const Options &options() const { return mOptions; }
  const Points &stations(Index set = 0) const { return mOptions.sets[set]; }
  double diameter() const { return mDiameter; }
  bool isLocal() const { return !mIndices.empty(); }

  Targets locate(Points points, Matrix drift = {}, Matrix covariates = {}) const;
  /// Stations of the first set, each to be predicted without its fold. `folds` must outlive the result.
  Targets holdOut(const Indices &stations, const Folds &folds) const;

private:
  void group(Targets &targets) const;
  void blend(Targets &targets) const;

  Options mOptions;
  double mDiameter = 0;
  std::vector<std::unique_ptr<NeighbourIndex>> mIndices;
};

}  // namespace curvekrige
