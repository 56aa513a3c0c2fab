#include "curvekrige/variogram/fit.h"

#include <random>

#include "curvekrige/core/require.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/space/space.h"
#include "curvekrige/variogram/leastsquares.h"
#include "curvekrige/variogram/shrunkslopes.h"

namespace curvekrige {
namespace {

static_assert(kMostFitColumns == Budget().variogramSlices &&
              kMostStationsExact == Budget().likelihoodStations);

Indices keptStations(const Points &stations, const Matrix &drift, const StationErrors &errors) {
  requireDriftRows(drift, stations.rows());
  for (const Vector *part : {&errors.measurement, &errors.filling})
    requireCountOrNone(part->size(), stations.rows(), "The errors need an entry per station");
  Indices kept = allIndices(stations.rows());
  std::erase_if(kept,
                [&](Index i) { return errors.measurement.size() > 0 && std::isinf(errors.measurement[i]); });
  return kept;
}

// Columns of random signs whose squares add up to the variances. The signs go by place, not by order. With
// 8, the trace's error is 1 / sqrt(4 × stations) of itself, or less. Unlimited, each station has a column of
// its own.
Matrix probesFor(const Points &stations, const Vector &variances, Index count) {
  if (count == Budget::kUnlimited) return variances.cwiseSqrt().asDiagonal();
  Indices order = allIndices(stations.rows());
  std::ranges::sort(order, {}, [&](Index i) { return std::pair(stations(i, 0), stations(i, 1)); });
  std::mt19937_64 random(1);
  Matrix probes(stations.rows(), count);
  for (const Index i : order)
    for (double &entry : probes.row(i))
      entry = (random() % 2 == 0 ? 1 : -1) * std::sqrt(variances[i] / static_cast<double>(count));
  return probes;
}

// Those that vary by more than rounding once the drift is gone.
Indices varyingColumns(const Matrix &columns, const Matrix &drift) {
  const Vector left = residualsOf(columns, drift).colwise().norm();
  Indices varying;
  for (Index j = 0; j < columns.cols(); ++j)
    if (left[j] > 1e-11 * columns.col(j).norm() && left[j] > 1e-9 * left.maxCoeff()) varying.push_back(j);
  return varying;
}

}  // namespace

Matrix residualsOf(const Matrix &columns, const Matrix &drift) {
  requireDriftRows(drift, columns.rows());
  Matrix result = centred(columns);
  if (drift.cols() == 0) return result;
  Matrix axes = centred(drift), none(0, drift.cols());
  orthonormalise(axes, none);
  multiply(axes, innerProducts(axes, result), result, {.update = ProductOptions::Update::Subtract});
  return result;
}

VariogramFitter::VariogramFitter(const Points &stations, const Matrix &drift)
    : VariogramFitter(stations, drift, {}) {}

VariogramFitter::VariogramFitter(const Points &stations, const Matrix &drift, const StationErrors &errors,
                                 const Matrix &covariates, const Budget &budget)
    : mBudget(&budget),
      mCount(stations.rows()),
      mKept(keptStations(stations, drift, errors)),
      mStations(selectRows(stations, mKept)),
      mDrift(selectRows(drift, mKept)),
      mLikelihood(mStations, mDrift, selectRows(covariates, mKept), budget.likelihoodStations, budget),
      mSpacing(typicalSpacing(mStations, budget)),
      mDiameter(diameter(mStations)) {
  if (errors.measurement.size() > 0) mErrors = selectRows(errors.measurement, mKept);
  if (!(mErrors.array() > 0).any()) mErrors = Vector();
  if ((errors.filling.array() > 0).any())
    mProbes = mLikelihood.gather(probesFor(mStations, selectRows(errors.filling, mKept), budget.fillProbes));
  const Index needed = std::max(kFewestStationsToFit, drift.cols() + 4);
  if (mStations.rows() < needed)
    throw InputError(concat("Fitting a variogram needs at least ", needed, " stations, and there are ",
                            mStations.rows(), ". Add stations",
                            needed > kFewestStationsToFit ? ", use fewer drift terms," : "",
                            " or give the model in VARIOGRAM, such as 1 Exp(", mDiameter / 3, ")."));
}

EmpiricalVariogram VariogramFitter::empirical(const Matrix &coordinates, const VariogramOptions &options,
                                              Feedback &feedback) const {
  requireCount(coordinates.rows(), mCount, "The curves need a row per station");
  EmpiricalOptions binning = options.empirical;
  if (options.anisotropy) binning.directions = std::max<Index>(binning.directions, 4);
  return empiricalVariogram(mStations, residualsOf(selectRows(coordinates, mKept), mDrift), binning, feedback,
                            nullptr, *mBudget);
}

VariogramFit VariogramFitter::fit(const VariogramData &data, const VariogramOptions &options,
                                  Feedback &feedback) const {
  requireCount(data.columns.rows(), mCount, "The replicates need a row per station");
  requireCount(data.coordinates.rows(), mCount, "The curves need a row per station");
  requireCountOrNone(data.weights.size(), data.columns.cols(), "The weights need an entry per replicate");
  const Matrix columns = selectRows(data.columns, mKept);
  const Indices varying = varyingColumns(columns, mDrift);
  if (varying.empty()) return {};
  std::vector<ShapeOptions> shapes{
      {options.family.value_or(Family::Matern), options.kappa, options.anisotropy, options.nested}};
  if (!options.family && !options.kappa) {
    shapes[0].kappa = 1.5;
    shapes.push_back({Family::Exponential, {}, options.anisotropy, options.nested});
  }
  if (options.fit == FitMethod::Auto || options.fit == FitMethod::Reml)
    for (ShapeOptions &shape : shapes) shape.covariates = options.covariates;
  std::vector<VariogramFit> fits;
  if (isFittedByLeastSquares(options)) {
    Quiet quiet(feedback);
    const EmpiricalVariogram lags = empirical(data.coordinates, options, quiet);
    const LagWeights weights =
        options.fit == FitMethod::Ols ? LagWeights::Equal : LagWeights::PairsOverDistance;
    for (const ShapeOptions &shape : shapes) {
      // The errors raise every semivariance by their mean, and are no part of the model.
      const double noise = mErrors.size() > 0 ? data.errorShare * mErrors.mean() : 0;
      Variogram variogram =
          fitLeastSquares(lags, shape, options.nugget ? std::optional(*options.nugget + noise) : std::nullopt,
                          weights, feedback);
      const double misfit = squaredError(lags, variogram, weights);
      variogram.nugget = options.nugget.value_or(std::max(0.0, variogram.nugget - noise));
      fits.push_back({variogram, misfit});
    }
  } else {
    const Matrix some = selectColumns(columns, varying);
    const Vector weights =
        data.weights.size() > 0 ? Vector(selectRows(data.weights, varying)) : Vector::Ones(some.cols());
    for (const ShapeOptions &shape : shapes)
      fits.push_back(fitReml({some, data.coordinates, weights / weights.sum(), data.errorShare}, shape,
                             options.nugget, feedback));
  }
  return std::ranges::min(fits, {}, &VariogramFit::criterion);
}

}  // namespace curvekrige
