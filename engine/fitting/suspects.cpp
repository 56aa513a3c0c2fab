#include "curvekrige/fitting/suspects.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/problem.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/prediction/predictor.h"

namespace curvekrige {

GrossErrors clearedSuspects(const Fit &fit, const Feedback &feedback) {
  constexpr double kGross = 4;  // a normal error reaches it once in 16,000 times
  const Model &model = *fit.model;
  const Sample &sample = fit.problem->observations.primary;
  Indices stations = allIndices(sample.xy.rows());
  std::erase_if(stations, [&](Index i) { return !model.errors.isFaulty(i); });
  for (const Cell &cell : model.errors.faultyValues) stations.push_back(cell.station);
  std::ranges::sort(stations);
  stations.erase(std::unique(stations.begin(), stations.end()), stations.end());

  // At its own place, a faulty station is predicted from the others, and a faulty value is its gap's fill.
  const Predictor predictor(fit.model, model.times, feedback, fit.problem->budget());
  const Covariates covariates = model.covariates.rows(stations);
  Latent latent = predictor.latent(predictor.locate(selectRows(sample.xy, stations), covariates), covariates,
                                   true, feedback);
  latent.addErrorsOf(stations, model.errors);
  const Matrix observed = selectRows(sample.values, stations);
  const Eigen::ArrayXXd squares = (model.transform.forward(observed) - latent.values)
                                      .cwiseQuotient(predictor.deviation(latent))
                                      .cwiseAbs2();

  GrossErrors cleared;
  for (Index k = 0; k < std::ssize(stations); ++k) {
    const auto isGap = observed.row(k).array().isNaN();
    if (model.errors.isFaulty(stations[k]) &&
        isGap.select(0, squares.row(k)).sum() < kGross * kGross * static_cast<double>((!isGap).count()))
      cleared.stations.push_back(stations[k]);
  }
  for (const Cell &cell : model.errors.faultyValues)
    if (squares(std::ranges::lower_bound(stations, cell.station) - stations.begin(), cell.time) <
        kGross * kGross)
      cleared.values.push_back(cell);
  return cleared;
}

}  // namespace curvekrige
