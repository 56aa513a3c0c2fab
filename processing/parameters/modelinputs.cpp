#include "processing/parameters/modelinputs.h"

#include "processing/parameters/drift.h"
#include "processing/parameters/grid.h"
#include "processing/parameters/spatialmodel.h"

namespace curvekrige {

void readModelInputs(const Arguments &arguments, const VectorLayer &targets, const Choice<Method> &method,
                     ModelInputs &inputs) {
  inputs.crs = readCurveSettings(arguments).crs;
  inputs.stations = openOptionalStations(arguments);
  inputs.targets = openPoints(arguments, targets);
  inputs.grid = readGrid(arguments);
  inputs.observations = readCovariates(arguments);
  inputs.fit = readFitOptions(arguments);
  inputs.fit.method = arguments[method];
  inputs.fit.trend = arguments[kPolynomialTrend];
}

}  // namespace curvekrige
