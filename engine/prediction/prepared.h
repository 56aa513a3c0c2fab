// A Predictor's copies of the record, at its slices and laid out for kriging at any places.
#pragma once

#include "curvekrige/core/lazy.h"
#include "curvekrige/prediction/localfeatures.h"
#include "curvekrige/prediction/rainfeatures.h"

namespace curvekrige {

/// Of one block.
struct Predictor::Part {
  std::shared_ptr<const Kriging> kriging;
  Kriging::Data data;
  Index first = 0, count = 0;  ///< The slices in which it has weight
  Matrix loadings;             ///< Kriged columns by those slices; empty if the data are the slices
  Matrix profile;
  double traceWeight = 0;
  bool isMerged = false;  ///< Its data are its share of the identity, so it gives weights for `merged`
};

struct Predictor::Prepared {
  /// `slices` lie among the model's times. With `merges`, averaged systems add up their weights first.
  Prepared(const Model &model, const Vector &slices,
           const std::vector<std::shared_ptr<const Kriging>> &krigings, bool merges);

  std::vector<Part> parts;
  Eigen::RowVectorXd offset;
  Matrix merged;  ///< The slices that several averaged systems krige alike
  /// The regressors of the surface and of the varying drift, for the first block to krige.
  Kriging::Data surface;
  std::vector<Kriging::Data> varying;
};

struct Predictor::Caches {
  Lazy<Prepared> prepared;
  Lazy<std::unique_ptr<LocalFeatures>> local;
  Lazy<std::unique_ptr<RainFeatures>> rain;
};

}  // namespace curvekrige
