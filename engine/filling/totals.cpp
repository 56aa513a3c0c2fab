#include "curvekrige/filling/totals.h"

#include "curvekrige/filling/calibration.h"
#include "curvekrige/filling/ratios.h"

namespace curvekrige {

Vector gainsThatKeepTotals(const Filling &filling, const Matrix &amounts, const Matrix &filled,
                           const Feedback &feedback) {
  constexpr double kPriorWetValues = 20;  // a round choice
  const Eigen::ArrayXd ratios = stationRatios(amounts, filling.layout->nearest);
  Matrix observed = amounts * ratios.inverse().matrix().asDiagonal();
  const FillScale scale(observed, {}, false);
  observed = scale.of(std::move(observed));
  const auto isGap = amounts.array().isNaN();
  const SpaceTimeModel &learnt = filling.model;
  const SpaceTimeModel plain{learnt.times,
                             Matrix::Ones(amounts.rows(), 1),
                             {.noise = learnt.departures.sill()},
                             {.noise = learnt.common.sill()},
                             Vector::Zero(amounts.rows()),
                             learnt.space};
  Completion linear{isGap.select(filling.completion.values, observed), Matrix::Zero(1, amounts.cols())};
  GapSolver(plain, observed, feedback).solve(linear, kFineTolerance / 10);

  const double prior = kPriorWetValues * meanWet(amounts);
  // Of a time that no gauge saw, the plain model knows not even the season.
  const auto isSeen = (!isGap).rowwise().any().eval();
  return Vector::NullaryExpr(amounts.cols(), [&](Index k) {
    const auto counts = (isGap.col(k) && isSeen).eval();
    const auto gaps = static_cast<double>(counts.count());
    const double mean =
        scale.back(counts.select(linear.values.col(k), 0).sum() / std::max(1.0, gaps), 0).first;
    return (std::max(0.0, ratios[k] * gaps * mean) + prior) / (counts.select(filled.col(k), 0).sum() + prior);
  });
}

}  // namespace curvekrige
