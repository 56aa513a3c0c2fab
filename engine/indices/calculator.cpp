#include "curvekrige/indices/calculator.h"

namespace curvekrige {
namespace {

using IndexKind = IndexDefinition::Kind;
using Pooling = IndexDefinition::Pooling;

constexpr auto kNoIndex = static_cast<float>(kNoData);
constexpr double kSingleRounding = 1.5e-6;  // of a value that has been through a link and a window

Strip paddedStrip(const Eigen::ArrayXXf &values, Index first) {
  const Index left = values.rows() - first;
  if (left >= kStripPlaces) return values.middleRows<kStripPlaces>(first);
  Strip strip = Strip::Constant(kStripPlaces, values.cols(), kNoIndex);
  strip.topRows(left) = values.bottomRows(left);
  return strip;
}

/// From a reduction's results to the index. `totals` are the places' sums of weights.
void finishIndex(IndexKind kind, const Reduction &reduction, const StripColumn &totals, Strip &results) {
  if (kind == IndexKind::Mean) results = (results.colwise() / totals).colwise() + reduction.limits;
  if (kind == IndexKind::Sum) results.colwise() += reduction.limits * totals;
  if (kind == IndexKind::Minimum || kind == IndexKind::First) results = 0 - results;
  if (reduction.kind == Reduction::Kind::Latest) results += 0 * results;  // infinity becomes kNoData
}

}  // namespace

IndexCalculator::IndexCalculator(const IndexPlan &plan, double rounding) : mPlan(plan) {
  const IndexDefinition &index = plan.definition;
  const double slack =
      index.kind == IndexKind::Degrees ? 0 : rounding + kSingleRounding * std::abs(index.limit);
  mLimit = static_cast<float>(index.limit + (index.isBelow ? -slack : slack));
  const Strip steps = presenceOf(Strip::Ones(kStripPlaces, plan.slices.size())).steps;
  for (const IndexPeriod &period : plan.periods) {
    const Eigen::ArrayXf &weights = mWeights.emplace_back(period.weights.cast<float>());
    mPositions.emplace_back((index.kind == IndexKind::First ? -1 : 1) * period.positions.cast<float>());
    mWholeWeights.push_back((steps.row(0).segment(period.first, weights.size()) * weights.transpose()).sum());
  }
}

IndexCalculator::Presence IndexCalculator::presenceOf(Strip known) const {
  if (const auto window = static_cast<float>(mPlan.definition.window); window > 1) {
    StripColumn run = StripColumn::Zero();
    for (Index t = 0; t < known.cols(); ++t) {
      run = (run * static_cast<float>(mPlan.sliceFollows[t]) + 1).min(window) * known.col(t);
      known.col(t) = (run - (window - 1)).max(0);
    }
  }
  if (mPlan.pools.empty()) return {{}, std::move(known)};
  Strip steps(kStripPlaces, std::ssize(mPlan.pools));
  for (Index k = 0; const Pool &pool : mPlan.pools)
    steps.col(k++) =
        (known.middleCols(pool.first, pool.count).rowwise().sum() >= static_cast<float>(pool.fewest))
            .cast<float>();
  return {std::move(known), std::move(steps)};
}

void IndexCalculator::pool(const float *slices, const Pool &pool, const Presence &present,
                           float *step) const {
  const Pooling pooling = mPlan.definition.pooling;
  const float sign = pooling == Pooling::Minimum ? -1 : 1;
  reduceCurves({.values = slices},
               {pooling <= Pooling::Sum ? Reduction::Kind::Sum : Reduction::Kind::Highest, pool.count,
                present.slices.col(pool.first).data(), sign},
               step);
  Eigen::Map<Eigen::Array<float, kStripPlaces, kDrawsAtOnce>> values(step);
  if (pooling == Pooling::Mean)
    values.colwise() /= present.slices.middleCols(pool.first, pool.count).rowwise().sum().max(1).eval();
  if (pooling > Pooling::Sum) values = sign * values.max(-1e30F);  // a place without a value stays finite
}

DrawnCurves IndexCalculator::stepsOf(DrawnCurves curves, const IndexPeriod &period, const Presence &present,
                                     Buffers &buffers) const {
  const IndexDefinition &index = mPlan.definition;
  const std::vector<Pool> &pools = mPlan.pools;
  const Index last = period.first + period.weights.size() - 1,
              start = pools.empty() ? period.first : pools[period.first].first,
              first = std::max<Index>(0, start - index.window + 1),
              count = (pools.empty() ? last + 1 : pools[last].first + pools[last].count) - first;
  curves.centres += first * kStripPlaces;
  curves.deviations += first * kStripPlaces;
  curves.errors += first * kDrawsAtOnce;
  if (index.window == 1 && pools.empty()) return curves;

  buffers.slices.resize(Eigen::NoChange, count * kDrawsAtOnce);
  realiseCurves(curves, count, buffers.slices.data());
  if (index.window > 1) {
    buffers.room.resizeLike(buffers.slices);
    takeRunningSums(buffers.slices.data(), count, index.window,
                    index.sumsWindow ? 1 : 1 / static_cast<float>(index.window), buffers.room.data());
  }
  const auto from = [&](Index slice) { return buffers.slices.col((slice - first) * kDrawsAtOnce).data(); };
  if (pools.empty()) return {.values = from(start)};
  buffers.steps.resize(Eigen::NoChange, period.weights.size() * kDrawsAtOnce);
  for (Index k = period.first; k <= last; ++k)
    pool(from(pools[k].first), pools[k], present,
         buffers.steps.col((k - period.first) * kDrawsAtOnce).data());
  return {.values = buffers.steps.data()};
}

Reduction IndexCalculator::reductionOf(Index period, const Strip &weights) const {
  using enum Reduction::Kind;
  constexpr std::array kReductions{Sum, Sum, Highest, Highest, Count, Excess, Spell, Latest, Latest};
  const IndexDefinition &index = mPlan.definition;
  const bool isTurned = index.hasLimit() ? index.isBelow : index.kind == IndexKind::Minimum;
  return {kReductions.at(static_cast<size_t>(index.kind)),
          weights.cols(),
          weights.data(),
          isTurned ? -1.0F : 1.0F,
          StripColumn::Constant(index.hasLimit() ? mLimit : 0),
          mPositions[period].data(),
          mPlan.stepFollows.data() + mPlan.periods[period].first};
}

IndexDraws IndexCalculator::draw(const LatentCurves &curves, Index first, const Eigen::ArrayXXf &errors,
                                 double leastShare) const {
  Strip centres = paddedStrip(curves.centres, first), deviations = paddedStrip(curves.deviations, first);
  const Presence present = presenceOf(takeOutGaps(centres) * takeOutGaps(deviations));
  IndexDraws all;
  all.reserve(mPlan.periods.size());
  Buffers buffers;
  for (Index k = 0; const IndexPeriod &period : mPlan.periods) {
    const Strip weights =
        present.steps.middleCols(period.first, mWeights[k].size()).rowwise() * mWeights[k].transpose();
    const StripColumn totals = weights.rowwise().sum();
    Reduction reduction = reductionOf(k, weights);
    // Summing departures from the first value keeps the digits of a level such as 1,500 m.
    if (reduction.kind == Reduction::Kind::Sum && curves.link.isPlain() && mPlan.pools.empty())
      reduction.limits = centres.col(period.first);
    Strip &results = all.emplace_back(kStripPlaces, kDrawsAtOnce * errors.cols());
    for (Index block = 0; block < errors.cols(); ++block) {
      const DrawnCurves drawn{centres.data(), deviations.data(), errors.col(block).data(), curves.link};
      reduceCurves(stepsOf(drawn, period, present, buffers), reduction,
                   results.col(block * kDrawsAtOnce).data());
    }
    finishIndex(mPlan.definition.kind, reduction, totals, results);
    for (Index i = 0; i < kStripPlaces; ++i)
      if (!(totals[i] > 0 && totals[i] >= leastShare * (1 - 1e-5) * mWholeWeights[k]))
        results.row(i).setConstant(kNoIndex);
    ++k;
  }
  return all;
}

IndexDraws IndexCalculator::ofKnown(const LatentCurves &curves, Index first, double leastShare) const {
  return draw(curves, first, Eigen::ArrayXXf::Zero(kDrawsAtOnce * curves.centres.cols(), 1), leastShare);
}

}  // namespace curvekrige
