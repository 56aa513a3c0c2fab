// The restricted likelihood of several variables under a linear model of coregionalisation, with its
// gradient.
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

  explicit JointLikelihood(const std::vector<CoregionalVariable> &variables);

  /// What each variable was divided by.
  const Vector &scales() const { return mScales; }
  double rows() const { return mRows; }
  Value evaluate(const std::vector<Part> &parts, const Feedback &feedback) const;

private:
  struct Group {
    Points points;
    Matrix columns;
    Indices firstRow;  // of each variable, and then the number of rows
  };

  Matrix sumsByVariable(const Group &group, const Matrix &a, const Matrix &b) const;

  std::vector<Group> mGroups;
  Vector mScales;
  double mRows = 0, mDiameter;
};

}  // namespace curvekrige
