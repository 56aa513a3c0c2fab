#include "curvekrige/curves/departures.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/require.h"
#include "curvekrige/kernels/cholesky.h"

namespace curvekrige {
namespace {

constexpr Index kMostShapes = 6;         // a round choice, as is the next
constexpr double kSlopeDeviation = 0.2;  // stations swing about a fifth more or less than their neighbours

double meanLaggedProduct(const Matrix &values, Index lag) {
  const Index width = std::max<Index>(0, values.cols() - lag);
  const Eigen::ArrayXXd products = values.leftCols(width).cwiseProduct(values.rightCols(width));
  return products.isNaN().select(0, products).sum() / std::max<double>(1, (!products.isNaN()).count());
}

}  // namespace

Departures::Departures(const Matrix &departures, const Matrix &observed) {
  requireCount(observed.rows(), departures.rows(), "The observed values need a row per station");
  requireCount(observed.cols(), departures.cols(), "The observed values need a column per time");
  const Index stations = departures.rows(), times = departures.cols();
  const Vector levels = departures.rowwise().mean();
  Matrix rest = departures.colwise() - levels;
  const Eigenpairs axes = principalAxes(rest, std::min({kMostShapes, stations / 6, times / 3}));
  rest -= outerProducts(product(rest, axes.vectors), axes.vectors);
  const Vector deviations = (axes.values / stations).cwiseSqrt();
  mShapes = sideBySide(Vector::Constant(times, levels.norm() / std::sqrt(stations)),
                       axes.vectors * deviations.asDiagonal());

  rest = observed.array().isNaN().select(kNoData, rest);
  const double variance = meanLaggedProduct(rest, 0), first = meanLaggedProduct(rest, 1) / variance;
  if (first > 0) {
    mDecay = std::min(0.995, std::max(meanLaggedProduct(rest, 2) / variance / first, first));
    mMemory = std::min(0.999, first / mDecay);
  }
  // Correlated samples tell less about the shapes than independent ones would.
  mNoise = variance * std::min(1 + 2 * mMemory * mDecay / (1 - mDecay), 1 + static_cast<double>(times) / 10);
  mNoise = std::max(mNoise, 1e-10 * departures.squaredNorm() / static_cast<double>(departures.size()));
}

Vector Departures::complete(const Vector &neighbours, const Vector &observed) const {
  for (const Vector *curve : {&neighbours, &observed})
    requireCount(curve->size(), mShapes.rows(), "A curve needs a value per time");
  const Matrix regressors = sideBySide(mShapes, kSlopeDeviation * centred(neighbours));
  const Index size = regressors.cols();
  Matrix known = sideBySide(regressors, observed - neighbours);
  for (Index t = 0; t < observed.size(); ++t)
    if (std::isnan(observed[t])) known.row(t).setZero();
  Matrix panel = Matrix::Zero(paddedRows(size + 1), size);
  multiply(known, known.leftCols(size), panel.topRows(size + 1), {.transposeLeft = true});
  panel.diagonal().array() += mNoise;
  Vector weights = Vector::Zero(paddedRows(size));
  if (factorise(panel)) backSubstitute(panel, Vector(panel.row(size)).data(), weights.data());

  Vector curve = neighbours;
  for (Index k = 0; k < size; ++k) curve += weights[k] * regressors.col(k);
  Vector remainder = observed - curve;
  bridge(remainder);
  return curve + remainder;
}

// Simple kriging in time from the values on either side of each gap.
void Departures::bridge(Vector &remainder) const {
  const Index times = remainder.size();
  for (Index first = 0; first < times; ++first) {
    if (!std::isnan(remainder[first])) continue;
    Index end = first;
    while (end < times && std::isnan(remainder[end])) ++end;
    const auto correlation = [&](Index a, Index b) {
      return a < 0 || b >= times ? 0 : mMemory * std::pow(mDecay, b - a);
    };
    const double before = first > 0 ? remainder[first - 1] : 0, after = end < times ? remainder[end] : 0;
    const double across = correlation(first - 1, end);
    for (Index t = first; t < end; ++t) {
      const double back = correlation(first - 1, t), ahead = correlation(t, end);
      remainder[t] =
          ((back - across * ahead) * before + (ahead - across * back) * after) / (1 - across * across);
    }
    first = end;
  }
}

}  // namespace curvekrige
