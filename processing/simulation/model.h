// What is simulated, and where.
#pragma once

#include "curvekrige/simulation/ensemble.h"
#include "curvekrige/simulation/simulator.h"
#include "curvekrige/support/periodsums.h"
#include "processing/output/grid/grid.h"
#include "processing/prediction/model/seriesholes.h"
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
  Slices slices;      ///< That the outputs hold: the periods, where there are any
  Variable variable;  ///< Theirs
  Sites targets;
  std::optional<Areas> areas;
  std::optional<Grid> grid;
  const SimulateOptions &options;
  QString variogram;  ///< Once prepared, like its scale
  Transform::Kind scale = Transform::Kind::None;
  EnsembleOptions summary;
  Style style = Style::values();  ///< Of its values

  bool isConditional() const { return observed.sites.size() > 0; }
  bool hasBottom() const { return mBottom.has_value(); }
  /// Once prepared, why a place may have no value.
  QStringList causesOfNoData() const;
  const Simulator &simulator() const { return mSimulator.value(); }
  /// As Simulator::simulate(), with the covariates read, the bottom cut and the periods taken. Thread-safe.
  Matrix simulate(const Matrix &xy, const Feedback &feedback, const Matrix &fields = {}) const;
  /// One row of those: the mean over an area's nodes. `share` is that of the area that has values.
  Matrix simulate(const AreaNodesOf &nodesOf, double &share, const Feedback &feedback) const;
  /// Has the drift read ahead for the grid or the targets. Not thread-safe, and nor is the next.
  void expectPlaces(Feedback &feedback);
  AreaSetting areaSetting();
  /// Warns of the holes in series that the realisations have met.
  void logSeriesHoles(Feedback &feedback) const;
  /// The targets' covariate fields.
  Matrix targetFields() const { return mSampler ? mSampler->fieldsOf(targets) : Matrix(targets.size(), 0); }

private:
  void readStations(Feedback &feedback);
  void readSavedModel(Feedback &feedback);
  void planFreeField(Feedback &feedback);
  void layOutGrid(Feedback &feedback);
  FreeField freeField(Feedback &feedback) const;
  /// As Simulator::simulate(). In the holes of a series, the model without it draws.
  Matrix draw(const Matrix &xy, Covariates covariates, const Feedback &feedback) const;
  /// `last` is each place's bottom, or empty.
  void cut(Matrix &values, const Vector &last) const;
  Matrix byPeriod(Matrix values, const Cover &cover) const;

  PeriodPlan mPlan;
  std::optional<PeriodSums> mSums;
  std::optional<Bottom> mBottom;
  std::shared_ptr<const Model> mSaved, mFitted;
  std::optional<DriftSampler> mSampler;
  std::optional<Simulator> mSimulator;
  std::optional<SeriesHoles> mHoles;
  OnDemand<const Predictor *, Simulator> mStandIns;
};

}  // namespace curvekrige
