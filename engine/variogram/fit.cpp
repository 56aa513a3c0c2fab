#include "curvekrige/variogram/fit.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/require.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/space/space.h"
#include "curvekrige/variogram/leastsquares.h"

namespace curvekrige {
namespace {

// The nugget is searched as the logarithm of its ratio to the structure's semivariance at the typical
// spacing. Unlike its share of the sill, that hardly moves with the range.
// The bounds are round choices, at ratios of about a thousand.
constexpr double kLowestNugget = -7, kHighestNugget = 7;

Vector withLast(const Vector &head, double last) {
  Vector result(head.size() + 1);
  result << head, last;
  return result;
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
  return result - product(axes, innerProducts(axes, result));
}

VariogramFitter::VariogramFitter(const Points &stations, const Matrix &drift)
    : mStations(stations),
      mDrift(drift),
      mLikelihood(stations, drift),
      mSpacing(typicalSpacing(stations)),
      mDiameter(diameter(stations)) {
  const Index needed = std::max(kFewestStationsToFit, drift.cols() + 4);
  if (stations.rows() < needed)
    throw InputError(concat("Fitting a variogram needs at least ", needed, " stations, and there are ",
                            stations.rows(), ". Add stations",
                            needed > kFewestStationsToFit ? ", use fewer drift terms," : "",
                            " or give the model in VARIOGRAM, such as 1 Exp(", mDiameter / 3, ")."));
}

EmpiricalVariogram VariogramFitter::empirical(const Matrix &coordinates, const VariogramOptions &options,
                                              Feedback &feedback) const {
  EmpiricalOptions binning = options.empirical;
  if (options.anisotropy) binning.directions = std::max<Index>(binning.directions, 4);
  return empiricalVariogram(mStations, residualsOf(coordinates, mDrift), binning, feedback);
}

VariogramFit VariogramFitter::fit(const VariogramData &data, const VariogramOptions &options,
                                  Feedback &feedback) const {
  requireCount(data.columns.rows(), mStations.rows(), "The replicates need a row per station");
  requireCount(data.coordinates.rows(), mStations.rows(), "The curves need a row per station");
  requireCountOrNone(data.weights.size(), data.columns.cols(), "The weights need an entry per replicate");
  const Indices varying = varyingColumns(data.columns, mDrift);
  if (varying.empty()) return {};
  std::vector<ShapeOptions> shapes{
      {options.family.value_or(Family::Matern), options.kappa, options.anisotropy, options.nested}};
  if (!options.family && !options.kappa) {
    shapes[0].kappa = 1.5;
    shapes.push_back({Family::Exponential, {}, options.anisotropy, options.nested});
  }
  std::vector<VariogramFit> fits;
  if (options.fit == FitMethod::Wls || options.fit == FitMethod::Ols) {
    Quiet quiet(feedback);
    const EmpiricalVariogram lags = empirical(data.coordinates, options, quiet);
    const LagWeights weights =
        options.fit == FitMethod::Ols ? LagWeights::Equal : LagWeights::PairsOverDistance;
    for (const ShapeOptions &shape : shapes) {
      const Variogram variogram = fitLeastSquares(lags, shape, options.nugget, weights, feedback);
      fits.push_back({variogram, squaredError(lags, variogram, weights)});
    }
  } else {
    const Matrix columns = selectColumns(data.columns, varying);
    const Vector weights =
        data.weights.size() > 0 ? Vector(selectRows(data.weights, varying)) : Vector::Ones(columns.cols());
    for (const ShapeOptions &shape : shapes)
      fits.push_back(
          fitReml({columns, data.coordinates, weights / weights.sum()}, shape, options.nugget, feedback));
  }
  return std::ranges::min(fits, {}, &VariogramFit::criterion);
}

VariogramFit VariogramFitter::fitReml(const VariogramData &data, const ShapeOptions &shape,
                                      std::optional<double> nugget, const Feedback &feedback) const {
  const Shapes shapes(shape, mSpacing, mDiameter);
  const Matrix columns = mLikelihood.gather(data.columns), coordinates = mLikelihood.gather(data.coordinates);
  const bool noNugget = nugget == 0.0;
  const auto correlation = [&](const Vector &parameters) {
    Variogram unit = shapes.at(parameters);
    const double logRatio = noNugget ? kLowestNugget : parameters[parameters.size() - 1];
    if (logRatio > kLowestNugget || nugget > 0.0 || (unit.structures[0].isSmooth() && !noNugget))
      unit.nugget = std::max(
          1e-9, std::exp(logRatio) * unit.semivariance(Vector(Vector::Constant(1, mSpacing))).value());
    return unit;
  };
  const auto sillOf = [&](const Variogram &unit) {
    const Likelihood::Whitened whitened = mLikelihood.whiten(unit, coordinates, feedback);
    return whitened.contrasts.squaredNorm() / whitened.degrees;
  };
  const auto deviance = [&](const Vector &parameters) {
    const Variogram unit = correlation(parameters);
    const auto [contrasts, logDeterminant, degrees] = mLikelihood.whiten(unit, columns, feedback);
    if (contrasts.size() == 0) return kInfinity;
    const Vector variances = contrasts.colwise().squaredNorm().array() / degrees + 1e-300;
    double value = logDeterminant + degrees * data.weights.dot(variances.array().log().matrix());
    if (nugget > 0.0) {  // a fixed nugget sets the sill, which the variances must then add up to
      const double excess = *nugget / unit.nugget / sillOf(unit);
      value += degrees * (std::log(excess) + 1 / excess - 1);
    }
    return value;
  };

  Search search = shapes.bounds();
  search.tolerance = 0.02;
  std::vector<Vector> starts = shapes.starts();
  if (!noNugget) {
    search.lower = withLast(search.lower, nugget ? 2 * kLowestNugget : kLowestNugget);
    search.upper = withLast(search.upper, kHighestNugget);
    for (Vector &start : starts) start = withLast(start, -0.5);
  } else {
    starts.push_back(starts[0]);
    starts.back()[0] = search.lower[0];  // never singular
  }
  Minimum best{starts[0]};
  for (const Vector &start : starts)
    if (const double value = deviance(start); value < best.value) best = {start, value};
  best = minimise(deviance, best.at, search);
  // Two structures trade off along narrow valleys, in which the search stops early.
  for (int round = 0; shape.nested && round < 5; ++round) {
    const double before = best.value;
    best = minimise(deviance, best.at, search);
    if (!(best.value < before - 0.01)) break;
  }
  if (!std::isfinite(best.value))
    throw InputError(
        "The variogram cannot be fitted, as stations lie too close for this MODEL. Leave NUGGET unset.");
  const Variogram unit = correlation(best.at);
  Variogram fitted = unit.scaled(nugget > 0.0 ? *nugget / unit.nugget : sillOf(unit));
  fitted.nugget = nugget.value_or(fitted.nugget);
  return {fitted, best.value};
}

}  // namespace curvekrige
