// What is simulated, and where.
#pragma once

#include "curvekrige/simulation/ensemble.h"
#include "curvekrige/simulation/simulator.h"
#include "processing/output/grid/grid.h"
#include "processing/prediction/observations/drift.h"
#include "processing/simulation/options.h"

namespace curvekrige {

class SimulationModel {
public:
  /// Reads the layers, and fits nothing yet. `options` must outlive it.
  SimulationModel(const SimulateOptions &options, Feedback &feedback);
  /// Fits the model if there are stations, and draws the fields.
  void prepare(Feedback &progress);

  CurveLayer observed;  ///< Has no stations in an unconditional simulation, but the CRS of all places
  std::vector<DriftSource> drift;
  Slices slices;
  Sites targets;
  std::optional<Grid> grid;
  const SimulateOptions &options;
  QString variogram;  ///< Once prepared, like its scale
  Transform::Kind scale = Transform::Kind::None;
  EnsembleOptions summary;
  Style style = Style::values();  ///< Of its values

  bool isConditional() const { return observed.sites.size() > 0; }
  const Simulator &simulator() const { return mSimulator.value(); }
  /// As Simulator::simulate(), with the covariates read. Thread-safe.
  Matrix simulate(const Matrix &xy, const Feedback &feedback, const Matrix &fields = {}) const;
  /// The targets' covariate fields.
  Matrix targetFields() const { return mSampler ? mSampler->fieldsOf(targets) : Matrix(targets.size(), 0); }

private:
  void readStations(Feedback &feedback);
  void readSavedModel(Feedback &feedback);
  FreeField freeField(Feedback &feedback) const;

  std::shared_ptr<const Model> mSaved;
  std::optional<DriftSampler> mSampler;
  std::optional<Simulator> mSimulator;
};

}  // namespace curvekrige
