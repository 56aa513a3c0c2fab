#include "processing/design/planning.h"

#include "curvekrige/variogram/notation.h"
#include "processing/design/results.h"

namespace curvekrige {

DesignSummary planNetwork(const DesignOptions &options, Log &feedback) {
  DesignDomain domain(options, feedback);
  DesignResults results(options, domain, feedback);
  Phase fitting(feedback, 0.05, 0.3), searching(feedback, 0.3, 0.85), writing(feedback, 0.85, 1);
  const auto [models, errors, scale, freeSlopes] =
      designModel(options.fit, domain.network.observations, fitting);
  domain.keepInDrift(freeSlopes);
  domain.problem.stations.errors = errors;
  domain.problem.components = componentsOf(models, options.fit.method, feedback);
  const Design design = designNetwork(domain.problem, searching);

  DesignSummary summary{.after = design.steps.back().variance,
                        .variogram = QString::fromStdString(toText(models)),
                        .scale = scale};
  if (!std::isnan(design.before)) summary.before = design.before;
  results.write(design, summary.variogram, scale, writing);
  return summary;
}

}  // namespace curvekrige
