#include "processing/input/prepare/visits.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/curves/basis.h"
#include "curvekrige/curves/traits.h"
#include "curvekrige/filling/levels.h"
#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/prepare/regrid.h"

namespace curvekrige::input {
namespace {

// Round choices for the size of the table, stations by slices. A fit of the largest takes some tens of
// seconds.
constexpr Index kCellsAVisit = 12, kCheapCells = 400'000, kMostCells = 3'000'000, kMostSlices = 10'000;
constexpr double kMonth = 31;

Index cellsFor(const Readings &observations) {
  return std::clamp(kCellsAVisit * std::ssize(observations.records), kCheapCells, kMostCells);
}

double stepFor(const Readings &observations, Index stations, Index fewest) {
  const double span = observations.times.back() - observations.times.front();
  const auto count = std::max<Index>({2, fewest, std::min(cellsFor(observations) / stations, kMostSlices)});
  double step = span / static_cast<double>(count);
  // A season needs a slice a month.
  if (observations.axis.isDated())
    step = std::min(step, std::max(kMonth - 1, span * static_cast<double>(stations) / kMostCells));
  return roundStep(step, observations.axis);
}

/// Slices by stations.
Matrix meansOf(const std::vector<Record> &records, const Indices &sliceOf, Index slices, Index stations) {
  Matrix sums = Matrix::Zero(slices, stations), counts = sums;
  for (const Record &record : records) {
    sums(sliceOf[record.time], record.station) += record.value;
    ++counts(sliceOf[record.time], record.station);
  }
  return sums.cwiseQuotient(counts);
}

}  // namespace

bool canKeepOwnTimes(const Readings &observations, Index stations, OwnTimes wanted) {
  const Index count = std::ssize(observations.times);
  return count <= kMostSlices &&
         count * stations <= (wanted == OwnTimes::Keep ? kMostCells : cellsFor(observations));
}

void shareSlices(Readings &observations, Index stations, Index fewest, Feedback &feedback) {
  std::vector<Record> &records = observations.records;
  std::erase_if(records, [](const Record &record) { return std::isnan(record.value); });
  const Vector own = Vector::Map(observations.times.data(), std::ssize(observations.times));
  const double step = stepFor(observations, stations, fewest), first = own[0], last = own[own.size() - 1];
  if (records.empty() || !std::isfinite(last / step - first / step)) return;
  // The first and the last slice stay at the record's ends.
  std::vector<double> times;
  Indices sliceOf;
  for (const double time : own) {
    const double nearest = first + step * std::round((time - first) / step);
    const double slice = time == first ? first : time == last || nearest > last - step / 2 ? last : nearest;
    if (times.empty() || slice > times.back()) times.push_back(slice);
    sliceOf.push_back(std::ssize(times) - 1);
  }
  const Vector slices = Vector::Map(times.data(), std::ssize(times));
  checkCurveLimits(stations, slices.size());
  Matrix means = meansOf(records, sliceOf, slices.size(), stations);

  // Values that end at a bound, as concentrations do at zero, have no change in common.
  if (const ValueBounds bounds = boundsOf(means); std::isinf(bounds.lowest) && std::isinf(bounds.highest)) {
    const auto isGap = means.array().isNaN();
    const double centre = isGap.select(0, means).sum() / static_cast<double>((!isGap).count());
    means.array() -= centre;
    const double least = 1e-10 * isGap.select(0, means).cwiseAbs2().mean() + 1e-100;
    const std::vector<Indices> none(stations);
    const Vector common =
        solveLevels(slices, means, none, fitLevelModel(slices, means, none, least, usualBudget())).common;
    const Matrix atVisits = curvekrige::interpolate(Matrix(common.transpose()), slices, own);
    for (Record &record : records) record.value += common[sliceOf[record.time]] - atVisits(record.time);
    means = meansOf(records, sliceOf, slices.size(), stations);
  }
  records.clear();
  for (int station = 0; station < stations; ++station)
    for (int slice = 0; slice < slices.size(); ++slice)
      if (!std::isnan(means(slice, station))) records.push_back({station, slice, means(slice, station)});
  observations.times = std::move(times);

  const bool isDated = observations.axis.isDated();
  const QString length = !isDated   ? observations.axis.label(step)
                         : step < 1 ? tr("%1 minutes").arg(1440 * step)
                                    : tr("%1 day(s)").arg(step);
  const QString message =
      tr("So many times do not fit in one table, so each value is moved to the nearest of %1 "
         "slices, which are %2 apart.")
          .arg(QString::number(slices.size()), length);
  if (isDated && step > kMonth)
    logWarning(feedback,
               message + ' ' + tr("That blurs the seasons. Take fewer stations or years to keep them."));
  else
    logInfo(feedback, message);
}

}  // namespace curvekrige::input
