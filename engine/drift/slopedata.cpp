#include "curvekrige/drift/slopedata.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/scaledinverse.h"
#include "curvekrige/kriging/observationerrors.h"

namespace curvekrige {

SlopeData SlopeData::rows(const Indices &chosen) const {
  return {selectRows(stations, chosen), selectRows(slices, chosen),
          errors.size() > 0 ? Vector(selectRows(errors, chosen)) : Vector(), selectRows(drift, chosen),
          selectRows(covariates, chosen)};
}

Indices SlopeData::soundRows() const { return ObservationErrors{errors}.soundStations(stations.rows()); }

// The variogram is that of the sum of the sampled slices' squares.
Vector SlopeData::errorsOfSample(const Budget &budget) const {
  return static_cast<double>(std::min(slices.cols(), budget.driftSlices)) * errors;
}

Variogram SlopeData::pilotVariogram(const Matrix &free, const Variogram &shrunk, const Budget &budget,
                                    const Feedback &feedback) const {
  const Matrix some = selectColumns(slices, sampleIndices(slices.cols(), budget.driftSlices));
  Quiet quiet(feedback);
  const Variogram fitted =
      withShrunkSlopes({stations, sideBySide(drift, free), {errorsOfSample(budget)}, covariates, budget},
                       shrunk)
          .fit({some, some}, {.family = Family::Exponential}, quiet)
          .variogram;
  return fitted.sill() > 0 ? fitted : Variogram{.nugget = 1};
}

Likelihood::Whitened SlopeData::whiten(const Variogram &variogram, const Matrix &columns,
                                       const Budget &budget, const Feedback &feedback) const {
  const Likelihood likelihood(stations, drift, Matrix(), budget.straightDriftStations, budget);
  const Matrix gathered = likelihood.gather(columns);
  const Variogram spatial = variogram.withoutShrunkSlopes();
  const Likelihood::Whitened whitened =
      likelihood.whiten(spatial, errorsOfSample(budget), gathered, feedback);
  return whitened.contrasts.size() > 0 ? whitened
                                       : likelihood.whiten({.nugget = spatial.sill()}, gathered, feedback);
}

WhitenedSlopes::WhitenedSlopes(const Likelihood::Whitened &whitened, const Vector &precisions) {
  const auto terms = whitened.contrasts.leftCols(precisions.size()),
             slices = whitened.contrasts.rightCols(whitened.contrasts.cols() - precisions.size());
  Matrix normal = innerProducts(terms, terms);
  normal.diagonal() += precisions;
  inverse = scaledInverse(normal);
  slopes = product(inverse, innerProducts(terms, slices));
  degrees = static_cast<double>(precisions.size()) - inverse.diagonal().dot(precisions);
  noise =
      (slices - product(terms, slopes)).colwise().squaredNorm() / std::max(1.0, whitened.degrees - degrees);
}

}  // namespace curvekrige
