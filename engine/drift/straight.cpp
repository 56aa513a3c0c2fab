#include "curvekrige/drift/straight.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {

StraightDrift::StraightDrift(std::vector<Term> terms, const Variogram &shrunk, const Matrix &inputs,
                             const Matrix &values, const Vector &errors, const Budget &budget,
                             const Feedback &feedback)
    : mTerms(std::move(terms)),
      mData{inputs.leftCols(kFirstCovariate), values, errors, Matrix(inputs.rows(), 0),
            inputs.rightCols(inputs.cols() - kFirstCovariate)},
      mDesign(design(mTerms, inputs)),
      mBudget(budget),
      mPrecisions(Vector::Zero(mDesign.cols())) {
  const auto covariateOf = [&](Index k) { return mTerms[k].inputs[0] - kFirstCovariate; };
  Indices free = allIndices(mDesign.cols());
  std::erase_if(free, [&](Index k) { return covariateOf(k) >= 0 && shrunk.reads(covariateOf(k)); });
  if (std::ssize(mData.soundRows()) >= std::max(kFewestStationsToFit, std::ssize(free) + 4))
    mPilot = mData.pilotVariogram(selectColumns(mDesign, free), shrunk, budget, feedback);
  // The free terms may leave nothing, and then the first guesses stand.
  const Variogram fitted = mPilot.shrunkSlopes();
  for (const Structure &slope : fitted.structures.empty() ? shrunk.structures : fitted.structures) {
    for (Index k = 0; k < mDesign.cols(); ++k)
      if (covariateOf(k) == slope.slope.covariate)
        mPrecisions[k] = std::pow(slope.slope.unit / (mTerms[k].high[0] - mTerms[k].low[0]), 2) / slope.sill;
  }
}

Gam StraightDrift::fit(const Indices &rows, const Feedback &feedback) const {
  const Matrix drift = selectRows(mDesign, rows);
  const Index count = drift.cols(), times = mData.slices.cols();
  Gam fitted{mTerms, Matrix(count + 1, times), Matrix::Zero(count + 1, count + 1), Vector(times)};
  // Each run repeats the factorisation, which costs as much as a third as many slices as it has stations.
  const Index stations = std::ssize(rows),
              length = std::max<Index>(256, stations > mBudget.straightDriftStations ? 0 : stations);
  // The errors go by the number of slices, so these are as many as count for that.
  const SlopeData places =
      SlopeData{mData.stations, mData.slices.leftCols(std::min(times, mBudget.driftSlices)), mData.errors,
                mData.drift, mData.covariates}
          .rows(rows);
  Quiet quiet(feedback);
  parallelChunks(times, length, quiet, [&](Index first, Index size) {
    const Matrix slices = selectRows(mData.slices.middleCols(first, size), rows);
    const WhitenedSlopes found(places.whiten(mPilot, sideBySide(drift, slices), mBudget, feedback),
                               mPrecisions);
    fitted.coefficients.middleCols(first, size) =
        stacked((slices - product(drift, found.slopes)).colwise().mean(), found.slopes);
    fitted.noise.segment(first, size) = found.noise;
    if (first > 0) return;
    fitted.inverse.bottomRightCorner(count, count) = found.inverse;
    fitted.degrees = found.degrees + 1;
  });
  return fitted;
}

Vector StraightDrift::leverages(const Gam &fitted, const Feedback &feedback) const {
  const Indices sound = mData.soundRows();
  const Index stations = std::ssize(sound), count = mDesign.cols();
  if (stations > mBudget.straightDriftStations) return {};
  const Matrix contrasts =
      mData.rows(sound)
          .whiten(mPilot, sideBySide(selectRows(mDesign, sound), Matrix::Identity(stations, stations)),
                  mBudget, feedback)
          .contrasts;
  const Matrix duals = innerProducts(contrasts.rightCols(stations), contrasts.leftCols(count));
  const Vector explained =
      product(duals, fitted.inverse.bottomRightCorner(count, count)).cwiseProduct(duals).rowwise().sum();
  Vector all = Vector::Zero(mDesign.rows());
  all(sound) = explained.cwiseQuotient(contrasts.rightCols(stations).colwise().squaredNorm().transpose())
                   .cwiseMin(1 - 1e-6);
  return all;
}

}  // namespace curvekrige
