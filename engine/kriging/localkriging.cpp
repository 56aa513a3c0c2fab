#include "curvekrige/kriging/localkriging.h"

#include <numeric>

#include "curvekrige/core/linalg.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kriging/globalkriging.h"

namespace curvekrige {
namespace {

// A matrix over storage that only ever grows, as neighbourhoods come by the million.
template <typename Type = Matrix>
Eigen::Map<Type> shaped(Vector &storage, Index rows, Index columns) {
  if (storage.size() < rows * columns) storage = Vector::Zero(2 * rows * columns);
  return {storage.data(), rows, columns};
}

}  // namespace

struct LocalKriging::Workspace {
  Indices rows;      // of the data, variable after variable
  Indices firstRow;  // of each variable among those
  Points stations, targets;
  Vector panel, drift, targetDrift, whitened, weights;
};

Kriging::Data LocalKriging::prepare(Matrix values) const { return {transposed(values), {}, values.cols()}; }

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
}

// From the top: the stations' covariances, the drift, and each predicted variable's covariances with the
// targets.
void LocalKriging::fill(const Targets::Group &group, const Workspace &work, MatrixRef panel) const {
  const Index size = panel.cols(), members = std::ssize(group.members);
  const auto stationsOf = [&](Index a) {
    return work.stations.middleRows(work.firstRow[a], work.firstRow[a + 1] - work.firstRow[a]);
  };
  std::fill_n(panel.data(), panel.size(), 0.0);
  for (Index b = 0; b < variables(); ++b) {
    const auto here = stationsOf(b);
    auto columns = panel.middleCols(work.firstRow[b], here.rows());
    covariance(b, b).among(here, columns.middleRows(work.firstRow[b], here.rows()));
    for (Index a = b + 1; a < variables(); ++a)
      covariance(a, b).between(stationsOf(a), here,
                               columns.middleRows(work.firstRow[a], stationsOf(a).rows()));
    if (b < constants()) columns.row(size + b).setOnes();
    for (Index a = 0; a < mProcess.predicted(); ++a)
      covariance(a, b).between(work.targets.topRows(members), here,
                               columns.middleRows(size + driftTerms() + a * members, members));
  }
  const Matrix &drift = mNetwork->options().drift;
  for (Index j = 0; j < drift.cols(); ++j)
    for (Index k = 0; k < work.firstRow[1]; ++k) panel(size + constants() + j, k) = drift(work.rows[k], j);
}

Kriging::Result LocalKriging::predict(const Targets &targets, const Data &data, bool /*withVariance*/,
                                      const Feedback &feedback) const {
  const Index count = targets.points.rows(), predicted = mProcess.predicted(), terms = driftTerms();
  Matrix values = Matrix::Constant(predicted * data.columns, count, kNoData);
  Matrix variances = Matrix::Constant(count, predicted, kNoData);
  Workspace work;
  for (const Targets::Group &group : targets.groups) {
    gather(targets, group, work);
    const Index size = std::ssize(work.rows), members = std::ssize(group.members),
                sides = predicted * members;
    if (size > 64) feedback.throwIfCancelled();
    auto panel = shaped(work.panel, paddedRows(size + terms + sides), size);
    fill(group, work, panel);
    for (double jitter = 1e-10; !factorise(panel); jitter *= 100) {  // for rounding, in a very smooth model
      if (jitter > 1e-5) throw SingularError();
      fill(group, work, panel);
      panel.diagonal() *= 1 + jitter;
    }

    auto drift = shaped(work.drift, size, terms), targetDrift = shaped(work.targetDrift, sides, terms);
    drift = panel.middleRows(size, terms).transpose();
    for (Index side = 0; side < sides; ++side) {
      for (Index b = 0; b < constants(); ++b) targetDrift(side, b) = b == side / members ? 1 : 0;
      targetDrift.row(side).tail(terms - constants()) = targets.drift.row(group.members[side % members]);
    }
    orthonormalise(drift, targetDrift);

    auto whitened = shaped<Vector>(work.whitened, size, 1),
         weights = shaped<Vector>(work.weights, paddedRows(size), 1);
    for (Index side = 0; side < sides; ++side) {
      const Index a = side / members, target = group.members[side % members];
      whitened = panel.row(size + terms + side);
      double variance = covariance(a, a).variance() - whitened.squaredNorm();
      for (Index j = 0; j < terms; ++j) {
        const double unbiasing = targetDrift(side, j) - drift.col(j).dot(whitened);
        whitened += unbiasing * drift.col(j);
        variance += unbiasing * unbiasing;
      }
      variances(target, a) = settled(variance, a);
      backSubstitute(panel, whitened.data(), weights.data());
      combineColumns(data.values, work.rows.data(), weights.data(), size,
                     values.col(target).data() + a * data.columns);
    }
  }
  return {transposed(values), std::move(variances)};
}

}  // namespace curvekrige
