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
  Matrix terms = sideBySide(Vector::Ones(values.size()), centred(covariates));
  for (auto column : terms.colwise()) column.normalize();
  for (int round = 0; round < kReweightings; ++round) {
    const double deviation = robustDeviation(values - fitted);
    if (!(deviation > 0)) break;
    const Eigen::ArrayXd sizes = (values - fitted).array().abs() / deviation;
    const Vector weights = 2 * round < kReweightings
                               ? Vector((kHuber / sizes).min(1))
                               : Vector((1 - (sizes / kBiweight).square()).max(0).square());
    const Matrix weighted = weights.asDiagonal() * terms;
    // The ridge gives a huge leverage to a covariate that only the outliers show.
    const Matrix inverse = symmetricInverse(innerProducts(weighted, terms) +
                                            1e-9 * Matrix::Identity(terms.cols(), terms.cols()));
    fitted = product(terms, product(inverse, innerProducts(weighted, values)));
    leverages = product(terms, inverse).cwiseProduct(terms).rowwise().sum();
  }
}

}  // namespace curvekrige
