#include "curvekrige/support/areamean.h"

#include <Eigen/Dense>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/support/periods.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

constexpr Index kSide = 5, kNodes = kSide * kSide;

Matrix squareAt(const Eigen::RowVector2d &corner, double side) {
  Matrix xy(kNodes, 2);
  for (Index k = 0; k < kNodes; ++k)
    xy.row(k) =
        corner + side / kSide * Eigen::RowVector2d(k % kSide + 0.5, (k - k % kSide) / double{kSide} + 0.5);
  return xy;
}

Matrix exponential(const Matrix &a, const Matrix &b, double range) {
  Matrix result(a.rows(), b.rows());
  for (Index i = 0; i < a.rows(); ++i)
    result.row(i) = (-(b.rowwise() - a.row(i)).rowwise().norm() / range).array().exp();
  return result;
}

/// Stations, and squares whose true means are known. Each place has a level of its own, and weather lasts.
struct World {
  static constexpr Index kStations = 80, kAreas = 12, kTimes = 60, kPeriods = 4;

  World(unsigned seed, const std::function<double(double)> &warp) {
    Matrix xy = 100 * uniform(kStations + kAreas * kNodes, 2, seed);
    for (Index area = 0; area < kAreas; ++area) {
      nodes.push_back({squareAt(0.8 * xy.row(kStations + area * kNodes), 8.0 + static_cast<double>(area)),
                       Vector::Ones(kNodes),
                       {Matrix(kNodes, 0)}});
      xy.middleRows(kStations + area * kNodes, kNodes) = nodes.back().xy;
    }
    Matrix shocks = normal(xy.rows(), kTimes, seed + 100);
    for (Index t = 1; t < kTimes; ++t) shocks.col(t) = 0.6 * shocks.col(t - 1) + 0.8 * shocks.col(t);
    shocks.colwise() += 0.5 * normal(xy.rows(), 1, seed + 200).col(0);
    const Matrix surface = product(Matrix(exponential(xy, xy, 30).llt().matrixL()), shocks);
    const Matrix field = (surface + 0.3 * normal(xy.rows(), kTimes, seed + 300)).unaryExpr(warp);
    // The nodes' own noise averages out of a whole area, so its mean is taken over many draws of it.
    truth = Matrix::Zero(kAreas, kTimes);
    for (unsigned draw = 0; draw < 12; ++draw) {
      const Matrix noisy = (surface + 0.3 * normal(xy.rows(), kTimes, 1000 * seed + draw)).unaryExpr(warp);
      for (Index area = 0; area < kAreas; ++area)
        truth.row(area) += noisy.middleRows(kStations + area * kNodes, kNodes).colwise().mean() / 12;
    }
    data = simulate(kStations, kTimes, "1 Nug", seed);
    data.primary.xy = xy.topRows(kStations);
    data.primary.values = field.topRows(kStations);
  }

  Observations data;
  std::vector<AreaNodes> nodes;
  Matrix truth;
};

/// Of 90% intervals: for slices, and for periods.
std::pair<double, double> coverage(const std::function<double(double)> &warp, const FitOptions &options,
                                   double leastScored = -kInfinity) {
  Matrix weights = Matrix::Zero(World::kTimes, World::kPeriods);
  for (Index t = 0; t < World::kTimes; ++t)
    weights(t, t * World::kPeriods / World::kTimes) = double{World::kPeriods} / World::kTimes;
  Eigen::Array2d held(0, 0), counts(0, 0);
  Feedback silent;
  for (unsigned seed = 1; seed <= 6; ++seed) {
    const World world(seed, warp);
    const auto model = fit(world.data, options).model;
    const Predictor predictor(model, model->times);
    Periods periods(*model, weights, true);
    periods.calibrate(HeldOutErrors::of(model, world.data.primary.values, model->times, {}, silent));
    periods.calibrateAreas(
        HeldOutErrors::of(model, world.data.primary.values, model->times, {.inGroups = true}, silent));
    const auto score = [&](int kind, const Distribution &predicted, const Eigen::ArrayXXd &truth) {
      const auto isScored = (predicted.mean().array() > leastScored).eval();
      held[kind] += static_cast<double>(
          (isScored && truth >= predicted.lower(0.9).array() && truth <= predicted.upper(0.9).array())
              .count());
      counts[kind] += static_cast<double>(isScored.count());
    };
    for (Index area = 0; area < World::kAreas; ++area) {
      const Distribution mean = areaMean(predictor, world.nodes[area]).distribution;
      score(0, mean, world.truth.row(area));
      score(1, periods.ofAreas(mean), world.truth.row(area) * weights);
    }
  }
  return {held[0] / counts[0], held[1] / counts[1]};
}

auto holdsNinetyPerCent() {
  const auto isNear = testing::DoubleNear(0.9, 0.05);
  return testing::Pair(isNear, isNear);
}

}  // namespace

TEST(AreaMean, IsTheNaiveBlockKrigingFromAllStationsOrFromNeighbourhoodsThatHoldThemAll) {
  const Observations data = simulate(30, 4, "0.5 Nug + 2 Exp(30)", 1);
  const Matrix &xy = data.primary.xy;
  const AreaNodes nodes{squareAt({20, 30}, 25), uniform(kNodes, 1, 2), {Matrix(kNodes, 0)}};
  const Vector shares = nodes.weights / nodes.weights.sum();
  Matrix system = Matrix::Ones(31, 31);
  system.topLeftCorner(30, 30) = 2 * exponential(xy, xy, 30) + 0.5 * Matrix::Identity(30, 30);
  system(30, 30) = 0;
  Vector side = Vector::Ones(31);
  side.head(30) = 2 * exponential(xy, nodes.xy, 30) * shares;
  const Vector solved = system.fullPivLu().solve(side);
  const double variance = 2 * shares.dot(exponential(nodes.xy, nodes.xy, 30) * shares) - solved.dot(side);
  for (const double radius : {kInfinity, 1000.0}) {
    FitOptions options{.method = Method::Trace,
                       .smoothing = {BasisChoice::None},
                       .given = parseVariograms("0.5 Nug + 2 Exp(30)")};
    options.radius = radius;
    const Distribution mean =
        areaMean(Predictor(fit(data, options).model, data.primary.times), nodes).distribution;
    EXPECT_LT(distance(mean.values(), solved.head(30).transpose() * data.primary.values), 1e-9);
    EXPECT_NEAR(mean.traceVariance()[0], variance, 1e-9);
  }
}

TEST(AreaMean, OfOneNodeIsThePlaceWithoutItsNugget) {
  Observations data = persistent(40, 10, 3);
  data.primary.values.topLeftCorner(10, 4).setConstant(kNoData);
  for (const int neighbours : {0, 12}) {
    FitOptions options{
        .method = Method::Trace, .smoothing = {BasisChoice::None}, .given = parseVariograms("2 Exp(30)")};
    options.neighbours = neighbours;
    const auto model = fit(data, options).model;
    const Predictor predictor(model, model->times);
    const Matrix xy = 100 * uniform(1, 2, 4);
    const Distribution mean = areaMean(predictor, {xy, Vector::Ones(1), {Matrix(1, 0)}}).distribution;
    const Prediction place = predictor.predict(xy, {}, {.deviation = true});
    EXPECT_LT(distance(mean.values(), place.values) + distance(mean.sd(), place.sd), 1e-8);
  }
}

TEST(AreaMean, IntervalsHoldTheTrueMeansOfSlicesAndPeriods) {
  EXPECT_THAT(coverage([](double z) { return z; }, {}), holdsNinetyPerCent());
}

TEST(AreaMean, APeriodsIntervalAllowsForFewGroups) {
  const auto model = fit(simulate(30, 2, "0.5 Nug + 2 Exp(30)", 1), {}).model;
  const Distribution slices =
      areaMean(Predictor(model, model->times), {Matrix{{40, 60}}, Vector::Ones(1), {Matrix(1, 0)}})
          .distribution;
  for (const Index groups : {5, 50}) {
    // An error in one slice of two: the sum has half the variance of wholly correlated ones.
    const Matrix errors = Matrix{{1, 0}}.replicate(groups, 1), ones = Matrix::Ones(groups, 2);
    Periods periods(*model, Matrix::Ones(2, 1), false);
    periods.calibrateAreas({errors, ones, ones, allIndices(groups)});
    EXPECT_NEAR(periods.ofAreas(slices).sd()(0) / slices.sd().sum(), std::sqrt(0.5 * groups / (groups - 2)),
                1e-9);
  }
}

TEST(AreaMean, AShowerThatWasPredictedDryDoesNotNarrowAllPeriods) {
  const auto model = fit(simulate(30, 20, "0.5 Nug + 2 Exp(30)", 1), {}).model;
  const Distribution slices =
      areaMean(Predictor(model, model->times), {Matrix{{40, 60}}, Vector::Ones(1), {Matrix(1, 0)}})
          .distribution;
  Matrix errors = normal(10, 20, 2), deviations = Matrix::Ones(10, 20);
  const auto errorOfSum = [&] {
    Periods periods(*model, Matrix::Ones(20, 1), false);
    periods.calibrateAreas({errors, deviations, deviations, allIndices(10)});
    return periods.ofAreas(slices).sd()(0);
  };
  const double usual = errorOfSum();
  errors(3, 3) = 0.1;
  deviations(3, 3) = 1e-4;
  EXPECT_NEAR(errorOfSum() / usual, 1, 0.1);
}

TEST(AreaMean, IntervalsHoldUnderALogarithm) {
  FitOptions options;
  options.transform.kind = Transform::Kind::Log;
  EXPECT_THAT(coverage([](double z) { return std::exp(0.6 * z); }, options), holdsNinetyPerCent());
}

TEST(AreaMean, IntervalsHoldForRain) {
  EXPECT_THAT(coverage([](double z) { return 5 * std::pow(std::max(z, 0.0), 2); }, {}, 0.5),
              holdsNinetyPerCent());
}

}  // namespace curvekrige
