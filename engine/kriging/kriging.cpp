#include "curvekrige/kriging/kriging.h"

#include "curvekrige/core/require.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kriging/globalkriging.h"
#include "curvekrige/kriging/localkriging.h"

namespace curvekrige {
namespace {

// In variances. It leaves a weight that no map shows, and half the digits of a held-out variance.
constexpr double kLargestError = 1e8;

}  // namespace

bool Process::fits(const Network &network) const {
  const Index variables = std::ssize(sets);
  if (variables == 0 || sets[0] != 0 || !std::ranges::is_sorted(sets) ||
      sets.back() >= std::ssize(network.options().sets))
    return false;
  Index rows = 0;
  for (const Index set : sets) rows += network.stations(set).rows();
  return std::ssize(model.entries) == variables * (variables + 1) / 2 &&
         (errors.size() == 0 || (errors.size() == rows && (errors.array() >= 0).all()));
}

std::unique_ptr<Kriging> Kriging::create(std::shared_ptr<const Network> network, const Process &process,
                                         const Feedback &feedback) {
  if (network && network->isLocal()) return std::make_unique<LocalKriging>(std::move(network), process);
  return std::make_unique<GlobalKriging>(std::move(network), process, feedback);
}

Kriging::Kriging(std::shared_ptr<const Network> network, const Process &process)
    : mNetwork(std::move(network)), mProcess(process), mFirstRow{0} {
  if (!mNetwork || !process.fits(*mNetwork))
    throw InputError(
        "The process does not fit the network. Give each variable one of the network's sets, in order from "
        "set 0, each pair of variables a variogram, and each row an error or none.");
  // Data that do not vary are predicted by their mean, as under a nugget, but with certainty.
  mCertain = variables() == 1 && process.model.entries[0].sill() == 0;
  if (mCertain) mProcess.model.entries[0] = {.nugget = 1};
  for (const Variogram &variogram : mProcess.model.entries) {
    if (!variogram.isBounded() && !mNetwork->options().estimateMean)
      throw InputError(
          "The power model has no sill, which MEAN=sample needs. Use another model, or MEAN=estimated.");
    mCovariances.emplace_back(variogram, mNetwork->diameter());
    mSurfaces.emplace_back(Variogram{0, variogram.structures}, mNetwork->diameter());
  }
  for (const Index set : process.sets) mFirstRow.push_back(mFirstRow.back() + mNetwork->stations(set).rows());
  Index read = 0;
  for (const Variogram &variogram : process.model.entries) read = std::max(read, variogram.covariates());
  if (read > 0 && variables() > 1)
    throw InputError(
        "The variograms of cokriging cannot read covariates. Take z1 and the like out of VARIOGRAM.");
  mCovariates = read > 0 ? mNetwork->options().covariates : Matrix(mFirstRow.back(), 0);
  mCovariances[0].variances(mCovariates);  // refuses too few
  for (Index a = 0; a < variables() && mProcess.errors.size() > 0; ++a) {
    auto errors = mProcess.errors.segment(mFirstRow[a], mFirstRow[a + 1] - mFirstRow[a]);
    errors = errors.cwiseMin(kLargestError * covariance(a, a).variance());
  }
}

Matrix Kriging::covariatesOf(const Targets &targets) const {
  if (mCovariates.cols() == 0) return Matrix(targets.points.rows(), 0);
  requireCount(targets.covariates.cols(), mCovariates.cols(), "The targets need the stations' covariates");
  return targets.covariates;
}

void Kriging::Data::carry(const Matrix &ownVariances, const Matrix &sharedVariances) {
  own = transposed(ownVariances);
  shared = transposed(sharedVariances);
  shared = shared.cwiseSqrt();
  // What the weights leave to the mean, as in simple kriging, has the mean's error.
  meanShared = shared.rowwise().mean();
  shared.colwise() -= meanShared;
}

Matrix Kriging::carried(const Data &data, const ConstMatrixRef &weights) {
  return outerProducts(weights.cwiseAbs2(), data.own) +
         (outerProducts(weights, data.shared).rowwise() + data.meanShared.transpose()).cwiseAbs2();
}

Eigen::RowVectorXd Kriging::blockVariances(const Targets &, const Vector &, const Data &) const {
  throw InputError("This kind of kriging has no means over areas.");
}

Matrix Kriging::covariancesWith(Index variable, const Points &points, const Matrix &covariates,
                                const Indices &rows, bool isSurface) const {
  Matrix result(points.rows(), std::ssize(rows));
  for (Index b = 0; b < variables(); ++b) {
    const auto first = std::ranges::lower_bound(rows, mFirstRow[b]),
               last = std::ranges::lower_bound(rows, mFirstRow[b + 1]);
    if (first == last) continue;
    Indices own(first, last);
    const Matrix atStations = mCovariates(own, Eigen::all);
    for (Index &row : own) row -= mFirstRow[b];
    const Points stations = mNetwork->stations(mProcess.sets[b])(own, Eigen::all);
    (isSurface ? mSurfaces : mCovariances)[mProcess.model.position(variable, b)].between(
        points, covariates, stations, atStations, result.middleCols(first - rows.begin(), last - first));
  }
  return result;
}

std::pair<double, Eigen::RowVectorXd> Kriging::meanCovariances(Index variable, const Targets &targets,
                                                               const Vector &shares,
                                                               const Indices &rows) const {
  constexpr Index kTargetsAtOnce = 128;
  const Matrix covariates = covariatesOf(targets);
  double within = 0;
  Eigen::RowVectorXd withRows = Eigen::RowVectorXd::Zero(std::ssize(rows));
  for (Index first = 0; first < shares.size(); first += kTargetsAtOnce) {
    const Index size = std::min(kTargetsAtOnce, shares.size() - first);
    const Points points = targets.points.middleRows(first, size);
    const Matrix own = covariates.middleRows(first, size);
    Matrix among(size, shares.size());
    mSurfaces[mProcess.model.position(variable, variable)].between(points, own, targets.points, covariates,
                                                                   among);
    within += shares.segment(first, size).dot(among * shares);
    withRows += shares.segment(first, size).transpose() * covariancesWith(variable, points, own, rows, true);
  }
  return {within, withRows};
}

void Kriging::requireRows(const Matrix &values) const {
  if (values.rows() != mFirstRow.back())
    throw InputError(concat("The data have ", values.rows(), " rows for ", mFirstRow.back(),
                            " stations. Give a row for each station of each variable."));
}

double Kriging::settled(double variance, Index variable) const {
  if (std::isnan(variance)) return variance;
  return mCertain || variance < 1e-12 * covariance(variable, variable).variance() ? 0 : variance;
}

}  // namespace curvekrige
