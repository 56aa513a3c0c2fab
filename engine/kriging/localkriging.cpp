#include "curvekrige/kriging/localkriging.h"

#include <numeric>

#include "curvekrige/core/linalg.h"
#include "curvekrige/kriging/globalkriging.h"
#include "curvekrige/solver/neighbourhood.h"

namespace curvekrige {

struct LocalKriging::Workspace {
  Indices rows;      // of the data, variable after variable
  Indices firstRow;  // of each variable among those
  Points stations, targets;
  Matrix atStations, atTargets, atAllTargets;  // the covariates that the variogram reads
  NeighbourhoodSystem system;
  Vector squaredWeights, shared;

  // Kriging::carried() for the system's present weights.
  void carry(const Data &data, Eigen::Ref<Vector> result) {
    squaredWeights = system.weights().cwiseAbs2();
    shared.resize(result.size());
    combineColumns(data.own, rows.data(), squaredWeights.data(), firstRow[1], result.data());
    combineColumns(data.shared, rows.data(), system.weights().data(), firstRow[1], shared.data());
    result += (shared + data.meanShared).cwiseAbs2();
  }
};

Kriging::Data LocalKriging::prepare(Matrix values) const {
  requireRows(values);
  return {transposed(values), {}, values.cols()};
}

void LocalKriging::gather(const Targets &targets, const Targets::Group &group, Workspace &work) const {
  work.rows.clear();
  work.firstRow.assign(1, 0);
  for (const Index set : mProcess.sets) work.firstRow.push_back(work.firstRow.back() + group.counts[set]);
  if (work.firstRow.back() > GlobalKriging::kMostRows)
    throw InputError(concat(work.firstRow.back(), " stations are in one neighbourhood, and the limit is ",
                            GlobalKriging::kMostRows, ". Lower NEIGHBOURS or RADIUS."));
  if (work.stations.rows() < work.firstRow.back()) work.stations.resize(work.firstRow.back(), 3);
  for (Index a = 0; a < variables(); ++a) {
    const Index set = mProcess.sets[a],
                first = std::accumulate(group.counts.begin(), group.counts.begin() + set, Index(0));
    const Points &stations = mNetwork->stations(set);
    for (Index k = first; k < first + group.counts[set]; ++k) {
      work.stations.row(std::ssize(work.rows)) = stations.row(group.neighbours[k]);
      work.rows.push_back(mFirstRow[a] + group.neighbours[k]);
    }
  }
  if (work.targets.rows() < std::ssize(group.members)) work.targets.resize(2 * std::ssize(group.members), 3);
  for (Index k = 0; const Index i : group.members) work.targets.row(k++) = targets.points.row(i);
  if (mCovariates.cols() == 0) return;
  work.atStations = selectRows(mCovariates, work.rows);
  work.atTargets = selectRows(work.atAllTargets, group.members);
}

// The system's targets are the group's members, for one predicted variable after another.
void LocalKriging::factorise(const Targets &targets, const Targets::Group &group, Workspace &work) const {
  const Index members = std::ssize(group.members), predicted = mProcess.predicted();
  const auto stationsOf = [&](Index a) {
    return work.stations.middleRows(work.firstRow[a], work.firstRow[a + 1] - work.firstRow[a]);
  };
  const auto fill = [&](NeighbourhoodSystem::Blocks &blocks) {
    for (Index b = 0; b < variables(); ++b) {
      const auto here = stationsOf(b);
      const Index first = work.firstRow[b], count = here.rows();
      covariance(b, b).among(here, work.atStations, blocks.covariances.block(first, first, count, count));
      for (Index a = b + 1; a < variables(); ++a)
        covariance(a, b).between(
            stationsOf(a), here,
            blocks.covariances.block(work.firstRow[a], first, stationsOf(a).rows(), count));
      for (Index a = 0; a < predicted; ++a)
        covariance(a, b, targets)
            .between(work.targets.topRows(members), work.atTargets, here, work.atStations,
                     blocks.targetCovariances.block(a * members, first, members, count));
      if (b < constants()) blocks.drift.row(b).segment(first, count).setOnes();
      if (b < constants() && b < predicted) blocks.targetDrift.col(b).segment(b * members, members).setOnes();
    }
    for (Index k = 0; k < std::ssize(work.rows) && mProcess.errors.size() > 0; ++k)
      blocks.covariances(k, k) += mProcess.errors[work.rows[k]];
    const Matrix &drift = mNetwork->options().drift;
    for (Index j = 0; j < drift.cols(); ++j) {
      for (Index k = 0; k < work.firstRow[1]; ++k) blocks.drift(constants() + j, k) = drift(work.rows[k], j);
      for (Index k = 0; k < predicted * members; ++k)
        blocks.targetDrift(k, constants() + j) = targets.drift(group.members[k % members], j);
    }
  };
  work.system.factorise(std::ssize(work.rows), driftTerms(), predicted * members, fill);
}

Kriging::Result LocalKriging::predict(const Targets &targets, const Data &data, bool withVariance,
                                      const Feedback &feedback) const {
  const Index count = targets.points.rows(), predicted = mProcess.predicted();
  Matrix values = Matrix::Constant(predicted * data.columns, count, kNoData);
  Matrix variances = Matrix::Constant(count, predicted, kNoData);
  Matrix fromData = Matrix::Zero(withVariance ? data.own.rows() : 0, count);
  Workspace work;
  work.atAllTargets = covariatesOf(targets);
  Matrix own(count, predicted);
  for (Index a = 0; a < predicted; ++a) own.col(a) = covariance(a, a).variances(work.atAllTargets);
  for (const Targets::Group &group : targets.groups) {
    gather(targets, group, work);
    const Index size = std::ssize(work.rows), members = std::ssize(group.members);
    if (size > 64) feedback.throwIfCancelled();
    factorise(targets, group, work);
    for (Index side = 0; side < predicted * members; ++side) {
      const Index a = side / members, target = group.members[side % members];
      variances(target, a) = settled(work.system.solve(side, own(target, a)), a);
      combineColumns(data.values, work.rows.data(), work.system.weights().data(), size,
                     values.col(target).data() + a * data.columns);
      if (a == 0 && fromData.size() > 0) work.carry(data, fromData.col(target));
    }
  }
  return {transposed(values),
          fromData.rows() > 0 ? sideBySide(variances, transposed(fromData)) : std::move(variances)};
}

// Each target keeps its own neighbours, so the mean is that of the map.
Eigen::RowVectorXd LocalKriging::blockVariances(const Targets &targets, const Vector &shares,
                                                const Data &data) const {
  const Index predicted = mProcess.predicted();
  Matrix weights = Matrix::Zero(mFirstRow.back(), predicted);
  Workspace work;
  work.atAllTargets = covariatesOf(targets);
  for (const Targets::Group &group : targets.groups) {
    gather(targets, group, work);
    factorise(targets, group, work);
    const Index members = std::ssize(group.members);
    for (Index side = 0; side < predicted * members; ++side) {
      work.system.solve(side, 0);
      weights(work.rows, side / members) +=
          shares[group.members[side % members]] * work.system.weights().head(std::ssize(work.rows));
    }
  }
  Indices rows;
  for (Index row = 0; row < weights.rows(); ++row)
    if (!weights.row(row).isZero(0)) rows.push_back(row);
  const Matrix used = selectRows(weights, rows);
  Eigen::RowVectorXd result = Eigen::RowVectorXd::Zero(predicted + data.own.rows());
  for (Index b = 0; const Index row : rows) {
    while (row >= mFirstRow[b + 1]) ++b;
    const Points station = mNetwork->stations(mProcess.sets[b]).row(row - mFirstRow[b]);
    const Eigen::RowVectorXd products =
        covariancesWith(b, station, mCovariates.row(row), rows, false) * used +
        (mProcess.errors.size() > 0 ? mProcess.errors[row] : 0) * weights.row(row);
    result.head(predicted) += weights.row(row).cwiseProduct(products);
  }
  for (Index a = 0; a < predicted; ++a) {
    const auto [within, withRows] = meanCovariances(a, targets, shares, rows);
    result[a] = settled(result[a] + within - 2 * withRows.dot(used.col(a)), a);
  }
  if (data.own.size() > 0)
    result.tail(data.own.rows()) = carried(data, Matrix(weights.col(0).head(mFirstRow[1]).transpose()));
  return result;
}

}  // namespace curvekrige
