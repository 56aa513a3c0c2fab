#include "curvekrige/validation/heldoutscore.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/laws/censored.h"

namespace curvekrige {
namespace {

constexpr double kSlightGain = 0.005;  // a round choice

// The resolution of the score, which moves it far less than that.
constexpr Index kIntervalsScored = 4, kScoreKnots = 31;
constexpr double kOutermostScore = 2.33;

constexpr double kWildRatio = 3;  // to the size that one error in ten reaches, beyond which it counts no more
constexpr double kStationsInPrior = 3;  // of a slice's factor, as in calibration.h

std::vector<double> finiteValuesOf(const Matrix &values) {
  std::vector<double> known;
  std::ranges::copy_if(values.reshaped(), std::back_inserter(known),
                       [](double value) { return std::isfinite(value); });
  return known;
}

// As upper_bound, without the branches that values in no order would mislead.
size_t knotsUpTo(const std::vector<double> &knots, double value) {
  size_t first = 0;
  for (size_t left = knots.size(); left > 1; left -= left / 2)
    first += static_cast<size_t>(knots[first + left / 2] <= value) * (left / 2);
  return first + static_cast<size_t>(knots[first] <= value);
}

// Each deviation times the mean size of the other stations' standardised errors in its slice.
Matrix scaledBySlice(const Matrix &errors, const Matrix &deviations) {
  const Eigen::ArrayXXd ratios = errors.cwiseQuotient(deviations).cwiseAbs(),
                        known = ratios.isFinite().cast<double>(),
                        sizes = ratios.isFinite().select(
                            ratios.min(kWildRatio * quantile(finiteValuesOf(ratios), 0.9)), 0);
  const double usual = sizes.sum() / std::max(1.0, known.sum());
  return deviations.array() * ((-sizes).rowwise() + (sizes.colwise().sum() + kStationsInPrior * usual)) /
         ((-known).rowwise() + (known.colwise().sum() + kStationsInPrior));
}

}  // namespace

HeldOutScore::HeldOutScore(const Matrix &observed, const Indices &labels, const Vector &weights,
                           const std::optional<Transform> &scale, const Budget &budget)
    : mTimes(
          sampleIndices(observed.cols(), budget.scoredTimes.forItemsOf(std::max<Index>(1, observed.rows())))),
      mLabels(labels),
      mObserved(selectColumns(observed, mTimes)),
      mWeights(weights.size() > 0 ? weights : Vector::Ones(observed.rows())),
      mCounts(Vector::Zero(labels.empty() ? 0 : std::ranges::max(labels) + 1)) {
  for (Index i = 0; i < mObserved.rows(); ++i)
    mCounts[labels[i]] += mWeights[i] * static_cast<double>(mObserved.row(i).array().isFinite().count());
  std::vector<double> sorted = finiteValuesOf(mObserved);
  std::ranges::sort(sorted);
  const auto count = static_cast<double>(sorted.size());
  for (const double score :
       Vector(Vector::LinSpaced(sorted.empty() ? 0 : kScoreKnots, -kOutermostScore, kOutermostScore))) {
    // However few the values are, the two extremes are no knots.
    const double knot =
        sorted[static_cast<size_t>(1 + std::max(0.0, count - 2) * normalAbove(-score)) % sorted.size()];
    if (!mKnots.empty() && knot == mKnots.back()) continue;
    // Tied values share their middle rank.
    const auto ties = std::ranges::equal_range(sorted, knot);
    const auto ranks = (ties.begin() - sorted.begin()) + (ties.end() - sorted.begin());
    mKnots.push_back(knot);
    mKnotScores.push_back(normalQuantile(static_cast<double>(ranks) / 2 / count));
  }
  if (scale && mKnots.size() > 1) {
    const Vector onScale = scale->forward(Vector::Map(mKnots.data(), std::ssize(mKnots)));
    Vector::Map(mKnotScores.data(), onScale.size()) =
        onScale * (mKnotScores.back() - mKnotScores.front()) / (onScale.maxCoeff() - onScale[0]);
  }
  mScores = tamed(mObserved);
}

// Straight between the knots. Beyond them it sets out at their mean slope, and then grows as a logarithm.
Matrix HeldOutScore::tamed(Matrix values) const {
  if (mKnots.size() < 2) return values;
  const double slope = (mKnotScores.back() - mKnotScores.front()) / (mKnots.back() - mKnots.front());
  for (double &value : values.reshaped()) {
    const size_t k = knotsUpTo(mKnots, value);
    if (k > 0 && k < mKnots.size()) {
      value = mKnotScores[k - 1] +
              (mKnotScores[k] - mKnotScores[k - 1]) * (value - mKnots[k - 1]) / (mKnots[k] - mKnots[k - 1]);
      continue;
    }
    const size_t end = k == 0 ? 0 : k - 1;
    value = mKnotScores[end] + std::asinh(std::clamp(slope * (value - mKnots[end]), -1e9, 1e9));
  }
  return values;
}

Scorecard HeldOutScore::of(Matrix centres, Matrix deviations, const Transform &transform) const {
  const auto scoresOf = [&](Matrix predicted) {
    transform.backward(predicted);
    return tamed(std::move(predicted));
  };
  const auto whereScored = [](const Matrix &values) -> Matrix {
    return values.array().isNaN().select(0, values);
  };
  const Matrix errors = transform.forward(mObserved) - centres, scaled = scaledBySlice(errors, deviations);
  const std::vector<double> sizes = finiteValuesOf(errors.cwiseQuotient(scaled).cwiseAbs());
  Matrix losses = Matrix::Zero(errors.rows(), errors.cols()), widths = losses;
  double normalWidths = 0;
  for (Index k = 0; k < kIntervalsScored; ++k) {
    const double confidence = (static_cast<double>(k) + 0.5) / kIntervalsScored,
                 size = sizes.empty() ? 0 : quantile(sizes, confidence);
    for (const double side : {-1, 1}) {
      const Matrix above = mScores - scoresOf(centres + side * size * scaled);
      losses += above.cwiseAbs() + side * confidence * above;
      widths -= side * above;
    }
    normalWidths += 2 * normalQuantile((1 + confidence) / 2);
  }
  Scorecard card;
  const Vector byStation =
      whereScored(losses).rowwise().sum().cwiseProduct(mWeights) / (2 * kIntervalsScored);
  card.byFold = Vector::Zero(mCounts.size());
  for (Index i = 0; i < byStation.size(); ++i) card.byFold[mLabels[i]] += byStation[i];
  card.score = card.byFold.sum() / (mCounts.sum() + 1e-300);
  card.errors = whereScored(scoresOf(centres) - mScores);
  card.spreads = whereScored(widths) / normalWidths;
  card.centres = std::move(centres);
  card.deviations = std::move(deviations);
  return card;
}

double HeldOutScore::standardErrorOfDifference(const Scorecard &a, const Scorecard &b) const {
  const auto folds = static_cast<double>((mCounts.array() > 0).count());
  return (a.byFold - b.byFold - (a.score - b.score) * mCounts).norm() *
         std::sqrt(folds / std::max(1.0, folds - 1)) / (mCounts.sum() + 1e-300);
}

Index HeldOutScore::firstAsGoodAsBest(const Scorecards &cards) const {
  const Scorecard &best = *cards[bestCard(cards)];
  const auto isAsGood = [&](const Scorecard *card) {
    return !isWorthwhileGain(best.score, card->score) ||
           card->score - best.score <= standardErrorOfDifference(*card, best);
  };
  return std::ranges::find_if(cards, isAsGood) - cards.begin();
}

std::vector<Matrix> HeldOutScore::errorsForAveraging(const Scorecards &cards) const {
  const Scorecard &best = *cards[bestCard(cards)];
  const double least = best.spreads.mean() / 2 + 1e-12;
  const Matrix roots =
      (mWeights.asDiagonal() * best.errors.binaryExpr(best.spreads, [=](double error, double spread) {
        spread = std::max(spread, least);
        const double size = std::abs(error) + 1e-6 * spread;
        return (1 - 2 * normalAbove(size / spread)) / size;
      })).cwiseSqrt();
  std::vector<Matrix> errors;
  for (const Scorecard *card : cards) errors.emplace_back(card->errors.cwiseProduct(roots));
  return errors;
}

Scorecards pointersTo(const std::vector<Scorecard> &cards) {
  Scorecards pointers(cards.size());
  std::ranges::transform(cards, pointers.begin(), [](const Scorecard &card) { return &card; });
  return pointers;
}

Index bestCard(const Scorecards &cards) {
  return std::ranges::min_element(cards, {}, &Scorecard::score) - cards.begin();
}

bool isWorthwhileGain(double score, double other) { return score < (1 - kSlightGain) * other; }

}  // namespace curvekrige
