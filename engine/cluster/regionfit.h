// Fits regions and their variograms to the local evidence, from a first guess of the labels.
#pragma once

#include "curvekrige/cluster/evidence.h"
#include "curvekrige/cluster/methods.h"

namespace curvekrige {

/// A region has a variogram shape and a scale for each band. A station's kriging errors follow Student's
/// distribution, so that its own variance may stray from the region's. A border may be a break in the field,
/// so a station is kriged from all its neighbours or, with equal prior odds, from those in the region alone.
/// Labels have a Potts prior. Mean-field updates of the labels alternate with EM steps for the variograms.
class RegionFit {
public:
  /// A label of -1 is left for the fit to find. `evidence` and `links` must outlive this.
  RegionFit(const LocalEvidence &evidence, const Adjacency &links, Indices labels, Index count);

  /// The criterion is the negative log pseudo-likelihood with the prior. Firmness is the posterior
  /// probability of a station's region less that of the next. The criterion is infinite if a region has too
  /// few stations.
  Partition converge(const Feedback &feedback);
  Index shape(Index region, Index band) const { return mModels[region][band].shape; }

private:
  using Residuals = std::array<LocalEvidence::Residual, LocalEvidence::kMostBands>;
  struct Model {
    Index shape = -1;
    double scale = 1, logScale = 0;
  };
  /// A station kriged from one region's stations alone.
  struct Inside {
    LocalEvidence::Subset subset = 0;
    int version = -1;
    Residuals residuals;
  };

  double cost(Index station, Index region, const Residuals &residuals) const;
  Residuals whole(Index station, Index region) const;
  /// Of either way of kriging. `isBreak` tells whether the region's own stations did better.
  double cost(Index station, Index region, bool &isBreak);
  Index updateLabels(const Feedback &feedback);
  void updateShapes();
  void updateScales();

  const LocalEvidence &mEvidence;
  const Adjacency &mLinks;
  Partition mState;
  std::vector<std::array<Model, LocalEvidence::kMostBands>> mModels;
  std::array<double, LocalEvidence::kMostBands> mTails{};  // half of Student's degrees of freedom
  std::vector<int> mVersions;                              // of each region's shapes
  std::vector<Inside> mInside;                             // by station, then region
  std::vector<bool> mIsBreak;
  Matrix mBeliefs;  // regions by stations
  double mConstant = 0;
};

}  // namespace curvekrige
