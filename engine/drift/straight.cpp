#include "curvekrige/drift/straight.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/variogram/fit.h"

namespace curvekrige {

Gam fitStraightDrift(const std::vector<Term> &terms, const Matrix &inputs, const Matrix &values,
                     const Vector &errors, const Feedback &feedback, const Budget &budget) {
  Indices sound = allIndices(inputs.rows());
  std::erase_if(sound, [&](Index i) { return errors.size() > 0 && std::isinf(errors[i]); });
  const Points places = selectRows(inputs.leftCols(kFirstCovariate), sound);
  const Matrix drift = selectRows(design(terms, inputs), sound), slices = selectRows(values, sound),
               some = selectColumns(slices, sampleIndices(slices.cols(), budget.driftSlices));
  const Index count = drift.cols();
  const Vector noise =
      errors.size() > 0 ? Vector(static_cast<double>(some.cols()) * selectRows(errors, sound)) : Vector();
  Variogram pilot;
  if (Quiet quiet(feedback); places.rows() >= std::max(kFewestStationsToFit, count + 4))
    pilot = VariogramFitter(places, drift, {noise}, {}, budget)
                .fit({some, some}, {.family = Family::Exponential}, quiet)
                .variogram;

  const Likelihood likelihood(places, Matrix(), Matrix(), budget.straightDriftStations, budget);
  const Matrix columns = likelihood.gather(sideBySide(drift, slices));
  Likelihood::Whitened whitened = likelihood.whiten(pilot, noise, columns, feedback);
  if (pilot.sill() == 0 || whitened.contrasts.size() == 0)
    whitened = likelihood.whiten({.nugget = 1}, columns, feedback);
  const auto features = whitened.contrasts.leftCols(count),
             outputs = whitened.contrasts.rightCols(slices.cols());
  const Matrix inverse = symmetricInverse(innerProducts(features, features)),
               slopes = product(inverse, innerProducts(features, outputs));

  Gam fitted{terms, stacked((slices - product(drift, slopes)).colwise().mean(), slopes),
             Matrix::Zero(count + 1, count + 1)};
  fitted.inverse.bottomRightCorner(count, count) = inverse;
  fitted.noise = (outputs - product(features, slopes)).colwise().squaredNorm() /
                 std::max(1.0, whitened.degrees - static_cast<double>(count));
  fitted.degrees = static_cast<double>(count + 1);
  return fitted;
}

}  // namespace curvekrige
