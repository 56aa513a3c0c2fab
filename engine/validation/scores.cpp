#include "curvekrige/validation/scores.h"

#include "curvekrige/core/require.h"

namespace curvekrige {

Matrix ScoreSums::add(const Indices &rows, const Matrix &observed, const Matrix &means,
                      const Matrix &deviations, const Model &model, double confidence) {
  return add(rows, observed, Distribution(model, means, deviations), confidence);
}

Matrix ScoreSums::add(const Indices &rows, const Matrix &observed, const Distribution &distribution,
                      double confidence) {
  using Array = Eigen::ArrayXXd;
  const Array actual = observed, predicted = distribution.values();
  for (const Array *part : {&actual, &predicted}) {
    requireCount(part->rows(), std::ssize(rows), "Scores need a row per curve");
    requireCount(part->cols(), observed.cols(), "Scores need a column per time");
  }
  const auto fromPredicted = [&](const Matrix &values) -> Array {
    return distribution.difference(values, predicted);
  };
  const Array errors = -fromPredicted(observed);
  const Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic> scored = !errors.isNaN();
  Matrix sums(observed.rows(), kColumns);
  const auto total = [&](Column column, const Array &values) {
    sums.col(column) = scored.select(values, 0).rowwise().sum();
  };
  total(Count, scored.cast<double>());
  total(Error, errors);
  total(Absolute, errors.abs());
  total(Squared, errors.square());
  total(Standardised, distribution.standardised(observed).cwiseAbs2());
  const Array slack = 1e-9 * actual.abs();
  total(Covered, (fromPredicted(distribution.lower(confidence)) <= slack - errors &&
                  -errors - slack <= fromPredicted(distribution.upper(confidence)))
                     .cast<double>());

  constexpr int kIntervals = 20;  // the score is twice the mean pinball loss over the quantiles
  Array loss = Array::Zero(errors.rows(), errors.cols());
  for (int k = 0; k < kIntervals; ++k) {
    const double level = (k + 0.5) / kIntervals;
    for (const double side : {-1, 1}) {
      const Array above = -errors - fromPredicted(distribution.quantile((1 + side * level) / 2));
      loss += above.abs() + side * level * above;
    }
  }
  total(Ranked, loss / (2 * kIntervals));

  total(MeanObserved, actual);
  total(MeanPredicted, predicted);
  sums.middleCols(MeanObserved, 2).array().colwise() /= sums.col(Count).array().max(1);
  const Array a = actual.colwise() - sums.col(MeanObserved).array(),
              b = predicted.colwise() - sums.col(MeanPredicted).array();
  total(SpreadObserved, a * a);
  total(SpreadPredicted, b * b);
  total(SpreadBoth, a * b);
  if (distribution.isCircular())
    sums.middleCols(MeanObserved, kColumns - MeanObserved).setZero();  // no correlation
  for (Index i = 0; i < sums.rows(); ++i) mSums.row(rows[i]) = sums.row(i);
  return errors;
}

Scores ScoreSums::scores(const ConstMatrixRef &sums) {
  const Vector totals = sums.colwise().sum(), counts = sums.col(Count);
  const double count = totals[Count];
  if (count == 0) return {};
  const Vector a = sums.col(MeanObserved).array() - counts.dot(sums.col(MeanObserved)) / count;
  const Vector b = sums.col(MeanPredicted).array() - counts.dot(sums.col(MeanPredicted)) / count;
  const double spreads = (totals[SpreadObserved] + counts.dot(a.cwiseAbs2())) *
                         (totals[SpreadPredicted] + counts.dot(b.cwiseAbs2()));
  return {.count = count,
          .rmse = std::sqrt(totals[Squared] / count),
          .mae = totals[Absolute] / count,
          .bias = totals[Error] / count,
          .correlation = spreads > 0
                             ? (totals[SpreadBoth] + counts.dot(a.cwiseProduct(b))) / std::sqrt(spreads)
                             : kNoData,
          .z = std::sqrt(totals[Standardised] / count),
          .coverage = totals[Covered] / count,
          .crps = totals[Ranked] / count};
}

}  // namespace curvekrige
