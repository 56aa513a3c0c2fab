// What a simulation gives the user: rasters, tables and a report.
#pragma once

#include "processing/output/curvetable.h"
#include "processing/output/rasters.h"
#include "processing/simulation/scenario.h"

namespace curvekrige {

/// Construct it before fitting, so that a grid or a format that will not do is refused at once.
class SimulationResults {
public:
  static bool needGrid(const Run &run);

  SimulationResults(Run &run, const Scenario &scenario);
  void write(Feedback &progress);

private:
  void writeRasters(Feedback &progress);
  void writePoints(Feedback &progress);

  Run &mRun;
  const Scenario &mScenario;
  Index mSaved;  // realisations
  std::optional<RasterWriter> mRasters;
  CurveTableWriter mPoints, mSummary;
};

/// OUTPUT_REPORT.
void writeSimulationReport(Run &run, const Scenario &scenario);

}  // namespace curvekrige
