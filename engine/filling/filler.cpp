#include "curvekrige/filling/filler.h"

#include <utility>

#include "curvekrige/core/longrecord.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/totals.h"
#include "curvekrige/filling/withholding.h"
#include "curvekrige/kernels/gappy.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/space.h"

namespace curvekrige {
namespace {

Vector errorsOr(const Vector &errors, Index count) {
  return errors.size() > 0 ? Vector(errors.array().isFinite().select(errors, 0)) : Vector::Zero(count);
}

/// The stations that have values, in an order that their places and values decide, with nearby ones together.
Indices canonicalOrder(const Points &stations, const Matrix &values) {
  const Vector counts = countsByRow(values);
  Indices sorted = allIndices(stations.rows());
  std::erase_if(sorted, [&](Index i) { return counts[i] == 0; });
  const auto place = [&](Index i) { return std::tuple(stations(i, 0), stations(i, 1), stations(i, 2)); };
  std::ranges::stable_sort(sorted, [&](Index a, Index b) {
    if (place(a) != place(b)) return place(a) < place(b);
    return std::ranges::lexicographical_compare(values.row(a), values.row(b), [](double x, double y) {
      return std::isnan(x) ? !std::isnan(y) : x < y;
    });
  });
  Indices order;
  for (const Indices &part : partition(selectRows(stations, sorted), 1 + std::ssize(sorted) / kLanes))
    for (const Index k : part) order.push_back(sorted[k]);
  return order;
}

/// Those of a station's gaps.
Indices timesOf(const GapFiller::Mask &gaps, Index station) {
  Indices times(gaps.rows());
  Index count = 0;
  for (Index t = 0; t < gaps.rows(); ++t) {
    times[count] = t;
    count += static_cast<Index>(gaps(t, station));
  }
  times.resize(count);
  return times;
}

}  // namespace

GapFiller::GapFiller(const Points &stations, const Vector &times, Matrix values, const Vector &errors,
                     const Matrix &covariates, const ValueBounds &bounds, const Feedback &feedback,
                     const Budget &budget, FillErrors *fillErrors, Feedback *progress)
    : mBudget(budget),
      mLayout(stations, errorsOr(errors, stations.rows()),
              covariates.cols() > 0 ? covariates : Matrix(stations.rows(), 0), feedback, budget),
      mFilled(std::move(values)),
      mGaps(mFilled.cols(), mFilled.rows()),
      mOrder(canonicalOrder(stations, mFilled)) {
  Quiet quiet(feedback);
  Feedback &shown = progress ? *progress : quiet;
  const bool hasThinTimes = fillErrors && !thinTimes(mFilled).empty(),
             isLong = budget.isLongRecord(times.size(), tallyOf(mFilled).count);
  GappyRecord record{selectRows(stations, mOrder),           times,
                     rowsAsColumns(mFilled, mOrder),         mLayout.errors(mOrder),
                     selectRows(mLayout.covariates, mOrder), bounds};
  mGaps.setConstant(true);
  forEachColumn(record.values, [&](Index k) { mGaps.col(mOrder[k]) = record.values.col(k).array().isNaN(); });
  Phase choosing(shown, 0, 0.7);
  mChosen = fillInBestForm(std::move(record), budget, choosing);
  Filling &filling = mChosen->filling;
  const double unit = intervals().scale().unitVariance();
  mCovariance = {filling.covariance.variogram.scaled(unit),
                 Matrix::Zero(stations.rows(), filling.covariance.effects.cols())};
  if (filling.covariance.effects.size() > 0)
    mCovariance.effects(mOrder, Eigen::all) = std::sqrt(unit) * filling.covariance.effects;

  if (fillErrors || form().roots) mVariances = variancesOf(filling, feedback);
  shown.progress(0.9);
  parallelChunks(std::ssize(mOrder), 64, quiet, [&](Index first, Index count) {
    for (Index k = first; k < first + count; ++k) {
      feedback.throwIfCancelled();
      if (mVariances.own.size() > 0) calibrate(k);
      takeGaps(filling.completion, k, mFilled);
    }
  });
  const Vector ratios = filling.ratios;
  keepTotals(feedback);
  if (isLong) {
    const Index seen = mGaps.size() - mGaps.count();
    mPilot.reset(
        new GapFiller(*this, runsOfTimes(times.size(), budget.pilotValues * times.size() / seen), feedback));
  }
  FillVariances variances = form().roots && !isLong ? mVariances : std::exchange(mVariances, {});
  if (fillErrors) variances = inUnits(std::move(variances), ratios);
  if (isLong) filling = {};
  if (!fillErrors) return;
  feedback.throwIfCancelled();
  fillErrors->own = columnsAsRows(std::exchange(variances.own, {}), mOrder, stations.rows());
  fillErrors->shared = columnsAsRows(std::exchange(variances.shared, {}), mOrder, stations.rows());
  fillErrors->unsupported = hasThinTimes ? widenThinSlices(times, withGaps(), mChosen->thin, fillErrors->own,
                                                           fillErrors->shared, budget)
                                         : Indices();
  if (!isLong) return;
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

Matrix GapFiller::withGaps() const {
  Matrix values(mFilled.rows(), mFilled.cols());
  forEachColumn(values,
                [&](Index t) { values.col(t) = mGaps.row(t).transpose().select(kNoData, mFilled.col(t)); });
  return values;
}

void GapFiller::calibrate(Index column) {
  const Vector depths = depthsInGaps(mChosen->filling.observed.col(column));
  for (const Index t : timesOf(mGaps, mOrder[column])) {
    double &own = mVariances.own(t, column), &shared = mVariances.shared(t, column);
    const Fill fill = intervals().corrected({0, own, shared}, depths[t]);
    own = fill.own;
    shared = fill.shared;
  }
}

FillVariances GapFiller::inUnits(FillVariances variances, const Vector &ratios) const {
  const Matrix &values = mChosen->filling.completion.values;
  forEachColumn(values, [&](Index k) {
    for (const Index t : timesOf(mGaps, mOrder[k])) {
      double &own = variances.own(t, k), &shared = variances.shared(t, k);
      const Fill fill = intervals().inUnits(Fill{values(t, k), own, shared, ratios[k]});
      own = fill.own;
      shared = fill.shared;
    }
  });
  return variances;
}

void GapFiller::keepTotals(const Feedback &feedback) {
  const auto [lowest, highest] = intervals().scale().bounds();
  if (std::isinf(lowest) || std::isfinite(highest)) return;
  Matrix filled = selectRows(withGaps(), mOrder);
  filled = (filled.array() - lowest).abs();
  if (!traitsOf(filled, mBudget).isIntermittent) return;
  const Matrix amounts = rowsAsColumns(filled, allIndices(filled.rows()));
  filled = {};
  filled = rowsAsColumns(mFilled, mOrder);
  filled = (filled.array() - lowest).abs();
  Filling &filling = mChosen->filling;
  filling.ratios.array() *= gainsThatKeepTotals(filling, amounts, filled, feedback).array();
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
  for (const Index t : timesOf(mGaps, mOrder[column]))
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
