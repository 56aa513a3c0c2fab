// What a simulation gives the user: rasters, tables and a report.
#pragma once

#include "processing/common/log.h"
#include "processing/output/rasters/rasters.h"
#include "processing/simulation/tables.h"

namespace curvekrige {

/// Construct it before fitting, so that a grid or a format that will not do is refused at once.
class SimulationResults {
public:
  /// Both must outlive it.
  SimulationResults(SimulationModel &model, Log &feedback);
  void write(Feedback &progress);

private:
  void writeRasters(Feedback &progress);
  void writePoints(Feedback &progress);
  void writeAreas(Feedback &progress);

  const SimulateOptions &mOptions;
  Log &mFeedback;
  SimulationModel &mModel;
  Index mSaved;  // realisations
  std::optional<RasterWriter> mRasters;
  EnsembleTables mPoints;
  std::optional<EnsembleTables> mAreas;
};

void writeSimulationReport(const SimulationModel &model, Log &feedback);

}  // namespace curvekrige
