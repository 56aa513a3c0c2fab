#include "processing/parameters/drift.h"

#include <numeric>

#include "processing/input/data/labelled.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/parameters/variogram.h"

namespace curvekrige {

void declareDriftOptions(Declaration &declaration) {
  declaration.add(kDriftClasses);
  declaration.add(kDriftSampling);
}

std::vector<DriftSource> openDriftRasters(const Arguments &arguments) {
  std::vector<DriftSource> sources;
  for (const Rasters *parameter : {&kDriftRasters, &kDriftClasses}) {
    for (const RasterReference &reference :
         arguments.declares(*parameter) ? arguments[*parameter] : std::vector<RasterReference>()) {
      Feedback silent;
      DriftSource source = input::labelled(parameter->name, silent, [&](Feedback &) {
        return DriftSource::open(reference, arguments.context().transformContext());
      });
      source.position = static_cast<int>(sources.size());
      if (parameter == &kDriftClasses) source.indicator.emplace();
      sources.push_back(std::move(source));
    }
  }
  return sources;
}

ObservationOptions readCovariates(const Arguments &arguments) {
  ObservationOptions options;
  options.distance = readDistances(arguments);
  options.rasters = openDriftRasters(arguments);
  if (arguments.declares(kErrorField)) options.errorField = arguments[kErrorField];
  // With a given variogram, a run stays the textbook predictor.
  const bool isGiven = arguments.declares(kVariogram) && arguments.isSet(kVariogram);
  options.sampling = arguments[kDriftSampling];
  if (isGiven && !options.sampling) options.sampling = Sampling::Bilinear;
  if (isGiven) {
    const std::vector<Variogram> given = readGivenVariograms(arguments);
    options.given = std::accumulate(given.begin(), given.end(), Variogram());
  }
  options.derivesLandforms = arguments.declares(kLandforms) && arguments[kLandforms];
  options.fields = arguments[kDriftFields];
  return options;
}

}  // namespace curvekrige
