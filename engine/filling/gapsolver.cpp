#include "curvekrige/filling/gapsolver.h"

#include <boost/random/normal_distribution.hpp>
#include <random>

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/product.h"

namespace curvekrige {
namespace {

constexpr int kMostIterations = 300;
constexpr Index kValuesAThread = 20'000;  // fewer take less time than it does to start one

/// result = the sum over lags of the combined series, moved later by that lag, or with `direction` -1
/// earlier.
void combineLags(const std::vector<SparseRows> &lags, Index row, const Matrix &series, int direction,
                 Eigen::Ref<Vector> result) {
  lags[0][row].combine(series, result.data());
  Vector part(lags.size() > 1 ? result.size() : 0);
  for (Index lag = 1; lag < std::min(std::ssize(lags), result.size()); ++lag) {
    lags[lag][row].combine(series, part.data());
    const Index count = result.size() - lag;
    result.segment(direction > 0 ? lag : 0, count) += part.segment(direction > 0 ? 0 : lag, count);
  }
}

}  // namespace

template <typename Body>
void GapSolver::forEachGroup(const Body &body) const {
  Quiet quiet(mFeedback);
  parallelChunks(std::ssize(mGroups), 1 + kValuesAThread / (kLanes * mTimes), quiet,
                 [&](Index first, Index count) {
                   for (Index group = first; group < first + count; ++group) body(group);
                 });
}

GapSolver::GapSolver(const SpaceTimeModel &model, const Matrix &observed, const Feedback &feedback)
    : mModel(model),
      mFeedback(feedback),
      mStations(observed.cols()),
      mTimes(observed.rows()),
      mOwn(model.times, model.departures),
      mCommon(model.times, model.common),
      mLags(model.lags.empty() ? std::vector<SparseRows>(1, model.space) : model.lags),
      mSpaceTransposed(transposed(model.space)),
      mGroups((mStations + kLanes - 1) / kLanes),
      mStarts{0},
      mWhitened(mTimes, mStations + 1),
      mResiduals(mTimes, mStations + 1),
      mCoefficientResiduals(Matrix::Zero(model.shapes.cols(), mStations + 1)) {
  Vector precisions = Vector::Zero(mStations + 1);
  for (const SparseRows &rows : mLags) {
    mLagsTransposed.push_back(transposed(rows));
    precisions += columnSquares(rows);
  }
  mSpatial.setZero(kLanes * std::ssize(mGroups));
  if (mStations > 1) mSpatial.head(mStations) = precisions.head(mStations).cwiseInverse();

  const Vector decays = model.departures.decays(model.times);
  forEachGroup([&](Index group) {
    mGroups[group].emplace(model, decays, observed.middleCols(kLanes * group, widthOf(group)));
  });
  for (const auto &group : mGroups) mStarts.push_back(mStarts.back() + group->unknowns());

  // Each observed station ties the mean about as firmly as its neighbours tie it.
  Eigen::ArrayXd ties = Eigen::ArrayXd::Zero(mTimes);
  for (Index i = 0; i < mStations; ++i)
    ties += (!observed.col(i).array().isNaN()).cast<double>() * std::max(precisions[i], 1e-30);
  ties *= mOwn.precisions().array();
  mMeanShares = (1 + ties * model.common.noise).inverse().transpose();
  mMeanBridges.emplace(model.common.decays(model.times), model.common.variance,
                       Series<1>(ties.transpose() * mMeanShares.array()));
}

template <typename Values>
void GapSolver::residualsOf(const Values &valuesOf, const Matrix &coefficients, Series<1> mean) {
  forEachGroup([&](Index group) {
    const Index first = kLanes * group, width = widthOf(group);
    Matrix own = Matrix::Zero(kLanes, coefficients.rows());
    own.topRows(width) = -coefficients.middleCols(first, width).transpose();
    Lanes lanes(kLanes, mTimes);
    multiply(own, mModel.shapes, lanes, {.transposeRight = true});
    valuesOf(group, lanes);
    mOwn.apply(lanes);
    for (Index i = 0; i < width; ++i) mWhitened.col(first + i) = lanes.row(i);
  });
  mCommon.apply(mean);
  mWhitened.col(mStations) = mean;
  forEachGroup([&](Index group) {
    for (Index i = kLanes * group; i < kLanes * group + widthOf(group); ++i) {
      combineLags(mLags, i, mWhitened, 1, mResiduals.col(i));
      mModel.space[i].combine(coefficients, mCoefficientResiduals.col(i).data());
    }
  });
  combineLags(mLags, mStations, mWhitened, 1, mResiduals.col(mStations));
}

void GapSolver::residualsOf(const Completion &completion, bool isError) {
  Vector mean = Vector::Zero(mTimes);
  for (const auto &column : completion.values.colwise()) mean += column;
  mean /= static_cast<double>(mStations);
  if (!isError) mean -= mModel.mean;
  residualsOf(
      [&](Index group, Lanes &lanes) {
        lanes.topRows(widthOf(group)) +=
            completion.values.middleCols(kLanes * group, widthOf(group)).transpose();
      },
      completion.coefficients, mean.transpose());
}

void GapSolver::residualsOf(const Vector &unknowns) {
  const Index shapes = mModel.shapes.cols();
  Matrix coefficients(shapes, mSpatial.size());
  for (Index group = 0; group < std::ssize(mGroups); ++group)
    coefficients.middleCols<kLanes>(kLanes * group) =
        Lanes::Map(unknowns.data() + mStarts[group + 1] - kLanes * shapes, kLanes, shapes).transpose();
  residualsOf(
      [&](Index group, Lanes &lanes) {
        for (const double *value = unknowns.data() + mStarts[group];
             const int at : mGroups[group]->positions())
          lanes(at) += *value++;
      },
      coefficients, sumsByTime(unknowns) / static_cast<double>(mStations));
}

Series<1> GapSolver::sumsByTime(const Vector &unknowns) const {
  Lanes sums = Lanes::Zero(kLanes, mTimes);
  for (Index group = 0; group < std::ssize(mGroups); ++group)
    for (const double *value = unknowns.data() + mStarts[group]; const int at : mGroups[group]->positions())
      sums(at) += *value++;
  return sums.colwise().sum();
}

void GapSolver::gradient(Vector &result) {
  if (mModel.weights.size() > 0) mResiduals.array() *= mModel.weights.array();
  const Index shapes = mModel.shapes.cols();
  Vector ofMean(mTimes);
  combineLags(mLagsTransposed, mStations, mResiduals, -1, ofMean);
  Series<1> mean = ofMean.transpose() / static_cast<double>(mStations);
  mCommon.applyTransposed(mean);
  forEachGroup([&](Index group) {
    Lanes lanes(kLanes, mTimes);
    Matrix prior = Matrix::Zero(shapes, kLanes);
    Vector column(mTimes);
    lanes.bottomRows(kLanes - widthOf(group)).setZero();
    for (Index i = 0; i < widthOf(group); ++i) {
      combineLags(mLagsTransposed, kLanes * group + i, mResiduals, -1, column);
      lanes.row(i) = column;
      mSpaceTransposed[kLanes * group + i].combine(mCoefficientResiduals, prior.col(i).data());
    }
    mOwn.applyTransposed(lanes);
    double *value = result.data() + mStarts[group];
    for (const int at : mGroups[group]->positions()) *value++ = lanes(at) + mean[at / kLanes];
    Matrix::Map(value, kLanes, shapes) = prior.transpose() - product(lanes, mModel.shapes);
  });
}

void GapSolver::precondition(const Vector &vector, Vector &result) const {
  const Series<1> sums = sumsByTime(vector).cwiseProduct(mMeanShares);
  Series<1> mean = sums;
  mMeanBridges->apply(mean);
  mean = mean.cwiseProduct(mMeanShares) + mModel.common.noise * sums;
  forEachGroup([&](Index group) {
    double *value = result.data() + mStarts[group];
    mGroups[group]->applyCovariance(vector.data() + mStarts[group], mSpatial.data() + kLanes * group, value);
    for (const int at : mGroups[group]->positions()) *value++ += mean[at / kLanes];
  });
}

void GapSolver::descend(Completion &completion, double tolerance) {
  const Index count = mStarts.back(), shapes = mModel.shapes.cols();
  Vector slope(count), direction(count), work(count), step = Vector::Zero(count);
  gradient(slope);
  precondition(slope, direction);
  // In a sparse record, the few values give the solution all the freedom that it has.
  const Index gaps = count - mSpatial.size() * shapes, freedom = std::min(gaps, mStations * mTimes - gaps);
  const double enough = tolerance * tolerance * static_cast<double>(std::max<Index>(1, freedom));
  double size = slope.dot(direction);
  for (int k = 0; k < kMostIterations && size > enough; ++k) {
    residualsOf(direction);
    gradient(work);
    const double length = size / direction.dot(work);
    if (!(length > 0 && std::isfinite(length))) break;
    step -= length * direction;
    slope -= length * work;
    precondition(slope, work);
    const double before = std::exchange(size, slope.dot(work));
    direction = work + size / before * direction;
  }
  forEachGroup([&](Index group) {
    const double *value = step.data() + mStarts[group];
    for (const int at : mGroups[group]->positions())
      completion.values(at / kLanes, kLanes * group + at % kLanes) += *value++;
    completion.coefficients.middleCols(kLanes * group, widthOf(group)) +=
        Matrix::Map(value, kLanes, shapes).topRows(widthOf(group)).transpose();
  });
}

void GapSolver::solve(Completion &completion, double tolerance) {
  residualsOf(completion, false);
  descend(completion, tolerance);
}

// The minimum for r and s that start as random errors has the distribution of the solution's error.
Completion GapSolver::drawError(double tolerance) {
  std::mt19937_64 random(1);
  boost::random::normal_distribution<double> normal;
  for (Matrix *residuals : {&mResiduals, &mCoefficientResiduals})
    for (double &residual : residuals->reshaped()) residual = normal(random);
  if (mModel.weights.size() > 0) mResiduals.array() *= mModel.weights.array().rsqrt();
  Completion error{Matrix::Zero(mTimes, mStations), Matrix::Zero(mModel.shapes.cols(), mStations)};
  descend(error, tolerance);
  return error;
}

GapSolver::Errors GapSolver::errorsOf(const Completion &completion, bool isError) {
  residualsOf(completion, isError);
  return {mWhitened, mResiduals};
}

Matrix GapSolver::temporalVariances() const {
  Matrix result = Matrix::Zero(mTimes, mStations);
  forEachGroup([&](Index group) {
    const OwnGaps &own = *mGroups[group];
    if (own.positions().empty()) return;
    const Lanes variances = own.variances();
    for (const int at : own.positions()) result(at / kLanes, kLanes * group + at % kLanes) = variances(at);
  });
  return result;
}

}  // namespace curvekrige
