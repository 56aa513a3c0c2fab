// The network as it stands, and the spatial model that a design rests on.
#pragma once

#include "curvekrige/fitting/options.h"
#include "processing/design/options.h"
#include "processing/prediction/observations/drift.h"

namespace curvekrige {

struct ExistingNetwork {
  Sites sites;  ///< None without INPUT
  std::vector<DriftSource> drift;
  Observations observations;  ///< Their curves are read only where no VARIOGRAM is given, or for their length
  CurveLayer curves;          ///< Of the same stations, where the model is fitted to them
};

ExistingNetwork readExistingNetwork(const DesignOptions &options, Feedback &feedback);

/// The stations that KEEP and KEEP_FIELD name.
Indices keptStations(const DesignOptions &options, const Sites &stations);

struct DesignModel {
  std::vector<Variogram> variograms;  ///< Given or fitted
  Vector errors;                      ///< Of the stations, in the variograms' units; may be empty
  Transform::Kind scale = Transform::Kind::None;
  Indices freeSlopes;                   ///< The fixed covariates that are terms of the drift
  std::shared_ptr<const Model> fitted;  ///< Null for given variograms
};

DesignModel designModel(const FitOptions &options, const Observations &observations, Feedback &progress);
/// Those that are kriged apart under the method.
std::vector<Variogram> componentsOf(std::vector<Variogram> models, Method method, Feedback &feedback);

}  // namespace curvekrige
