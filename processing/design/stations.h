// The network as it stands, and the spatial model that a design rests on.
#pragma once

#include "curvekrige/fitting/options.h"
#include "processing/prediction/drift.h"
#include "processing/run.h"

namespace curvekrige {

struct StandingNetwork {
  Sites sites;  ///< None without INPUT
  std::vector<DriftSource> drift;
  Observations observations;  ///< Their curves are read only where no VARIOGRAM is given
};

StandingNetwork readStandingNetwork(Run &run);

/// The stations that KEEP and KEEP_FIELD name.
Indices readKept(const Run &run, const Sites &stations);

/// The variograms that are kriged apart under METHOD, given or fitted. Sets the result VARIOGRAM.
std::vector<Variogram> readComponents(Run &run, const Observations &observations, Feedback &progress);

}  // namespace curvekrige
