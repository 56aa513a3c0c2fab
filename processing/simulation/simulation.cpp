#include "processing/simulation/simulation.h"

#include "processing/simulation/results.h"

namespace curvekrige {

SimulationSummary simulateCurves(const SimulateOptions &options, Log &feedback) {
  SimulationModel model(options, feedback);
  SimulationResults results(model, feedback);
  Phase preparing(feedback, 0.05, 0.1), writing(feedback, 0.1, 1);
  model.prepare(preparing);
  results.write(writing);
  return {model.variogram, model.scale};
}

}  // namespace curvekrige
