// The restricted likelihood of several variables under a linear model of coregionalisation, with its
// gradient.
//
// Stack the variables' scaled values of column t in z_t, and let K(i, j) be the sum over parts of sills(a, b)
// times the covariance of `unit`, for row i of variable a and row j of variable b. F has a constant for each
// variable. With P and the degrees as in likelihood.h, and v_t = z_t' P z_t / degrees,
//
//   deviance = log|K| + log|F' K^-1 F| + degrees × mean of log v_t
//   d deviance = trace(dK (P - mean of P z_t z_t' P / v_t))
//
// (Harville 1977, JASA 72). With more rows than the budget allows, it is summed over groups.
#pragma once

#include "curvekrige/variogram/coregionalisation.h"

namespace curvekrige {

class JointLikelihood {
public:
  struct Part {
    Variogram unit;
    Matrix sills;                   ///< Variables by variables
    std::vector<Variogram> nudged;  ///< Slight changes of `unit` whose effect is wanted
  };

  struct Value {
    double deviance = kInfinity;  ///< Minus twice the log-likelihood per column
    double variance = 0;          ///< The mean of the columns' variances
    std::vector<Matrix> bySills;  ///< The derivatives, for each part
    Vector changes;               ///< In the deviance, for each nudged model in turn
  };

  explicit JointLikelihood(const std::vector<CoregionalVariable> &variables,
                           const Budget &budget = usualBudget());

  /// What each variable was divided by.
  const Vector &scales() const { return mScales; }
  double rows() const { return mRows; }
  Value evaluate(const std::vector<Part> &parts, const Feedback &feedback) const;

private:
  struct Group {
    Points points;
    Matrix columns;
    Indices firstRow;  // of each variable, and then the number of rows
    Vector errors;
  };

  Matrix sumsByVariable(const Group &group, const Matrix &a, const Matrix &b) const;

  std::vector<Group> mGroups;
  Vector mScales;
  bool mHasErrors = false;
  double mRows = 0, mDiameter;
};

}  // namespace curvekrige
