// The two tables that points and areas each get: their realisations, and a summary of those.
#pragma once

#include "processing/simulation/model.h"

namespace curvekrige {

class EnsembleTables {
public:
  /// Of the model's areas, or else of its targets. `model` must outlive it. The first `saved` realisations
  /// are written.
  EnsembleTables(const SimulationModel &model, bool ofAreas, Index saved, Feedback &feedback);

  bool isWanted() const { return mRealisations.isWanted() || mSummary.isWanted(); }
  /// A row for each site from `first` on, as SimulationModel::simulate() gives them.
  void add(Index first, const Matrix &values);
  void finish();

private:
  const SimulationModel &mModel;
  Index mSaved;
  CurveTableWriter mRealisations, mSummary;
};

}  // namespace curvekrige
