#include "curvekrige/kriging/localkriging.h"

#include <numeric>
#include <span>

#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kriging/globalkriging.h"
#include "curvekrige/kriging/patchkriging.h"
#include "curvekrige/solver/neighbourhood.h"

namespace curvekrige {

struct LocalKriging::Workspace {
  Indices rows;      // of the data, variable after variable
  Indices firstRow;  // of each variable among those
  Points stations, targets;
  Matrix atStations, atTargets, atAllTargets;  // the covariates that the variogram reads
  NeighbourhoodSystem system;
};

struct LocalKriging::Solution {
  Index target, variable;
  const Indices &rows;
  const double *weights;
  double variance;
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

void LocalKriging::solveEach(const Targets &targets, const Visit &visit, const Feedback &feedback) const {
  const Index count = targets.points.rows(), predicted = mProcess.predicted();
  Workspace work;
  work.atAllTargets = covariatesOf(targets);
  Matrix own(count, predicted);
  for (Index a = 0; a < predicted; ++a) own.col(a) = covariance(a, a).variances(work.atAllTargets);
  // For blending: each group's rows, and a column for each side, with its weights and then its variance.
  std::vector<std::pair<Indices, Matrix>> solved;
  for (const Targets::Group &group : targets.groups) {
    gather(targets, group, work);
    const Index size = std::ssize(work.rows), members = std::ssize(group.members);
    if (size > 64) feedback.throwIfCancelled();
    factorise(targets, group, work);
    if (!targets.blends.empty()) solved.emplace_back(work.rows, Matrix(size + 1, predicted * members));
    for (Index side = 0; side < predicted * members; ++side) {
      const Index a = side / members, target = group.members[side % members];
      const double variance = work.system.solve(side, own(target, a));
      if (solved.empty()) {
        visit({target, a, work.rows, work.system.weights().data(), settled(variance, a)});
        continue;
      }
      solved.back().second.col(side).head(size) = work.system.weights();
      solved.back().second(size, side) = variance;
    }
  }
  if (solved.empty()) return;

  std::vector<int> places(mFirstRow.back(), -1);
  Indices rows;
  std::vector<double> weights;
  for (Index target = 0; target < count; ++target) {
    const auto blends = std::span(targets.blends)
                            .first(targets.blendEnds[target])
                            .subspan(target > 0 ? targets.blendEnds[target - 1] : 0);
    for (Index a = 0; a < predicted && !blends.empty(); ++a) {
      double variance = 0;
      for (const Targets::Blend &blend : blends) {
        const auto &[theirs, sides] = solved[blend.group];
        const double *next = sides.col(a * sides.cols() / predicted + blend.member).data();
        for (const Index row : theirs) {
          if (places[row] < 0) {
            places[row] = static_cast<int>(rows.size());
            rows.push_back(row);
            weights.push_back(0);
          }
          weights[places[row]] += blend.share * *next++;
        }
        variance += blend.share * *next;
      }
      visit({target, a, rows, weights.data(), settled(variance, a)});
      for (const Index row : rows) places[row] = -1;
      rows.clear();
      weights.clear();
    }
  }
}

Kriging::Result LocalKriging::predict(const Targets &targets, const Data &data, bool withVariance,
                                      const Feedback &feedback) const {
  const Index count = targets.points.rows(), predicted = mProcess.predicted();
  Matrix values = Matrix::Constant(predicted * data.columns, count, kNoData);
  Matrix variances = Matrix::Constant(count, predicted, kNoData);
  Matrix fromData = Matrix::Zero(withVariance ? data.own.rows() : 0, count);
  Indices first;
  std::vector<double> plain, squared;
  Vector shared(fromData.rows());
  const auto visit = [&](const Solution &one) {
    variances(one.target, one.variable) = one.variance;
    combineColumns(data.values, one.rows.data(), one.weights, std::ssize(one.rows),
                   values.col(one.target).data() + one.variable * data.columns);
    if (one.variable > 0 || fromData.size() == 0) return;
    // Kriging::carried(), for these weights.
    first.clear();
    plain.clear();
    squared.clear();
    for (size_t k = 0; k < one.rows.size(); ++k) {
      if (one.rows[k] >= mFirstRow[1]) continue;
      first.push_back(one.rows[k]);
      plain.push_back(one.weights[k]);
      squared.push_back(one.weights[k] * one.weights[k]);
    }
    combineColumns(data.own, first.data(), squared.data(), std::ssize(first),
                   fromData.col(one.target).data());
    combineColumns(data.shared, first.data(), plain.data(), std::ssize(first), shared.data());
    fromData.col(one.target) += (shared + data.meanShared).cwiseAbs2();
  };
  solveEach(targets, visit, feedback);
  return {transposed(values),
          fromData.rows() > 0 ? sideBySide(variances, transposed(fromData)) : std::move(variances)};
}

// Neighbourhoods step or blend within a patch, so their weights are not compressed.
PatchWeights LocalKriging::weigh(const Targets &targets, bool withVariances, const Feedback &feedback) const {
  PatchWeights found;
  Indices &used = found.ofRows.rows;
  Workspace work;
  work.atAllTargets = covariatesOf(targets);
  for (const Targets::Group &group : targets.groups) {
    gather(targets, group, work);
    used.insert(used.end(), work.rows.begin(), work.rows.end());
  }
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  Matrix &weights = found.ofRows.reduced = Matrix::Zero(targets.points.rows(), std::ssize(used));
  Vector variances = Vector::Constant(weights.rows(), kNoData);
  const auto visit = [&](const Solution &one) {
    if (one.variable > 0 || !Vector::Map(one.weights, std::ssize(one.rows)).allFinite()) return;
    variances[one.target] = one.variance;
    for (size_t k = 0; k < one.rows.size(); ++k)
      weights(one.target, std::ranges::lower_bound(used, one.rows[k]) - used.begin()) = one.weights[k];
  };
  solveEach(targets, visit, feedback);
  for (Index i = 0; i < variances.size(); ++i)
    if (std::isnan(variances[i])) found.unknown.push_back(i);
  if (withVariances) found.variances = std::move(variances);
  return found;
}

// Each target keeps its own neighbours, so the mean is that of the map.
Eigen::RowVectorXd LocalKriging::blockVariances(const Targets &targets, const Vector &shares,
                                                const Data &data) const {
  const Index predicted = mProcess.predicted();
  Matrix weights = Matrix::Zero(mFirstRow.back(), predicted);
  const auto visit = [&](const Solution &one) {
    weights(one.rows, one.variable) += shares[one.target] * Vector::Map(one.weights, std::ssize(one.rows));
  };
  solveEach(targets, visit, Feedback());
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
