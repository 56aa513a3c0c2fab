#include "curvekrige/variogram/jointlikelihood.h"

#include <map>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/space.h"

namespace curvekrige {

JointLikelihood::JointLikelihood(const std::vector<CoregionalVariable> &variables, const Budget &budget)
    : mScales(variables.size()) {
  requireAtLeast(std::ssize(variables), 1, "A coregionalisation needs variables");
  for (const CoregionalVariable &variable : variables) {
    requireCount(variable.columns.rows(), variable.stations.rows(), "A variable needs a row per station");
    requireCount(variable.columns.cols(), variables[0].columns.cols(),
                 "The variables need equally many replicates");
  }
  const Index count = std::ssize(variables);
  Indices firstRow{0};
  for (const CoregionalVariable &variable : variables)
    firstRow.push_back(firstRow.back() + variable.stations.rows());
  Points points(firstRow.back(), 3);
  Matrix columns(firstRow.back(), variables[0].columns.cols());
  Vector errors = Vector::Zero(firstRow.back());
  for (Index a = 0; a < count; ++a) {
    const Matrix anomalies = centred(variables[a].columns);
    mScales[a] = anomalies.norm() > 0 ? anomalies.norm() / std::sqrt(anomalies.size()) : 1;
    points.middleRows(firstRow[a], anomalies.rows()) = variables[a].stations;
    requireCountOrNone(variables[a].errors.size(), anomalies.rows(), "The errors need an entry per station");
    errors.segment(firstRow[a], variables[a].errors.size()) = variables[a].errors / (mScales[a] * mScales[a]);
    // Rounded, so that the search sees the same bits in any unit, and takes the same path.
    columns.middleRows(firstRow[a], anomalies.rows()) =
        (anomalies / mScales[a] * 0x1p20).array().round() / 0x1p20;
  }
  Indices varying;
  for (Index t = 0; t < columns.cols(); ++t)
    if (columns.col(t).norm() > 1e-9) varying.push_back(t);
  columns = selectColumns(columns, varying);
  mDiameter = diameter(points);
  mHasErrors = (errors.array() > 0).any();

  // Groups are drawn from places, not rows, so that the variables of one station stay together.
  std::map<std::array<double, 3>, Indices> byPlace;
  for (Index i = 0; i < points.rows(); ++i) byPlace[{points(i, 0), points(i, 1), points(i, 2)}].push_back(i);
  Indices oneEach;
  std::vector<const Indices *> rowsAt;
  for (const auto &[place, rows] : byPlace) {
    oneEach.push_back(rows[0]);
    rowsAt.push_back(&rows);
  }
  const auto places = [&](Index rows) {
    return std::max<Index>(20, rows * std::ssize(oneEach) / points.rows());
  };
  for (const Indices &members : likelihoodGroups(selectRows(points, oneEach), places(budget.jointRows),
                                                 places(budget.jointGroupRows), budget.jointGroups)) {
    Indices rows, starts;
    for (const Index place : members) rows.insert(rows.end(), rowsAt[place]->begin(), rowsAt[place]->end());
    std::ranges::sort(rows);
    for (const Index first : firstRow) starts.push_back(std::ranges::lower_bound(rows, first) - rows.begin());
    mGroups.push_back(
        {selectRows(points, rows), selectRows(columns, rows), starts, selectRows(errors, rows)});
    mRows += static_cast<double>(rows.size());
  }
}

Matrix JointLikelihood::sumsByVariable(const Group &group, const Matrix &a, const Matrix &b) const {
  const Indices &first = group.firstRow;
  Matrix sums = Matrix::Zero(mScales.size(), mScales.size());
  for (Index v = 0; v < sums.cols(); ++v)
    for (Index j = first[v]; j < first[v + 1]; ++j)
      for (Index u = v; u < sums.rows(); ++u)
        sums(u, v) += a.col(j)
                          .segment(first[u], first[u + 1] - first[u])
                          .dot(b.col(j).segment(first[u], first[u + 1] - first[u]));
  return sums.selfadjointView<Eigen::Lower>();
}

// A change dK in the covariance changes the deviance by the sum of dK times (P - the weighted sum of P z z'
// P).
JointLikelihood::Value JointLikelihood::evaluate(const std::vector<Part> &parts,
                                                 const Feedback &feedback) const {
  const Index variables = mScales.size(), count = std::ssize(mGroups), width = mGroups[0].columns.cols();
  std::vector<std::vector<Matrix>> units(count);
  std::vector<Matrix> precisions(count), duals(count);
  Matrix squares(count, width), totals = Matrix::Constant(count, 2, kNoData);
  Quiet quiet(feedback);
  parallelFor(count, quiet, [&](Index g) {
    const Points &points = mGroups[g].points;
    const Matrix &columns = mGroups[g].columns;
    const Indices &first = mGroups[g].firstRow;
    Matrix covariance = Matrix::Zero(points.rows(), points.rows()),
           means = Matrix::Zero(points.rows(), variables), none(0, variables);
    for (const Part &part : parts)
      units[g].push_back(Covariance(part.unit, mDiameter).between(points, points));
    for (Index b = 0; b < variables; ++b) {
      means.col(b).segment(first[b], first[b + 1] - first[b]).setOnes();
      for (Index a = b; a < variables; ++a) {
        const auto block = [&](Matrix &m) {
          return m.block(first[a], first[b], first[a + 1] - first[a], first[b + 1] - first[b]);
        };
        for (size_t s = 0; s < parts.size(); ++s)
          block(covariance) += parts[s].sills(a, b) * block(units[g][s]);
      }
    }
    covariance.diagonal() += mGroups[g].errors;
    const Matrix root = inverseRoot(covariance);
    if (root.size() == 0) return;
    means = innerProducts(root, means);
    totals(g, 0) = orthonormalise(means, none) - 2 * root.diagonal().array().log().sum();
    totals(g, 1) = static_cast<double>(points.rows()) - std::round(means.squaredNorm());
    means = product(root, means);
    precisions[g] = outerProducts(root, root) - outerProducts(means, means);
    duals[g] = product(precisions[g], columns);
    squares.row(g) = duals[g].cwiseProduct(columns).colwise().sum();
  });
  if (totals.hasNaN()) return {};

  const double degrees = totals.col(1).sum();
  const Vector variances = squares.colwise().sum().array().max(1e-300) / degrees;
  // Errors are in the data's units, so the sills must be too: that holds the mean of the variances at 1.
  const double level = mHasErrors ? variances.mean() : 1;
  const Vector byColumn =
      (variances * width).array().inverse() + (1 - 1 / level) / static_cast<double>(width);
  std::vector<Value> slopes(count);
  parallelFor(count, quiet, [&](Index g) {
    const Group &group = mGroups[g];
    const Matrix weights = precisions[g] - outerProducts(duals[g] * byColumn.asDiagonal(), duals[g]);
    std::vector<double> changes;
    for (size_t s = 0; s < parts.size(); ++s) {
      slopes[g].bySills.push_back(sumsByVariable(group, weights, units[g][s]));
      for (const Variogram &nudged : parts[s].nudged) {
        const Matrix change = Covariance(nudged, mDiameter).between(group.points, group.points) - units[g][s];
        changes.push_back(sumsByVariable(group, weights, change).cwiseProduct(parts[s].sills).sum());
      }
    }
    slopes[g].changes = Eigen::Map<Vector>(changes.data(), std::ssize(changes));
  });
  Value value{
      totals.col(0).sum() + degrees * (variances.array().log().mean() + (level - 1 - std::log(level))),
      variances.mean(), slopes[0].bySills, slopes[0].changes};
  for (Index g = 1; g < count; ++g) {
    value.changes += slopes[g].changes;
    for (size_t s = 0; s < parts.size(); ++s) value.bySills[s] += slopes[g].bySills[s];
  }
  return value;
}

}  // namespace curvekrige
