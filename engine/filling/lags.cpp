#include "curvekrige/filling/lags.h"

#include <Eigen/Cholesky>
#include <utility>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/gappy.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr Index kLags = 2, kFewestLeaders = 6, kMostLeaders = 24, kValuesALeader = 300, kFewestValues = 60,
                kStretches = 8, kRounds = 2;
constexpr double kDegrees = 15, kPriorResiduals = 20;
constexpr std::array kPenalties{10.0, 50.0, 250.0, 1250.0, 6250.0, 1e6};

/// A series less another, if there is one, so many times earlier.
struct Regressor {
  Index lag, series, less = -1;
  double penalty = 1;
};

std::vector<Regressor> regressorsOf(const Filling &filling, Index row, Index values) {
  const Index mean = filling.model.stations();
  const Indices &linked = filling.model.space[row].columns;
  std::vector<Regressor> regressors;
  for (size_t k = 2; k < linked.size(); ++k) regressors.push_back({0, linked[k], linked[1]});
  for (Index lag = row == mean ? 1 : 0; lag <= kLags; ++lag) regressors.push_back({lag, mean});
  const Index leaders = std::clamp(values / kValuesALeader, kFewestLeaders, kMostLeaders);
  Indices around = row == mean ? sampleIndices(mean, leaders + 1) : filling.layout->nearest[row];
  const Index own = row == mean ? around.back() : row;
  around.resize(std::min(leaders, std::ssize(around) - (row == mean ? 1 : 0)));
  for (Index lag = 1; lag <= kLags; ++lag)
    for (const Index other : around) regressors.push_back({lag, other, own, static_cast<double>(lag * lag)});
  return regressors;
}

/// The sums of products of the regressors and, last, of the plain residual, in each half of the times at
/// which the row's own series was observed.
struct Products {
  std::array<Matrix, 2> halves;
  double count = 0, weighted = 0;
};

Products productsOf(const Filling &filling, Index row, const std::vector<Regressor> &regressors,
                    const std::array<Matrix, 2> &whitened, const Vector &counts) {
  const SpaceTimeModel &model = filling.model;
  Indices times;
  for (Index t = kLags; t < counts.size(); ++t)
    if (row == model.stations() ? counts[t] > 0 : !std::isnan(filling.observed(t, row))) times.push_back(t);
  if (const Index most = filling.budget->lagValues; std::ssize(times) > most) {
    for (Index k = 0; k < most; ++k) times[k] = times[k * std::ssize(times) / most];
    times.resize(most);
  }
  const Index count = std::ssize(times), size = std::ssize(regressors) + 1;
  Products products{{Matrix::Zero(size, size), Matrix::Zero(size, size)}, static_cast<double>(count)};
  Vector roots = model.weights(times, row).cwiseSqrt(), residuals(counts.size());
  if (count > 0) roots /= std::sqrt(roots.squaredNorm() / products.count);
  Matrix design(count, size);
  for (const Matrix &series : whitened) {
    for (Index k = 0; const Regressor &one : regressors) {
      const double *first = series.col(one.series).data(),
                   *second = one.less < 0 ? nullptr : series.col(one.less).data();
      for (Index j = 0; j < count; ++j)
        design(j, k) = roots[j] * (first[times[j] - one.lag] - (second ? second[times[j] - one.lag] : 0));
      ++k;
    }
    model.space[row].combine(series, residuals.data());
    design.col(size - 1) = roots.cwiseProduct(residuals(times));
    for (Index k = 0; k < kStretches; ++k) {
      const auto stretch =
          design.middleRows(k * count / kStretches, (k + 1) * count / kStretches - k * count / kStretches);
      if (stretch.rows() > 0)
        multiply(stretch, stretch, products.halves[k % 2],
                 {.transposeLeft = true, .update = ProductOptions::Update::Add});
    }
  }
  return products;
}

/// The weights of the regressors and of the plain residual in the new residual, which has the variance 1.
Vector ridged(const Products &products, const std::vector<Regressor> &regressors) {
  const Index size = std::ssize(regressors);
  const Matrix whole = products.halves[0] + products.halves[1];
  Vector scales = whole.diagonal().head(size).array() / std::max(1.0, products.count) + kLeastVariance;
  for (Index k = 0; k < size; ++k) scales[k] *= regressors[k].penalty;
  const auto fit = [&](const Matrix &sums, double penalty) {
    Matrix normal = sums.topLeftCorner(size, size);
    normal.diagonal() += penalty * scales;
    Vector weights = Vector::Ones(size + 1);
    weights.head(size) = -normal.llt().solve(sums.col(size).head(size));
    return weights;
  };
  double best = kPenalties.back(), least = kInfinity;
  for (const double penalty : kPenalties) {
    double squares = 0;
    for (const int half : {0, 1}) {
      const Vector weights = fit(products.halves[half], penalty);
      squares += weights.dot(products.halves[1 - half] * weights);
    }
    if (squares < least) std::tie(best, least) = std::pair(penalty, squares);
  }
  const Vector weights = fit(whole, best);
  return weights /
         std::sqrt((weights.dot(whole * weights) + kPriorResiduals) / (products.count + kPriorResiduals));
}

void addLink(Links &links, Index column, double weight) {
  const auto found = std::ranges::find(links.columns, column);
  if (found == links.columns.end())
    links.add(column, weight);
  else
    links.weights[found - links.columns.begin()] += weight;
}

std::vector<SparseRows> learnLags(const Filling &filling, const std::array<Matrix, 2> &whitened,
                                  const Feedback &feedback) {
  const SparseRows &space = filling.model.space;
  const Vector counts = countsByRow(filling.observed);
  std::vector<SparseRows> lags(kLags + 1, SparseRows(space.size()));
  Quiet quiet(feedback);
  parallelFor(std::ssize(space), quiet, [&](Index row) {
    if (space[row].columns.empty()) return;
    const std::vector<Regressor> regressors =
        regressorsOf(filling, row, std::lround(counts.sum()) / filling.model.stations());
    const Vector weights = ridged(productsOf(filling, row, regressors, whitened, counts), regressors);
    lags[0][row] = space[row];
    for (double &weight : lags[0][row].weights) weight *= weights[std::ssize(regressors)];
    for (Index k = 0; const Regressor &one : regressors) {
      addLink(lags[one.lag][row], one.series, weights[k]);
      if (one.less >= 0) addLink(lags[one.lag][row], one.less, -weights[k]);
      ++k;
    }
  });
  return lags;
}

/// From the expected squares of the residuals.
Matrix studentWeights(Matrix squares) {
  const Index stations = squares.cols() - 1;
  Vector sums = Vector::Zero(squares.rows());
  for (Index i = 0; i < stations; ++i) sums += squares.col(i);
  const Vector usual =
      volatilityByTime(sums, Vector::Constant(squares.rows(), static_cast<double>(stations - 1)));
  squares.leftCols(stations).colwise() += Vector(kDegrees * usual.cwiseSqrt());
  squares.col(stations).array() += kDegrees;
  squares = (kDegrees + 1) / squares.array();
  return squares;
}

}  // namespace

bool canLearnLags(const Matrix &observed) {
  const Index values = tallyOf(observed).count;
  return values >= kFewestValues * observed.cols() && 3 * values >= observed.size();
}

void enrich(Filling &filling, bool lags, bool heavyTails, const Feedback &feedback) {
  for (int round = 0; round < kRounds && (lags || heavyTails); ++round) {
    SpaceTimeModel &model = filling.model;
    std::array<Matrix, 2> whitened;
    {
      GapSolver solver(model, filling.observed, feedback);
      Completion error = solver.drawError(kRoughTolerance);
      // The residuals do not depend on the weights, so those can make room.
      model.weights = {};
      Matrix squares = solver.residualsOf(error, true);
      if (lags) whitened[1] = solver.whitenedOf(error, true);
      error = {};
      squares = squares.cwiseAbs2() + solver.residualsOf(filling.completion).cwiseAbs2();
      if (lags) whitened[0] = solver.whitenedOf(filling.completion);
      model.weights = studentWeights(std::move(squares));
    }
    if (lags) model.lags = learnLags(filling, std::exchange(whitened, {}), feedback);
    if (!heavyTails) model.weights = {};
    filling.solve(kRoughTolerance, feedback);
  }
}

}  // namespace curvekrige
