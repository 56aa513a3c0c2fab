// The solver against the model written out as dense matrices.
#include "curvekrige/filling/gapsolver.h"

#include <Eigen/Cholesky>

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/linalg.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

Matrix covarianceAlong(const Vector &times, const MarkovProcess &process) {
  const Matrix lags = (times.replicate(1, times.size()).rowwise() - times.transpose()).cwiseAbs();
  return Matrix(process.variance * (-lags.array() / process.range).exp()) +
         process.noise * Matrix::Identity(times.size(), times.size());
}

struct SmallRecord {
  SmallRecord(Index stations, Index times, unsigned seed)
      : places(pointsOf(100 * uniform(stations, 2, seed))),
        observed((uniform(times, stations, seed + 1).array() < 0.35)
                     .select(kNoData, normal(times, stations, seed + 2))) {
    observed.row(3).setConstant(kNoData);
    observed.col(1).tail(times / 2).setConstant(kNoData);
    model.times = Vector::LinSpaced(times, 1, times) + 0.8 * uniform(times, 1, seed + 3);
    model.shapes.resize(times, 2);
    model.shapes << Vector::Constant(times, 2), normal(times, 1, seed + 4);
    model.departures = {0.7, 3, 0.2};
    model.common = {2, 5, 0.1};
    model.mean = normal(times, 1, seed + 5);
    const StationLayout layout(places, Vector::Zero(stations), {}, silent, usualBudget());
    model.space = krigingRows(layout, earlierNeighbours(places, silent), {variogram}, silent);
  }

  Completion solved() const {
    Completion completion{observed.array().isNaN().select(0, observed), Matrix::Zero(2, observed.cols())};
    GapSolver(model, observed, silent).solve(completion, 1e-9);
    return completion;
  }

  /// The mean of the gaps given the observed values, under a precision of all values and then any other
  /// unknowns, for which `linear` is the precision times the mean.
  Matrix conditioned(const Matrix &precision, const Vector &linear) const {
    Indices unknown, known;
    for (Index k = 0; k < precision.rows(); ++k)
      (k >= observed.size() || std::isnan(observed(k)) ? unknown : known).push_back(k);
    const Vector values = observed.reshaped(),
                 side = linear(unknown) - Matrix(precision(unknown, known)) * Vector(values(known)),
                 found = Matrix(precision(unknown, unknown)).llt().solve(side);
    Matrix result = observed;
    for (Index k = 0; k < std::ssize(unknown) && unknown[k] < observed.size(); ++k)
      result(unknown[k]) = found[k];
    return result;
  }

  Feedback silent;
  Variogram variogram{0.1, {{.sill = 1, .scale = 40}}};
  Points places;
  Matrix observed;
  SpaceTimeModel model;
};

Matrix inverseOf(const Matrix &matrix) {
  return matrix.llt().solve(Matrix::Identity(matrix.rows(), matrix.rows()));
}

}  // namespace

// With so few stations each has all earlier ones as neighbours, and the approximation in space is exact.
TEST(GapSolver, GivesTheMeanOfTheSeparableField) {
  for (unsigned seed = 1; seed <= 30; seed += 10) {
    const Index stations = 11, times = 14;
    const SmallRecord record(stations, times, seed);
    const SpaceTimeModel &model = record.model;
    Matrix space(stations, stations);
    for (Index i = 0; i < stations; ++i)
      for (Index j = 0; j < stations; ++j)
        space(i, j) =
            std::exp(-(record.places.row(i) - record.places.row(j)).norm() / 40) + (i == j ? 0.1 : 0);
    Matrix contrasts = inverseOf(space);
    const Vector sums = contrasts.rowwise().sum();
    contrasts -= sums * sums.transpose() / sums.sum();
    const Matrix own = inverseOf(covarianceAlong(model.times, model.departures) +
                                 model.shapes * model.shapes.transpose()),
                 common = inverseOf(covarianceAlong(model.times, model.common));
    Matrix precision(stations * times, stations * times);
    for (Index i = 0; i < stations; ++i)
      for (Index j = 0; j < stations; ++j)
        precision.block(i * times, j * times, times, times) =
            contrasts(i, j) * own + common / (stations * stations);
    const Vector linear = (common * model.mean / stations).replicate(stations, 1);
    EXPECT_LT(distance(record.solved().values, record.conditioned(precision, linear)), 1e-6);
  }
}

// The record has several tiles of times, and the lags reach across their edges.
TEST(GapSolver, LinksStationsInTilesAsInOnePiece) {
  const Index stations = 43, times = 2000;
  SmallRecord record(stations, times, 7);
  SpaceTimeModel &model = record.model;
  model.weights = 0.3 + uniform(times, stations + 1, 20).array();
  for (const Index lags : {1, 3}) {
    model.lags.assign(lags, SparseRows(stations + 1));
    model.lags[0] = model.space;
    std::vector<Matrix> dense(lags, Matrix::Zero(stations + 1, stations + 1));
    for (Index lag = 0; lag < lags; ++lag) {
      for (Index i = 0; i <= stations; ++i) {
        Links &links = model.lags[lag][i];
        if (lag > 0) links.add((i + 3 * lag) % (stations + 1), 0.3);
        for (size_t k = 0; const Index j : links.columns) dense[lag](i, j) += links.weights[k++];
      }
    }
    const Matrix v = normal(times, stations + 1, 21);
    Matrix r = Matrix::Zero(times, stations + 1), gradient = r;
    for (Index lag = 0; lag < lags; ++lag)
      r.bottomRows(times - lag) += outerProducts(v.topRows(times - lag), dense[lag]);
    for (Index lag = 0; lag < lags; ++lag)
      gradient.topRows(times - lag) +=
          product(r.cwiseProduct(model.weights).bottomRows(times - lag), dense[lag]);

    AcrossStations across(model, record.silent);
    for (Index i = 0; i < stations; ++i) across.group(i / kLanes).row(i % kLanes) = v.col(i);
    across.mean().row(0) = v.col(stations);
    EXPECT_LT(distance(across.residuals(), r), 1e-10);
    across.toGradient();
    EXPECT_LT(distance(across.whitened(), gradient), 1e-10);
  }
  const Matrix onAll = record.solved().values;
  const ThreadLimit one(1);
  EXPECT_TRUE(record.solved().values == onAll);
}

TEST(GapSolver, MinimisesTheSumOfSquaresWithLagsAndWeights) {
  const Index stations = 20, times = 12, values = stations * times, count = values + 2 * stations;
  SmallRecord record(stations, times, 5);
  SpaceTimeModel &model = record.model;
  model.weights = 0.3 + uniform(times, stations + 1, 20).array();
  model.lags = {model.space, SparseRows(stations + 1), SparseRows(stations + 1)};
  for (Index i = 0; i <= stations; ++i) {
    model.lags[1][i].add((i + 3) % (stations + 1), 0.3);
    model.lags[2][i].add(i, -0.2);
  }
  // Each v as a map from the values, the coefficients and the number 1.
  const auto whitening = [&](const MarkovProcess &process) -> Matrix {
    return covarianceAlong(model.times, process).llt().matrixL().solve(Matrix::Identity(times, times));
  };
  const Matrix own = whitening(model.departures), common = whitening(model.common);
  std::vector<Matrix> v(stations + 1, Matrix::Zero(times, count + 1));
  for (Index i = 0; i < stations; ++i) {
    v[i].middleCols(i * times, times) = own;
    v[i].middleCols(values + 2 * i, 2) = -own * model.shapes;
    v[stations].middleCols(i * times, times) = common / stations;
  }
  v[stations].col(count) = -common * model.mean;
  Matrix products = Matrix::Zero(count + 1, count + 1);
  for (Index i = 0; i <= stations; ++i) {
    Matrix r = Matrix::Zero(times, count + 1), s = Matrix::Zero(2, count + 1);
    for (Index lag = 0; lag < 3; ++lag)
      for (size_t k = 0; const Index j : model.lags[lag][i].columns)
        r.bottomRows(times - lag) += model.lags[lag][i].weights[k++] * v[j].topRows(times - lag);
    for (size_t k = 0; const Index j : model.space[i].columns)
      if (j < stations) s.middleCols(values + 2 * j, 2).diagonal().array() += model.space[i].weights[k++];
    const Matrix rows = stacked(model.weights.col(i).cwiseSqrt().asDiagonal() * r, s);
    products += innerProducts(rows, rows);
  }
  const Matrix expected =
      record.conditioned(products.topLeftCorner(count, count), -products.col(count).head(count));
  EXPECT_LT(distance(record.solved().values, expected), 1e-6);
}

}  // namespace curvekrige
