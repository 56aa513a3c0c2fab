#include "curvekrige/robust/polish.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

constexpr double kMedianSize = 0.6745;               // of a standard normal variable
constexpr double kHuber = 1.345, kBiweight = 4.685;  // both are 95% efficient for normal errors
constexpr int kPolishes = 3, kReweightings = 20;

Vector columnMedians(const Matrix &values) {
  Vector medians(values.cols());
  Feedback silent;
  parallelChunks(values.cols(), 1 + 100000 / values.rows(), silent, [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) medians[j] = medianOf(values.col(j));
  });
  return medians.array().isNaN().select(0, medians);
}

// The values as the others predict them, and the variances of that. The least ridge still gives a huge
// variance to a covariate that only the outliers show.
std::pair<Vector, Vector> bestRidge(Matrix terms, const Vector &values, const Vector &weights) {
  constexpr std::array kRidges{1e-9, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0};
  const double total = weights.sum(), mean = weights.dot(values) / total;
  terms.rowwise() -= Vector(innerProducts(terms, weights) / total).transpose();
  const Eigenpairs axes = symmetricEigenpairs(innerProducts(weights.asDiagonal() * terms, terms));
  const Matrix scores = product(terms, axes.vectors), squares = scores.cwiseAbs2();
  const Vector sums = innerProducts(scores, Vector(weights.array() * (values.array() - mean)));
  std::pair<Vector, Vector> best{Vector::Constant(values.size(), mean), Vector::Zero(values.size())};
  double least = kInfinity;
  for (const double ridge : kRidges) {
    const Vector inverse = (axes.values.array().max(0) + ridge).inverse();
    const Eigen::ArrayXd variances = product(squares, inverse).array() + 1 / total,
                         kept = (1 - weights.array() * variances).max(1e-12),
                         errors = (values - product(scores, sums.cwiseProduct(inverse))).array() - mean;
    if (const double size = weights.dot((errors / kept).abs().matrix()); size < least) {
      least = size;
      best = {values.array() - errors / kept, variances / kept};
    }
  }
  return best;
}

}  // namespace

double medianOf(const ConstMatrixRef &values) {
  std::vector<double> known(values.size());
  Matrix::Map(known.data(), values.rows(), values.cols()) = values;
  std::erase_if(known, [](double value) { return std::isnan(value); });
  if (known.empty()) return kNoData;
  const auto middle = known.begin() + std::ssize(known) / 2;
  std::nth_element(known.begin(), middle, known.end());
  return known.size() % 2 == 1 ? *middle : (*middle + *std::max_element(known.begin(), middle)) / 2;
}

// An insertion network sorts all rows at once, without a branch.
Vector rowMedians(Matrix values, Index fewest) {
  const Index rows = values.rows();
  Indices counts(rows);
  for (Index k = 0; k < values.cols(); ++k) {
    double *column = values.col(k).data();
    for (Index row = 0; row < rows; ++row) {
      const bool isSeen = !std::isnan(column[row]);
      counts[row] += static_cast<Index>(isSeen);
      column[row] = isSeen ? column[row] : kInfinity;
    }
  }
  Vector lesser(rows);
  for (Index k = 1; k < values.cols(); ++k) {
    for (Index j = k; j > 0; --j) {
      lesser = values.col(j).cwiseMin(values.col(j - 1));
      values.col(j) = values.col(j).cwiseMax(values.col(j - 1));
      values.col(j - 1) = lesser;
    }
  }
  Vector medians = Vector::Constant(rows, kNoData);
  for (Index row = 0; row < rows; ++row)
    if (const Index count = counts[row]; count >= std::max<Index>(1, fewest))
      medians[row] = (values(row, (count - 1) / 2) + values(row, count / 2)) / 2;
  return medians;
}

double robustDeviation(const ConstMatrixRef &errors) { return medianOf(errors.cwiseAbs()) / kMedianSize; }

MedianPolish::MedianPolish(const Matrix &values) : anomalies(transposed(values)) {
  levels = columnMedians(anomalies);
  anomalies.rowwise() -= levels.transpose();
  // Without gaps, the first levels are off by one amount, which a single polish mends.
  for (int round = values.hasNaN() ? 0 : kPolishes - 1; round < kPolishes; ++round) {
    anomalies.colwise() -= columnMedians(transposed(anomalies));
    const Vector change = columnMedians(anomalies);
    anomalies.rowwise() -= change.transpose();
    levels += change;
  }
  anomalies.colwise() -= columnMedians(transposed(anomalies));
}

RobustRegression::RobustRegression(const Matrix &covariates, const Vector &values)
    : fitted(Vector::Constant(values.size(), medianOf(values))), leverages(Vector::Zero(values.size())) {
  if (covariates.cols() == 0) return;
  Matrix terms = centred(covariates);
  for (auto column : terms.colwise()) column.normalize();
  if (terms.cols() > terms.rows()) {  // as many axes as stations say the same
    const Eigenpairs axes = symmetricEigenpairs(outerProducts(terms, terms));
    terms = axes.vectors * axes.values.cwiseMax(0).cwiseSqrt().asDiagonal();
  }
  for (int round = 0; round < kReweightings; ++round) {
    const double deviation = robustDeviation(values - fitted);
    if (!(deviation > 0)) break;
    const Eigen::ArrayXd sizes = (values - fitted).array().abs() / deviation;
    std::tie(fitted, leverages) =
        bestRidge(terms, values,
                  2 * round < kReweightings ? Vector((kHuber / sizes).min(1))
                                            : Vector((1 - (sizes / kBiweight).square()).max(0).square()));
  }
}

}  // namespace curvekrige
