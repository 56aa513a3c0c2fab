#include "curvekrige/filling/filler.h"

#include "curvekrige/core/longrecord.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/totals.h"
#include "curvekrige/filling/withholding.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/space.h"

namespace curvekrige {
namespace {

Vector errorsOr(const Vector &errors, Index count) {
  return errors.size() > 0 ? Vector(errors.array().isFinite().select(errors, 0)) : Vector::Zero(count);
}

/// The stations that have values, in an order that their places and values decide, with nearby ones together.
Indices canonicalOrder(const Points &stations, const Matrix &byTime) {
  Indices sorted = allIndices(stations.rows());
  std::erase_if(sorted, [&](Index i) { return byTime.col(i).array().isNaN().all(); });
  const auto place = [&](Index i) { return std::tuple(stations(i, 0), stations(i, 1), stations(i, 2)); };
  std::ranges::stable_sort(sorted, [&](Index a, Index b) {
    if (place(a) != place(b)) return place(a) < place(b);
    return std::ranges::lexicographical_compare(byTime.col(a), byTime.col(b), [](double x, double y) {
      return std::isnan(x) ? !std::isnan(y) : x < y;
    });
  });
  Indices order;
  for (const Indices &part : partition(selectRows(stations, sorted), 1 + std::ssize(sorted) / kLanes))
    for (const Index k : part) order.push_back(sorted[k]);
  return order;
}

}  // namespace

GapFiller::GapFiller(const Points &stations, const Vector &times, const Matrix &values, const Vector &errors,
                     const Matrix &covariates, const ValueBounds &bounds, const Feedback &feedback,
                     const Budget &budget, FillErrors *fillErrors)
    : mBudget(budget),
      mLayout(stations, errorsOr(errors, stations.rows()),
              covariates.cols() > 0 ? covariates : Matrix(stations.rows(), 0), feedback, budget),
      mFilled(values) {
  Matrix byTime = transposed(values);
  mGaps = byTime.array().isNaN();
  mOrder = canonicalOrder(stations, byTime);
  byTime = selectColumns(byTime, mOrder);
  mChosen = fillInBestForm({selectRows(stations, mOrder), times, std::move(byTime), mLayout.errors(mOrder),
                            selectRows(mLayout.covariates, mOrder), bounds},
                           budget, feedback);
  Filling &filling = mChosen->filling;
  const double unit = intervals().scale().unitVariance();
  mCovariance = {filling.covariance.variogram.scaled(unit),
                 Matrix::Zero(stations.rows(), filling.covariance.effects.cols())};
  if (filling.covariance.effects.size() > 0)
    mCovariance.effects(mOrder, Eigen::all) = std::sqrt(unit) * filling.covariance.effects;

  if (fillErrors || form().roots) mVariances = variancesOf(filling, feedback);
  if (fillErrors) fillErrors->own = fillErrors->shared = Matrix::Zero(values.rows(), values.cols());
  Quiet quiet(feedback);
  parallelChunks(std::ssize(mOrder), 64, quiet, [&](Index first, Index count) {
    for (Index k = first; k < first + count; ++k) {
      if (mVariances.own.size() > 0) calibrate(k, fillErrors);
      takeGaps(filling.completion, k, mFilled);
    }
  });
  keepTotals(values, feedback);
  if (!form().roots) mVariances = {};
  if (fillErrors)
    fillErrors->unsupported =
        widenThinSlices(times, values, mChosen->thin, fillErrors->own, fillErrors->shared, budget);

  const Index seen = mGaps.size() - mGaps.count();
  if (!budget.isLongRecord(times.size(), seen)) return;
  mPilot.reset(
      new GapFiller(*this, runsOfTimes(times.size(), budget.pilotValues * times.size() / seen), feedback));
  filling = {};
  mVariances = {};
  if (!fillErrors) return;
  keepFewDigits(fillErrors->own);
  keepFewDigits(fillErrors->shared);
}

GapFiller::GapFiller(const GapFiller &whole, const Indices &times, const Feedback &feedback)
    : mBudget(whole.mBudget),
      mLayout(whole.mLayout),
      mCovariance(whole.mCovariance),
      mFilled(selectColumns(whole.mFilled, times)),
      mGaps(whole.mGaps(times, Eigen::all)),
      mOrder(whole.mOrder),
      mChosen({whole.form(), whole.intervals(), {}}) {
  const Filling &all = whole.mChosen->filling;
  Filling &filling = mChosen->filling;
  filling.layout = all.layout;
  filling.ratios = all.ratios;
  filling.observed = selectRows(all.observed, times);
  filling.model = all.model.at(times);
  filling.completion = {selectRows(all.completion.values, times), all.completion.coefficients};
  filling.solve(kFineTolerance, feedback);
  if (form().roots)
    mVariances = {selectRows(whole.mVariances.own, times), selectRows(whole.mVariances.shared, times)};
  for (Index k = 0; k < std::ssize(mOrder); ++k) takeGaps(filling.completion, k, mFilled);
}

void GapFiller::calibrate(Index column, FillErrors *fillErrors) {
  const Filling &filling = mChosen->filling;
  const Vector depths = depthsInGaps(filling.observed.col(column));
  for (Index t = 0; t < depths.size(); ++t) {
    if (depths[t] == 0) continue;
    double &own = mVariances.own(t, column), &shared = mVariances.shared(t, column);
    const Fill fill = intervals().corrected(
        {filling.completion.values(t, column), own, shared, filling.ratios[column]}, depths[t]);
    own = fill.own;
    shared = fill.shared;
    if (!fillErrors) continue;
    const Fill inUnits = intervals().inUnits(fill);
    fillErrors->own(mOrder[column], t) = inUnits.own;
    fillErrors->shared(mOrder[column], t) = inUnits.shared;
  }
}

void GapFiller::keepTotals(const Matrix &values, const Feedback &feedback) {
  const auto [lowest, highest] = intervals().scale().bounds();
  if (std::isinf(lowest) || std::isfinite(highest)) return;
  const auto heightsOf = [&, origin = lowest](const Matrix &all) -> Matrix {
    return (selectRows(all, mOrder).array() - origin).abs();
  };
  const Matrix amounts = heightsOf(values);
  if (!traitsOf(amounts, mBudget).isIntermittent) return;
  Filling &filling = mChosen->filling;
  filling.ratios.array() *=
      gainsThatKeepTotals(filling, transposed(amounts), transposed(heightsOf(mFilled)), feedback).array();
  Quiet quiet(feedback);
  parallelFor(std::ssize(mOrder), quiet, [&](Index k) { takeGaps(filling.completion, k, mFilled); });
}

void GapFiller::takeGaps(const Completion &completion, Index column, Matrix &filled, Index lost) const {
  const auto values = completion.values.col(column);
  Vector variances = Vector::Zero(values.size());
  if (form().roots) variances = mVariances.own.col(column) + mVariances.shared.col(column);
  if (form().roots && lost >= 0) {
    // At the times that the lost neighbour saw, the variance grows by the mean squared change.
    const Vector then = mGaps.col(mOrder[lost]).select(0, variances);
    variances += then * ((values - mChosen->filling.completion.values.col(column)).squaredNorm() /
                         std::max(kLeastVariance, then.sum()));
  }
  for (Index t = 0; t < values.size(); ++t)
    if (mGaps(t, mOrder[column]))
      filled(mOrder[column], t) =
          intervals().inUnits(Fill{values[t], variances[t], 0, mChosen->filling.ratios[column]}).value;
}

Matrix GapFiller::fillWithout(const Indices &stations, const Feedback &feedback) const {
  const Filling &filling = mChosen->filling;
  std::vector<bool> isLeftOut(mFilled.rows());
  for (const Index i : stations) isLeftOut[i] = true;
  const auto nearestTo = [&](Index column, bool leftOut) -> Index {
    const Indices &nearest = filling.layout->nearest[column];
    const auto found =
        std::ranges::find_if(nearest, [&](Index k) { return isLeftOut[mOrder[k]] == leftOut; });
    return found == nearest.end() ? -1 : *found;
  };
  Matrix observed = filling.observed;
  Completion completion = filling.completion;
  for (Index k = 0; k < observed.cols(); ++k) {
    if (!isLeftOut[mOrder[k]]) continue;
    observed.col(k).setConstant(kNoData);
    // The search starts from a neighbour, so that stopping early keeps nothing of the station's own.
    const Index other = nearestTo(k, false);
    if (other < 0) continue;
    completion.values.col(k) = completion.values.col(other);
    completion.coefficients.col(k) = completion.coefficients.col(other);
  }
  GapSolver(filling.model, observed, feedback).solve(completion, 2 * kFineTolerance);
  Matrix filled = mFilled;
  for (Index k = 0; k < observed.cols(); ++k)
    if (!isLeftOut[mOrder[k]]) takeGaps(completion, k, filled, nearestTo(k, true));
  return filled;
}

}  // namespace curvekrige
