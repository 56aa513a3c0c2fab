#include "curvekrige/curves/coordinates.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"

namespace curvekrige {
namespace {

constexpr Index kCoordinatesInCache = 32768;

void takeHatCoordinate(const Matrix &coefficients, const Matrix &root, Index j, Eigen::Ref<Vector> result) {
  result = root(j, 0) * coefficients.col(j);
  if (j + 1 < root.rows()) result += root(j, 1) * coefficients.col(j + 1);
}

}  // namespace

Matrix hatGramRoot(const Vector &nodes) {
  const Vector weights = quadratureWeights(nodes);
  Matrix root = Matrix::Ones(nodes.size(), 2);
  for (Index j = 0; j < nodes.size() && nodes.size() > 1; ++j) {
    root(j, 0) = std::sqrt(2 * weights[j] / 3 - (j > 0 ? root(j - 1, 1) * root(j - 1, 1) : 0));
    if (j + 1 < nodes.size()) root(j, 1) = (nodes[j + 1] - nodes[j]) / 6 / root(j, 0);
  }
  return root;
}

void forRunsOfCoordinates(const Basis &basis, const Matrix &coefficients,
                          const std::function<void(Index, const Matrix &)> &visit) {
  if (basis.kind() != Basis::Kind::Linear) {
    visit(0, basis.toOrthonormal(coefficients));
    return;
  }
  const Matrix root = hatGramRoot(basis.options().nodes);
  const Index length = std::max<Index>(32, kCoordinatesInCache / std::max<Index>(1, coefficients.rows()));
  Matrix run;
  for (Index first = 0; first < basis.size(); first += length) {
    run.resize(coefficients.rows(), std::min(length, basis.size() - first));
    for (Index k = 0; k < run.cols(); ++k) takeHatCoordinate(coefficients, root, first + k, run.col(k));
    visit(first, run);
  }
}

bool samplesCoordinates(const Basis &basis, const Matrix &coefficients, const Budget &budget) {
  return basis.kind() == Basis::Kind::Linear && budget.isLongRecord(coefficients.cols(), coefficients.size());
}

Matrix coordinatesToFit(const Basis &basis, const Matrix &coefficients, const Budget &budget) {
  if (!samplesCoordinates(basis, coefficients, budget)) return basis.toOrthonormal(coefficients);
  const Indices chosen = sampleIndices(basis.size(), budget.variogramCoordinates);
  Matrix some(coefficients.rows(), chosen.size());
  double total = 0;
  Index k = 0;
  forRunsOfCoordinates(basis, coefficients, [&](Index first, const Matrix &run) {
    total += run.squaredNorm();
    for (; k < some.cols() && chosen[k] < first + run.cols(); ++k) some.col(k) = run.col(chosen[k] - first);
  });
  if (const double kept = some.squaredNorm(); kept > 0) some *= std::sqrt(total / kept);
  return some;
}

}  // namespace curvekrige
