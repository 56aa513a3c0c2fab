#include "curvekrige/support/periodsums.h"

namespace curvekrige {

PeriodSums::PeriodSums(const Matrix &weights, bool areMeans, const Vector &depths)
    : mTerms(weights.cols()), mAreMeans(areMeans), mAreSigned((weights.array() < 0).any()) {
  for (Index period = 0; period < weights.cols(); ++period)
    for (Index slice = 0; slice < weights.rows(); ++slice)
      if (weights(slice, period) != 0) mTerms[period].push_back({slice, weights(slice, period)});
  for (std::vector<Term> &terms : mTerms) {
    for (size_t k = 0; k + 1 < terms.size() && depths.size() > 0; ++k) {
      const double next = depths[terms[k + 1].slice];
      terms[k].below = (next - depths[terms[k].slice]) / (next - depths[terms[k > 0 ? k - 1 : 0].slice]);
    }
  }
}

PeriodSums::Parts PeriodSums::parts(const ConstMatrixRef &bySlice, bool isAbsolute,
                                    const Cover &cover) const {
  Parts sums{Matrix::Zero(bySlice.rows(), std::ssize(mTerms)),
             Matrix::Zero(bySlice.rows(), std::ssize(mTerms))};
  Eigen::ArrayXd room(bySlice.rows());
  auto parts = room.col(0);
  for (Index period = 0; period < sums.values.cols(); ++period) {
    double total = 0;
    for (const auto &[slice, weight, below] : mTerms[period]) {
      const auto values = bySlice.col(slice).array();
      parts = (!values.isNaN()).cast<double>();
      if (cover.above.size() > 0)
        parts *= ((1 - below) * cover.above.col(slice) + below * cover.below.col(slice)).array();
      sums.values.col(period).array() +=
          values.isNaN().select(0, (isAbsolute ? std::abs(weight) : weight) * parts * values);
      sums.shares.col(period).array() += std::abs(weight) * parts;
      total += std::abs(weight);
    }
    sums.shares.col(period) /= total;
  }
  return sums;
}

Matrix PeriodSums::totals(const ConstMatrixRef &bySlice, bool isAbsolute, const Cover &cover) const {
  if (cover.above.size() > 0) {
    const Parts sums = parts(bySlice, isAbsolute, cover);
    const Eigen::ArrayXXd values = sums.values, shares = sums.shares;
    return (shares > (mAreSigned ? 1 - 1e-9 : 0))
        .select(mAreMeans ? Eigen::ArrayXXd(values / shares) : values, kNoData);
  }
  Matrix sums = Matrix::Zero(bySlice.rows(), periods());
  for (Index period = 0; period < periods(); ++period) {
    if (mTerms[period].empty()) sums.col(period).setConstant(kNoData);
    for (const Term &term : mTerms[period])
      sums.col(period) += (isAbsolute ? std::abs(term.weight) : term.weight) * bySlice.col(term.slice);
  }
  return sums;
}

Indices PeriodSums::slicesOf(Index period) const {
  Indices slices(mTerms[period].size());
  std::ranges::transform(mTerms[period], slices.begin(), &Term::slice);
  return slices;
}

Transform PeriodSums::boundsFrom(const Transform &own) const {
  if (mAreSigned) return {};
  if (mAreMeans) return own;
  return {.minimum = own.minimum >= 0 ? 0 : -kInfinity, .maximum = own.maximum <= 0 ? 0 : kInfinity};
}

}  // namespace curvekrige
