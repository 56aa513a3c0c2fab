#include "processing/design/planning.h"

#include "curvekrige/variogram/notation.h"
#include "processing/design/results.h"

namespace curvekrige {

DesignSummary planNetwork(const DesignOptions &options, Log &feedback) {
  DesignDomain domain(options, feedback);
  DesignResults results(options, domain, feedback);
  Phase fitting(feedback, 0.05, 0.3), searching(feedback, 0.3, 0.85), writing(feedback, 0.85, 1);
  const auto [models, errors, scale, freeSlopes, model] =
      designModel(options.fit, domain.network.observations, fitting);
  domain.keepInDrift(freeSlopes);
  domain.problem.stations.errors = errors;
  domain.problem.components = componentsOf(models, options.fit.method, feedback);
  const NetworkValues values(options, domain, model, feedback);
  Phase predicting(feedback, 0.3, 0.3);
  domain.problem.outlook = values.outlook(predicting);
  const Design design = designNetwork(domain.problem, searching);
  values.warnOfExtremes(design, feedback);

  const auto known = [](double value) { return std::isnan(value) ? std::nullopt : std::optional(value); };
  const DesignStep &last = design.steps.back();
  DesignSummary summary{.before = known(design.before),
                        .after = last.variance,
                        .deviationBefore = known(design.deviationBefore),
                        .deviationAfter = known(last.deviation),
                        .wrongShareBefore = known(design.wrongShareBefore),
                        .wrongShareAfter = known(last.wrongShare),
                        .cost = options.budget ? std::optional(results.costOf(design)) : std::nullopt,
                        .variogram = QString::fromStdString(toText(models)),
                        .scale = scale};
  results.write(design, values, summary.variogram, scale, writing);
  return summary;
}

}  // namespace curvekrige
