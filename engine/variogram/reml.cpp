// VariogramFitter's restricted maximum likelihood.
#include <utility>

#include "curvekrige/kernels/linalg.h"
#include "curvekrige/variogram/shrunkslopes.h"

namespace curvekrige {
namespace {

// The nugget is searched as the logarithm of its ratio to the structure's semivariance at the typical
// spacing. Unlike its share of the sill, that hardly moves with the range.
// The bounds are round choices, at ratios of about a thousand.
constexpr double kLowestNugget = -7, kHighestNugget = 7;
constexpr double kLowestSlopes = -9, kHighestSlopes = 7;  // likewise, over their first guess

Vector withLast(const Vector &head, double last) {
  Vector result(head.size() + 1);
  result << head, last;
  return result;
}

}  // namespace

VariogramFitter withShrunkSlopes(VariogramFitter fitter, Variogram slopes) {
  fitter.mSlopes = std::move(slopes);
  return fitter;
}

// The parameters are the shape's, then that of any shrunk slopes, then the nugget's unless it is zero, then
// with measurement errors and a free nugget the logarithm of the semivariance at the typical spacing, over
// its first guess.
VariogramFit VariogramFitter::fitReml(const VariogramData &data, const ShapeOptions &shape,
                                      std::optional<double> nugget, const Feedback &feedback) const {
  const Shapes shapes(shape, mSpacing, mDiameter);
  const Matrix slices = mLikelihood.gather(data.columns),
               coordinates = std::ssize(mKept) == mCount
                                 ? mLikelihood.gather(data.coordinates)
                                 : mLikelihood.gather(selectRows(data.coordinates, mKept));
  const double toTrace = coordinates.squaredNorm() / slices.squaredNorm();
  const Matrix probes = std::sqrt(data.errorShare) * mProbes, columns = sideBySide(slices, probes);
  const Vector errors = data.errorShare * mErrors;
  const bool noNugget = nugget == 0.0, searchesSill = errors.size() > 0 && !(nugget > 0.0);
  const bool hasSlopes = !mSlopes.structures.empty();
  const Index slopesPlace = shapes.bounds().lower.size(), nuggetPlace = slopesPlace + (hasSlopes ? 1 : 0);
  const auto atSpacing = [&](const Variogram &unit) { return unit.semivarianceAt(mSpacing); };
  const auto correlation = [&](const Vector &parameters) {
    Variogram unit = shapes.at(parameters);
    const double logRatio = noNugget ? kLowestNugget : parameters[nuggetPlace];
    if (logRatio > kLowestNugget || nugget > 0.0 || (unit.structures[0].isSmooth() && !noNugget))
      unit.nugget = std::max(1e-9, std::exp(logRatio) * atSpacing(unit));
    return hasSlopes ? unit + mSlopes.scaled(std::exp(parameters[slopesPlace]) * atSpacing(unit)) : unit;
  };
  const auto sillOf = [&](const Variogram &unit) {
    const Likelihood::Whitened whitened = mLikelihood.whiten(unit, sideBySide(coordinates, probes), feedback);
    return whitened.contrasts.squaredNorm() / whitened.degrees;
  };
  // The sill that the parameters imply, if they do.
  const double firstGuess = coordinates.squaredNorm() / static_cast<double>(coordinates.rows());
  const auto statedSill = [&](const Vector &parameters, const Variogram &unit) {
    if (searchesSill) return firstGuess * std::exp(parameters[parameters.size() - 1]) / atSpacing(unit);
    return nugget > 0.0 ? *nugget / unit.nugget : kNoData;
  };
  const auto deviance = [&](const Vector &parameters) {
    const Variogram unit = correlation(parameters);
    const double stated = statedSill(parameters, unit);
    const auto [contrasts, logDeterminant, degrees] =
        mLikelihood.whiten(unit, errors / stated, columns, feedback);
    if (contrasts.size() == 0) return kInfinity;
    const Vector variances =
        contrasts.leftCols(slices.cols()).colwise().squaredNorm().array() / degrees + 1e-300;
    const double seen = toTrace * variances.sum(),
                 unseen = contrasts.rightCols(probes.cols()).squaredNorm() / degrees;
    double value = shapes.penalty(parameters) + logDeterminant +
                   degrees * data.weights.dot(variances.array().log().matrix());
    if (unseen > 0) value += degrees * std::log1p(unseen / seen);
    if (!std::isnan(stated)) {  // the variances must then add up to it
      const double excess = stated / (errors.size() > 0 ? seen + unseen : sillOf(unit));
      value += degrees * (std::log(excess) + 1 / excess - 1);
    }
    return value;
  };

  Search search = shapes.bounds();
  search.tolerance = shape.covariates.empty() ? 0.02 : 0.05;
  std::vector<Vector> starts = shapes.starts();
  if (hasSlopes) {
    search.lower = withLast(search.lower, kLowestSlopes);
    search.upper = withLast(search.upper, kHighestSlopes);
    for (Vector &start : starts) start = withLast(start, 0);
  }
  if (!noNugget) {
    search.lower = withLast(search.lower, nugget ? 2 * kLowestNugget : kLowestNugget);
    search.upper = withLast(search.upper, kHighestNugget);
    for (Vector &start : starts) start = withLast(start, -0.5);
  } else {
    starts.push_back(starts[0]);
    starts.back()[0] = search.lower[0];  // never singular
  }
  if (searchesSill) {
    search.lower = withLast(search.lower, -16);
    search.upper = withLast(search.upper, 2);
    for (const Vector &start : std::exchange(starts, {}))
      for (const double level : {-1, -3, -6}) starts.push_back(withLast(start, level));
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
  for (const Index k : shapes.distances()) {
    Vector without = best.at;
    without[k] = -kInfinity;
    if (const double value = deviance(without); value <= best.value) best = {without, value};
  }
  const Variogram unit = correlation(best.at);
  const double stated = statedSill(best.at, unit);
  Variogram fitted = unit.scaled(std::isnan(stated) ? sillOf(unit) : stated);
  fitted.nugget = nugget.value_or(fitted.nugget);
  return {fitted, best.value};
}

}  // namespace curvekrige
