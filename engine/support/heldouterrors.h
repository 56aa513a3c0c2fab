// What cross-validation says of the errors, from which those of periods, areas and indices are calibrated.
#pragma once

#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/laws/latentcurves.h"

namespace curvekrige {

struct HeldOutRequest {
  bool inGroups = false;  ///< Five at a time, as for an area. Else as a map's cells lack them
  bool withLatent = false;
  Indices stations;  ///< Empty for all
};

/// Stations by slices, with kNoData where nothing was observed.
struct HeldOutErrors {
  Matrix errors, deviations;  ///< The predicted mean less the observed, and its standard error
  Matrix observed;
  Indices groups;  ///< Each station's fold
  LatentCurves latent;

  /// Empty where the stations are too few. A held-out station lacks its kriged covariates too.
  static HeldOutErrors of(const std::shared_ptr<const Model> &model, const Matrix &observed,
                          const Vector &slices, const HeldOutRequest &request, Feedback &feedback);

  static constexpr Index kFewestStations = 5;
};

}  // namespace curvekrige
