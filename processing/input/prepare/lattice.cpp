#include "processing/input/prepare/lattice.h"

#include <map>

#include "curvekrige/core/statistics.h"
#include "processing/input/data/limits.h"
#include "processing/input/prepare/regrid.h"
#include "processing/input/time/dates.h"

namespace curvekrige::input {
namespace {

constexpr qint64 kDay = 86'400'000;

double usualLength(const std::vector<SpanValue> &values) {
  std::vector<double> medians, own;
  for (size_t k = 0; k < values.size(); ++k) {
    own.push_back(static_cast<double>(values[k].length()));
    if (k + 1 < values.size() && values[k + 1].station == values[k].station) continue;
    const auto middle = own.begin() + (std::ssize(own) - 1) / 2;
    std::ranges::nth_element(own, middle);
    medians.push_back(*middle);
    own.clear();
  }
  std::ranges::sort(medians);
  const size_t count = medians.size();
  return medians[std::max((count + 3) / 4, std::min<size_t>(3, (count + 1) / 2)) - 1];
}

int monthsOfLength(double days) {
  for (const int months : {1, 3, 12})
    if (std::abs(days - months * 30.4375) <= 2.5 + 0.25 * months) return months;
  return 0;
}

/// The commonest of the numbers, if over half are that.
std::optional<qint64> majorityOf(std::vector<qint64> numbers) {
  if (numbers.empty()) return std::nullopt;
  const auto middle = numbers.begin() + std::ssize(numbers) / 2;
  std::ranges::nth_element(numbers, middle);
  return 2 * std::ranges::count(numbers, *middle) > std::ssize(numbers) ? std::optional(*middle)
                                                                        : std::nullopt;
}

qint64 remainderOf(qint64 time, qint64 step) { return (time % step + step) % step; }

}  // namespace

std::optional<Lattice> Lattice::suiting(const std::vector<SpanValue> &values, Index stations,
                                        bool withinDays) {
  if (values.empty()) return std::nullopt;
  const double usual = usualLength(values);
  if (usual <= 0) return std::nullopt;
  std::vector<qint64> lengths, starts;
  Index followed = 0, meeting = 0, areFirsts = 0;
  for (size_t k = 0; k < values.size(); ++k) {
    if (std::abs(static_cast<double>(values[k].length()) - usual) > usual / 3) continue;
    lengths.push_back(values[k].length());
    starts.push_back(values[k].start);
    areFirsts += usual > 27.0 * kDay && TimeAxis::toDateTime(daysOf(values[k].start)).date().day() == 1;
    if (k + 1 == values.size() || values[k + 1].station != values[k].station ||
        values[k + 1].start == values[k].start)
      continue;
    ++followed;
    meeting += std::abs(static_cast<double>(values[k + 1].start - values[k].end)) <= usual / 10;
  }
  if (meeting == 0 || 2 * meeting < followed) return std::nullopt;

  const qint64 first = std::ranges::min(values, {}, &SpanValue::start).start,
               last = std::ranges::max(values, {}, &SpanValue::end).end;
  const std::optional<qint64> common = majorityOf(lengths);
  const bool areMonths = 2 * areFirsts > std::ssize(starts);
  Lattice lattice;
  // Periods of 30 days that all stations keep to are no months.
  const auto isSteady = [&](qint64 length) { return length == common; };
  if (areMonths || (!withinDays && !std::ranges::all_of(lengths, isSteady)))
    lattice.mDuration.months = monthsOfLength(usual / kDay);
  if (const int months = lattice.mDuration.months; months > 0) {
    const QDate day = TimeAxis::toDateTime(daysOf(areMonths ? std::ranges::min(starts) : first)).date();
    QDate edge(day.year(), areMonths ? day.month() : 1, 1);
    while (millisecondsOf(timeOf(edge)) > first) edge = edge.addMonths(-months);
    for (; lattice.mEdges.empty() || lattice.mEdges.back() < last; edge = edge.addMonths(months))
      lattice.mEdges.push_back(millisecondsOf(timeOf(edge)));
    checkCurveLimits(stations, lattice.size());
    return lattice;
  }
  qint64 step = common.value_or(
      millisecondsOf(usual >= 0.9 * kDay ? std::round(usual / kDay)
                                         : roundStep(1.2 * usual / kDay, {TimeAxis::Kind::DateTime})));
  if (withinDays) step = std::min(step, kDay);
  for (qint64 &start : starts) start = remainderOf(start, step);
  const qint64 origin = first - remainderOf(first - majorityOf(starts).value_or(0), step);
  checkCurveLimits(stations, (last - origin) / step + 1);
  for (qint64 edge = origin; edge - step < last; edge += step) lattice.mEdges.push_back(edge);
  lattice.mDuration.days = daysOf(step);
  return lattice;
}

std::pair<Index, Index> Lattice::reach(const SpanValue &value) const {
  return {std::ranges::upper_bound(mEdges, value.start) - mEdges.begin() - 1,
          std::ranges::lower_bound(mEdges, value.end) - mEdges.begin()};
}

double Lattice::covered(const SpanValue &value, Index slice) const {
  return static_cast<double>(std::min(value.end, mEdges[slice + 1]) - std::max(value.start, mEdges[slice])) /
         static_cast<double>(length(slice));
}

bool Lattice::isSlice(const SpanValue &value) const {
  const auto [first, end] = reach(value);
  return end == first + 1 && value.length() == length(first);
}

double Lattice::slicesIn(const SpanValue &value) const {
  return static_cast<double>(value.length()) /
         static_cast<double>(length(std::min(reach(value).first, size() - 1)));
}

SliceTable::SliceTable(Index stations, Index slices, bool areTotals)
    : mSums(Matrix::Zero(stations, slices)), mShares(mSums), mAreTotals(areTotals) {}

void SliceTable::add(Index station, Index slice, double share, double value) {
  mSums(station, slice) += share * value;
  mShares(station, slice) += share;
}

void SliceTable::clear(Index station, Index first, Index count) {
  mSums.row(station).segment(first, count).setZero();
  mShares.row(station).segment(first, count).setZero();
}

Matrix SliceTable::values() const {
  // The minutes that it takes to change a collector are no gap.
  return (mShares.array() >= (mAreTotals ? 0.98 : 0.75)).select(mSums.cwiseQuotient(mShares), kNoData);
}

}  // namespace curvekrige::input
