#include "curvekrige/curves/departures.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/require.h"
#include "curvekrige/curves/filling/markov.h"

namespace curvekrige {
namespace {

// Round choices. A shape needs 6 stations that are seen together, and 3 values of a station.
constexpr Index kMostShapes = 6, kStationsAShape = 6, kValuesAShape = 3;
constexpr double kSlopeDeviation = 0.2;  // stations swing about a fifth more or less than their neighbours

}  // namespace

struct Departures::Prior {
  Matrix shapes;  // regressors by times, each scaled by its prior deviation
  MarkovProcess remainder;
  Vector decays;
};

struct Departures::Posterior {
  Posterior(const Prior &prior, const Vector &neighbours, const Vector &observed)
      : smoother(prior.decays, prior.remainder, checked(prior, neighbours, observed)),
        regressors(prior.shapes.rows() + 1, observed.size()),
        whitened(regressors.rows() + 1, observed.size()) {
    const Index size = regressors.rows();
    regressors << prior.shapes,
        kSlopeDeviation * (neighbours.array() - neighbours.mean()).matrix().transpose();
    whitened << regressors, (observed - neighbours).transpose();
    smoother.whiten(whitened);
    const Matrix products = outerProducts(whitened, whitened);
    // Scaled to a unit diagonal, since a level may be known a million times better than a shape.
    const Vector scales = (products.diagonal().head(size).array() + 1).rsqrt();
    const Matrix normal = products.topLeftCorner(size, size) + Matrix::Identity(size, size);
    covariance = scales.asDiagonal() * symmetricInverse(scales.asDiagonal() * normal * scales.asDiagonal()) *
                 scales.asDiagonal();
    coefficients = covariance.lazyProduct(products.col(size).head(size));
  }

  static const Vector &checked(const Prior &prior, const Vector &neighbours, const Vector &observed) {
    for (const Vector *curve : {&neighbours, &observed})
      requireCount(curve->size(), prior.shapes.cols(), "A curve needs a value per time");
    return observed;
  }

  MarkovSmoother smoother;
  Matrix regressors, whitened;  // the latter has the departure as its last row
  Matrix covariance;
  Vector coefficients;
};

Departures::Departures(const Matrix &departures, const Matrix &observed)
    : Departures(departures, observed, {}) {}

Departures::Departures(const Matrix &departures, const Matrix &observed, const Options &options) {
  const Index stations = departures.rows(), count = departures.cols();
  requireAtLeast(departures.size(), 1, "Departures need values");
  requireCount(observed.rows(), stations, "The observed values need a row per station");
  requireCount(observed.cols(), count, "The observed values need a column per time");
  requireCountOrNone(options.times.size(), count, "The departures need a column per time");
  const Vector times = options.times.size() > 0 ? options.times : Vector::LinSpaced(count, 1, count);
  const Index values = (!observed.array().isNaN()).count();
  const Vector levels = departures.rowwise().mean();
  Matrix rest = departures.colwise() - levels;
  const Eigenpairs axes = principalAxes(
      rest, std::min({kMostShapes, values / count / kStationsAShape, values / stations / kValuesAShape}));
  rest -= outerProducts(product(rest, axes.vectors), axes.vectors);

  const auto prior = std::make_shared<Prior>();
  const double level = std::sqrt(std::max(options.levelVariance, levels.squaredNorm() / stations));
  prior->shapes = sideBySide(Vector::Constant(count, level),
                             axes.vectors * (axes.values / stations).cwiseSqrt().asDiagonal())
                      .transpose();
  const double least = std::max({options.leastVariance, 1e-10 * departures.cwiseAbs2().mean(), 1e-100});
  prior->remainder =
      fitMarkovProcess(times, observed.array().isNaN().select(kNoData, rest).transpose(), least);
  prior->decays = prior->remainder.decays(times);
  mPrior = prior;
}

Vector Departures::complete(const Vector &neighbours, const Vector &observed) const {
  const Posterior posterior(*mPrior, neighbours, observed);
  const Vector curve = neighbours + posterior.regressors.transpose() * posterior.coefficients;
  return observed.array().isNaN().select(curve + posterior.smoother.smooth(observed - curve), observed);
}

Departures::Uncertainty Departures::uncertainty(const Vector &neighbours, const Vector &observed) const {
  Posterior posterior(*mPrior, neighbours, observed);
  Matrix &unseen = posterior.regressors;
  const Index size = unseen.rows();
  for (auto row : unseen.rowwise()) row -= posterior.smoother.smooth(row).transpose();
  const Vector errors = posterior.whitened.row(size).transpose() -
                        posterior.whitened.topRows(size).transpose() * posterior.coefficients;
  return {product(posterior.covariance, unseen).cwiseProduct(unseen).colwise().sum().cwiseMax(0),
          posterior.smoother.variances().array() + mPrior->remainder.noise,
          observed.array().isNaN().select(kNoData, errors.cwiseAbs2())};
}

}  // namespace curvekrige
