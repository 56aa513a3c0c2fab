#include "curvekrige/filling/gapsolver.h"

#include <boost/random/normal_distribution.hpp>
#include <random>
#include <utility>

#include "curvekrige/core/parallel.h"

namespace curvekrige {
namespace {

constexpr int kMostIterations = 300;
constexpr Index kValuesAThread = 20'000;  // fewer take less time than it does to start one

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
      mDecays(model.departures.decays(model.times)),
      mAcross(model, feedback),
      mSpaceTransposed(transposed(model.space)),
      mGroups((mStations + kLanes - 1) / kLanes),
      mStarts{0},
      mCoefficientResiduals(Matrix::Zero(model.shapes.cols(), mStations + 1)) {
  const Vector precisions = mAcross.precisions();
  mSpatial.setZero(kLanes * std::ssize(mGroups));
  if (mStations > 1) mSpatial.head(mStations) = precisions.head(mStations).cwiseInverse();

  forEachGroup([&](Index group) {
    mGroups[group].emplace(model, mDecays, observed.middleCols(kLanes * group, widthOf(group)));
  });
  for (const auto &group : mGroups) mStarts.push_back(mStarts.back() + group->unknowns());

  // Each observed station ties the mean about as firmly as its neighbours tie it.
  const Vector firmness = precisions.head(mStations).cwiseMax(1e-30);
  Eigen::ArrayXd ties = Eigen::ArrayXd::Zero(mTimes);
  for (Index i = 0; i < mStations; ++i)
    ties += observed.col(i).array().unaryExpr(
        [one = firmness[i]](double value) { return std::isnan(value) ? 0 : one; });
  ties *= mOwn.precisions().array();
  mMeanShares = (1 + ties * model.common.noise).inverse();
  Lanes ofMean = Lanes::Zero(kLanes, mTimes);
  ofMean.row(0) = ties * mMeanShares.array();
  mMeanBridges.emplace(model.common.decays(model.times), model.common.variance, std::move(ofMean));
}

template <typename Values>
void GapSolver::whiten(const Values &valuesOf, const Matrix &coefficients, const Vector &mean) {
  forEachGroup([&](Index group) {
    const Index first = kLanes * group, width = widthOf(group);
    Lanes own = Lanes::Zero(kLanes, coefficients.rows());
    own.topRows(width) = -coefficients.middleCols(first, width).transpose();
    LanesRef lanes = mAcross.group(group);
    setToCurves(lanes, own, mModel.shapes);
    valuesOf(group, lanes);
    mOwn.apply(lanes);
    for (Index i = first; i < first + width; ++i)
      mModel.space[i].combine(coefficients, mCoefficientResiduals.col(i).data());
  });
  mAcross.mean().row(0) = mean;
  mCommon.apply(mAcross.mean());
}

void GapSolver::whiten(const Completion &completion, bool isError) {
  Vector mean = Vector::Zero(mTimes);
  for (const auto &column : completion.values.colwise()) mean += column;
  mean /= static_cast<double>(mStations);
  if (!isError) mean -= mModel.mean;
  whiten(
      [&](Index group, LanesRef &lanes) {
        lanes.topRows(widthOf(group)) +=
            completion.values.middleCols(kLanes * group, widthOf(group)).transpose();
      },
      completion.coefficients, mean);
}

void GapSolver::whiten(const Vector &unknowns) {
  const Index shapes = mModel.shapes.cols();
  Matrix coefficients(shapes, mSpatial.size());
  for (Index group = 0; group < std::ssize(mGroups); ++group)
    coefficients.middleCols<kLanes>(kLanes * group) =
        Lanes::Map(unknowns.data() + mStarts[group + 1] - kLanes * shapes, kLanes, shapes).transpose();
  whiten(
      [&](Index group, LanesRef &lanes) {
        for (const double *value = unknowns.data() + mStarts[group];
             const int at : mGroups[group]->positions())
          lanes(at) += *value++;
      },
      coefficients, sumsByTime(unknowns) / static_cast<double>(mStations));
}

Vector GapSolver::sumsByTime(const Vector &unknowns) const {
  Vector sums = Vector::Zero(mTimes);
  for (Index group = 0; group < std::ssize(mGroups); ++group)
    for (const double *value = unknowns.data() + mStarts[group]; const int at : mGroups[group]->positions())
      sums[at / kLanes] += *value++;
  return sums;
}

void GapSolver::gradient(Vector &result) {
  const Index shapes = mModel.shapes.cols();
  mCommon.applyTransposed(mAcross.mean());
  const Vector mean = mAcross.mean().row(0) / static_cast<double>(mStations);
  forEachGroup([&](Index group) {
    Matrix prior = Matrix::Zero(shapes, kLanes);
    for (Index i = 0; i < widthOf(group); ++i)
      mSpaceTransposed[kLanes * group + i].combine(mCoefficientResiduals, prior.col(i).data());
    const LanesRef lanes = mAcross.group(group);
    mOwn.applyTransposed(lanes);
    double *value = result.data() + mStarts[group];
    for (const int at : mGroups[group]->positions()) *value++ = lanes(at) + mean[at / kLanes];
    Lanes::Map(value, kLanes, shapes) = prior.transpose() - sumsAlong(lanes, mModel.shapes);
  });
}

void GapSolver::precondition(const Vector &vector, Vector &result) const {
  const Vector sums = sumsByTime(vector).cwiseProduct(mMeanShares);
  Lanes bridged = Lanes::Zero(kLanes, mTimes);
  bridged.row(0) = sums;
  mMeanBridges->apply(bridged);
  const Vector mean = bridged.row(0).transpose().cwiseProduct(mMeanShares) + mModel.common.noise * sums;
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
    whiten(direction);
    mAcross.toGradient();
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
  whiten(completion, false);
  mAcross.toGradient();
  descend(completion, tolerance);
}

// The minimum for r and s that start as random errors has the distribution of the solution's error.
Completion GapSolver::drawError(double tolerance) {
  std::mt19937_64 random(1);
  boost::random::normal_distribution<double> normal;
  Matrix drawn(mTimes, mStations + 1);
  for (Matrix *residuals : {&drawn, &mCoefficientResiduals})
    for (double &residual : residuals->reshaped()) residual = normal(random);
  if (mModel.weights.size() > 0) drawn.array() *= mModel.weights.array().rsqrt();
  mAcross.toGradient(std::exchange(drawn, {}));
  Completion error{Matrix::Zero(mTimes, mStations), Matrix::Zero(mModel.shapes.cols(), mStations)};
  descend(error, tolerance);
  return error;
}

Matrix GapSolver::whitenedOf(const Completion &completion, bool isError) {
  whiten(completion, isError);
  return mAcross.whitened();
}

Matrix GapSolver::residualsOf(const Completion &completion, bool isError) {
  whiten(completion, isError);
  return mAcross.residuals();
}

Matrix GapSolver::temporalVariances() const {
  Matrix result(mTimes, mStations);
  forEachGroup([&](Index group) {
    const OwnGaps &own = *mGroups[group];
    result.middleCols(kLanes * group, widthOf(group)).setZero();
    if (own.positions().empty()) return;
    const Vector variances = own.variances();
    for (Index k = 0; const int at : own.positions())
      result(at / kLanes, kLanes * group + at % kLanes) = variances[k++];
  });
  return result;
}

}  // namespace curvekrige
