// The stations, candidates and targets of a design, and their drift.
#pragma once

#include "curvekrige/design/design.h"
#include "processing/design/stations.h"
#include "processing/output/grid/grid.h"

namespace curvekrige {

/// All places are in the stations' CRS.
class DesignDomain {
public:
  /// Reads the layers, and leaves the problem's variograms to the caller.
  DesignDomain(const DesignOptions &options, Feedback &feedback);

  ExistingNetwork network;
  Sites candidates, targets;  ///< The problem's
  std::optional<Grid> grid;   ///< Also set where candidates or targets come from the area
  DesignProblem problem;

  const Crs &crs() const { return network.sites.crs; }
  /// Takes the stations' other fixed covariates out of the drift. A variogram may still read them.
  void keepInDrift(const Indices &covariates);
  /// Cells as the engine takes them; a drift of kNoData where a covariate has none. Thread-safe.
  Places placesAt(const Matrix &xy, const Feedback &feedback) const;

private:
  Matrix inputsOf(const Matrix &xy, const Covariates &covariates) const;
  /// Takes the sites that lack a covariate out, and returns the inputs of the others.
  Matrix inputsAt(Sites &sites, const QString &noun, Feedback &feedback) const;

  Space mSpace;
  std::optional<DriftSampler> mSampler;
  std::vector<Term> mTerms;
};

}  // namespace curvekrige
