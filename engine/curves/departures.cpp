#include "curvekrige/curves/departures.h"

#include "curvekrige/core/require.h"
#include "curvekrige/curves/markov.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Round choices. A shape needs 6 stations that are seen together, and 3 values of a station.
constexpr Index kMostShapes = 6, kStationsAShape = 6, kValuesAShape = 3;
constexpr double kSlopeDeviation = 0.2;  // stations swing about a fifth more or less than their neighbours

constexpr int kFixed = kMostShapes + 2;  // with the level, and a zero that makes the number even

}  // namespace

// The regressors are the level, the shapes and the neighbours' swing. Unused shapes are zero.
struct Departures::Prior {
  Eigen::Matrix<double, kFixed, Eigen::Dynamic>
      shapes;  // the level too, by times, each scaled by its prior deviation
  MarkovProcess remainder;
  Vector decays;
};

struct Departures::Posterior {
  Posterior(const Prior &prior, const Vector &neighbours, const Vector &observed)
      : smoother(smootherFor(prior, neighbours, observed)),
        swing(kSlopeDeviation * (neighbours.array() - neighbours.mean())) {
    constexpr int kSize = kFixed + 1;
    const Matrix products = smoother.products<kSize + 1>([&](Index t) {
      Eigen::Matrix<double, kSize + 1, 1> row;
      row.head<kFixed>() = prior.shapes.col(t);
      row[kFixed] = swing[t];
      row[kSize] = observed[t] - neighbours[t];
      return row;
    });
    // Scaled to a unit diagonal, since a level may be known a million times better than a shape.
    const Vector scales = (products.diagonal().head(kSize).array() + 1).rsqrt();
    const Matrix normal = products.topLeftCorner(kSize, kSize) + Matrix::Identity(kSize, kSize);
    covariance = scales.asDiagonal() * symmetricInverse(scales.asDiagonal() * normal * scales.asDiagonal()) *
                 scales.asDiagonal();
    const Vector coefficients = covariance.lazyProduct(products.col(kSize).head(kSize));
    curve = neighbours + prior.shapes.transpose().lazyProduct(coefficients.head<kFixed>()) +
            coefficients[kFixed] * swing;
  }

  static MarkovSmoother smootherFor(const Prior &prior, const Vector &neighbours, const Vector &observed) {
    for (const Vector *curve : {&neighbours, &observed})
      requireCount(curve->size(), prior.shapes.cols(), "A curve needs a value per time");
    return {prior.decays, prior.remainder, observed};
  }

  MarkovSmoother smoother;
  Vector swing;
  Matrix covariance;  // of the coefficients
  Vector curve;       // without the remainder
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
  prior->shapes.setZero(kFixed, count);
  prior->shapes.topRows(1 + axes.values.size()) =
      sideBySide(Vector::Constant(count, level),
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
  const Vector &curve = posterior.curve;
  return observed.array().isNaN().select(curve + posterior.smoother.smooth(observed - curve), observed);
}

Departures::Uncertainty Departures::uncertainty(const Vector &neighbours, const Vector &observed) const {
  const Posterior posterior(*mPrior, neighbours, observed);
  Matrix unseen = sideBySide(mPrior->shapes.transpose(), posterior.swing),
         errors = (observed - posterior.curve).transpose();
  for (auto column : unseen.colwise())
    if (!column.isZero(0)) column -= posterior.smoother.smooth(column);
  posterior.smoother.whiten(errors);
  return {product(unseen, posterior.covariance).cwiseProduct(unseen).rowwise().sum().cwiseMax(0),
          posterior.smoother.variances().array() + mPrior->remainder.noise,
          observed.array().isNaN().select(kNoData, errors.transpose().cwiseAbs2())};
}

}  // namespace curvekrige
