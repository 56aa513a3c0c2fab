// What a kriging variance costs at each target, under the criteria that know the values. design.h has the
// formulas.
#pragma once

#include "curvekrige/design/design.h"

namespace curvekrige {

/// Immutable and thread-safe.
class TargetLosses {
public:
  /// `rows` are the targets' in the outlook, and `present` their trace variances under the present network.
  TargetLosses(const Outlook &outlook, Indices rows, const Vector &present);

  bool knows(Criterion criterion) const;
  /// Of Amount or Threshold, at the targets' `variances`.
  Vector at(Criterion criterion, const Vector &variances) const;
  double at(Criterion criterion, Index target, double variance) const;
  /// The present variances, but none so small that it is rounding.
  const Vector &present() const { return mPresent; }

private:
  const Outlook &mOutlook;
  Indices mRows;
  Vector mPresent;
};

/// The same from a table, in straight pieces of an eighth of a doubling of the variance.
class LossTable {
public:
  LossTable(const TargetLosses &losses, Criterion criterion, Feedback &feedback);
  /// The weighted sum over the targets.
  double total(const Vector &variances, const Vector &weights) const;

private:
  Vector mScales;          // from a variance to its ratio to the table's first
  Eigen::MatrixXf mTable;  // a column per target
};

}  // namespace curvekrige
