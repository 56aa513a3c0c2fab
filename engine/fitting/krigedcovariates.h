// The covariates of held-out stations, as a place without a station has them.
#pragma once

#include <functional>
#include <optional>

#include "curvekrige/model/model.h"

namespace curvekrige {

struct KrigedCovariateOptions {
  /// By station: those with one label lose their covariates together. Empty: as a map's cells lack them.
  Indices groups;
  /// Whether the covariate of this model is known where the model will be used. Unset: none is.
  std::function<bool(const Model &)> staysMeasured;
};

/// The model's covariates at its stations. Where one that is kriged elsewhere was measured at a station, it
/// becomes what the other stations say of it, with that error. Nothing if no covariate is kriged.
std::optional<Covariates> krigedCovariates(const Model &model, const KrigedCovariateOptions &options,
                                           const Feedback &feedback);

}  // namespace curvekrige
