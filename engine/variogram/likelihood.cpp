#include "curvekrige/variogram/likelihood.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/space.h"

namespace curvekrige {

std::vector<Indices> likelihoodGroups(const Points &points, Index exactUpTo, Index size, Index mostGroups) {
  if (points.rows() <= exactUpTo) return {allIndices(points.rows())};
  std::vector<Indices> groups;
  for (Index parts = (points.rows() + size - 1) / size, kept = mostGroups;;
       parts /= 8, kept = 1 + mostGroups / 12) {
    const std::vector<Indices> cells = partition(points, parts);
    for (const Index k : sampleIndices(std::ssize(cells), kept)) {
      Indices &group = groups.emplace_back();
      for (const Index i : sampleIndices(std::ssize(cells[k]), size)) group.push_back(cells[k][i]);
    }
    if (parts <= 1) return groups;
  }
}

Likelihood::Likelihood(const Points &stations, const Matrix &drift, Index exactUpTo)
    : Likelihood(stations, drift, Matrix(), exactUpTo) {}

Likelihood::Likelihood(const Points &stations, const Matrix &drift, const Matrix &covariates, Index exactUpTo,
                       const Budget &budget)
    : mStationCount(stations.rows()), mDiameter(diameter(stations)) {
  requireDriftRows(drift, stations.rows());
  requireDriftRows(covariates, stations.rows());
  const Matrix terms = sideBySide(Vector::Ones(stations.rows()), drift);
  const Index size = budget.likelihoodGroupSize / (stations.rows() > budget.halvedGroupsBeyond ? 2 : 1);
  for (const Indices &members : likelihoodGroups(stations, exactUpTo, size, budget.likelihoodGroups)) {
    mGroups.push_back({std::ssize(mRows), selectRows(stations, members), selectRows(terms, members),
                       selectRows(covariates, members)});
    mRows.insert(mRows.end(), members.begin(), members.end());
  }
}

Matrix Likelihood::gather(const ConstMatrixRef &columns) const {
  requireCount(columns.rows(), mStationCount, "The columns need a row per station");
  return centred(selectRows(columns, mRows));
}

Likelihood::Whitened Likelihood::whiten(const Variogram &variogram, const Matrix &gathered,
                                        const Feedback &feedback) const {
  return whiten(variogram, {}, gathered, feedback);
}

Likelihood::Whitened Likelihood::whiten(const Variogram &variogram, const Vector &errors,
                                        const Matrix &gathered, const Feedback &feedback) const {
  requireCount(gathered.rows(), std::ssize(mRows), "Whitening needs the rows that gather() gives");
  const Covariance covariance(variogram, mDiameter);
  const Index width = gathered.cols();
  Whitened result{Matrix(gathered.rows(), width)};
  Matrix totals = Matrix::Constant(mGroups.size(), 2, kNoData);
  Quiet quiet(feedback);
  parallelFor(std::ssize(mGroups), quiet, [&](Index g) {
    const Group &group = mGroups[g];
    const Index size = group.points.rows(), terms = group.drift.cols();
    Matrix panel = Matrix::Zero(paddedRows(size + terms + width), size);
    covariance.among(group.points, group.covariates, panel.topRows(size));
    for (Index k = 0; k < size && errors.size() > 0; ++k) panel(k, k) += errors[mRows[group.first + k]];
    panel.middleRows(size, terms) = group.drift.transpose();
    panel.middleRows(size + terms, width) = gathered.middleRows(group.first, size).transpose();
    if (!factorise(panel)) return;
    Matrix drift = panel.middleRows(size, terms).transpose(), none(0, terms);
    totals(g, 0) = 2 * panel.diagonal().array().log().sum() + orthonormalise(drift, none);
    totals(g, 1) = static_cast<double>(size) - std::round(drift.squaredNorm());
    auto contrasts = result.contrasts.middleRows(group.first, size);
    contrasts = panel.middleRows(size + terms, width).transpose();
    multiply(drift, product(panel.middleRows(size + terms, width), drift), contrasts,
             {.transposeRight = true, .update = ProductOptions::Update::Subtract});
  });
  if (totals.hasNaN()) return {};
  result.logDeterminant = totals.col(0).sum();
  result.degrees = totals.col(1).sum();
  return result;
}

}  // namespace curvekrige
