// The one score by which every automatic choice is made: the scale, the covariates, the basis, the method,
// the flat model and the weights of the average.
//
// It is the CRPS of held-out values (scores.h), taken after both the prediction and the observation have gone
// through a rising function v. Under any such function it stays a proper score. Among the middle 98% of the
// observed values, v is the model's scale, in their deviations. While that scale is being chosen, it is their
// normal scores, which favour no transform. Beyond them it grows only as a logarithm, so a few wild values
// cannot swing a choice.
//
// A candidate gives a centre m and a deviation s on its own scale. It is first calibrated as a model would
// be, by a factor for each slice and by the quantiles q_j of its standardised errors' sizes. With g its
// back-transform, y the observation and p_j the levels, its loss is twice the mean over j of
//
//   d (p_j - [d < 0]),   where d = v(y) - v(g(m + q_j s)).
//
// Folds are taken as independent, which gives the standard error of a difference between two scores.
#pragma once

#include <optional>

#include "curvekrige/core/budget.h"
#include "curvekrige/curves/transform.h"

namespace curvekrige {

/// How one candidate did. The matrices are held-out stations by the times that are scored.
struct Scorecard {
  double score = 0;            ///< The mean loss; lower is better
  Vector byFold;               ///< The summed losses
  Matrix centres, deviations;  ///< As they were given
  Matrix errors;               ///< Of the centres, after v; zero where nothing is scored
  Matrix spreads;              ///< The calibrated deviations, after v
};

using Scorecards = std::vector<const Scorecard *>;

/// Immutable and thread-safe.
class HeldOutScore {
public:
  /// `observed` is held-out stations by times, in the data's units, with kNoData where nothing is scored.
  /// `labels` are those stations' folds, and `weights` may be empty. `scale` is unset if the candidates
  /// differ in it.
  HeldOutScore(const Matrix &observed, const Indices &labels, const Vector &weights,
               const std::optional<Transform> &scale, const Budget &budget);

  /// The columns of `observed` that are scored: all, or a sample of a long record.
  const Indices &times() const { return mTimes; }

  /// Of a prediction at those times, on the scale of `transform`.
  Scorecard of(Matrix centres, Matrix deviations, const Transform &transform) const;

  double standardErrorOfDifference(const Scorecard &a, const Scorecard &b) const;

  /// The position of the first card whose score is as good as the best, but for one standard error of their
  /// difference or a gain too slight to matter. So the simplest should come first.
  Index firstAsGoodAsBest(const Scorecards &cards) const;

  /// For each card, errors whose sum of squares changes as the score does when candidates are averaged. They
  /// are the errors e times the root of (2 F(z) - 1) / e, where F is the normal distribution function, and z
  /// and the e under the root are of the best card. That is a step of iteratively reweighted least squares.
  std::vector<Matrix> errorsForAveraging(const Scorecards &cards) const;

  /// v, of values in the data's units.
  Matrix tamed(Matrix values) const;

private:
  Indices mTimes, mLabels;
  Matrix mObserved, mScores;
  Vector mWeights, mCounts;  // by station, and by fold
  std::vector<double> mKnots, mKnotScores;
};

Scorecards pointersTo(const std::vector<Scorecard> &cards);

/// The position of the lowest score.
Index bestCard(const Scorecards &cards);

/// Whether a score is lower than another by more than a gain too slight to matter.
bool isWorthwhileGain(double score, double other);

}  // namespace curvekrige
