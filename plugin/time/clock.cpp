#include "plugin/time/clock.h"

#include <qgstemporalnavigationobject.h>

#include "plugin/compat.h"
#include "processing/output/qml.h"

namespace curvekrige {
namespace {

// Whole months, or else one length of time, or else the slices' own periods.
QgsInterval stepOf(const Vector &times) {
  const auto moment = [&](Index i) { return TimeAxis::toDateTime(times[i]); };
  const qint64 length = moment(0).msecsTo(moment(1));
  const int months = qRound((times[1] - times[0]) / 30.44);
  bool isMonthly = months > 0, isEven = true;
  for (int i = 1; i < times.size(); ++i) {
    isMonthly = isMonthly && moment(0).addMonths(i * months) == moment(i);
    isEven = isEven && moment(i - 1).msecsTo(moment(i)) == length;
  }
  if (isMonthly)
    return months % 12 == 0 ? QgsInterval(months / 12.0, compat::kYears)
                            : QgsInterval(months, compat::kMonths);
  if (!isEven) return {1, compat::kIrregularStep};
  for (const auto &[unit, size] :
       {std::pair(compat::kDays, 86'400'000), {compat::kHours, 3'600'000}, {compat::kMinutes, 60'000}})
    if (length % size == 0) return {static_cast<double>(length) / size, unit};
  return {static_cast<double>(length) / 1000, compat::kSeconds};
}

QgsDateTimeRange spanOf(const Vector &times) {
  return {TimeAxis::toDateTime(times[0]), slicePeriod(times, times.size() - 1).end()};
}

void setFrames(QgsTemporalNavigationObject &clock, const Vector &times) {
  QList<QgsDateTimeRange> periods;
  for (Index i = 0; i < times.size(); ++i) periods << slicePeriod(times, i);
  clock.setTemporalExtents(spanOf(times));
  clock.setFrameDuration(stepOf(times));
  clock.setAvailableTemporalRanges(periods);
}

}  // namespace

Index sliceAt(const Vector &times, const QDateTime &moment) {
  const double time = TimeAxis::fromDateTime(moment) + 1e-9;
  return std::max<Index>(0, std::upper_bound(times.begin(), times.end(), time) - times.begin() - 1);
}

void fitClock(QgsTemporalNavigationObject &clock, const Vector &times) {
  if (clock.navigationMode() == compat::kNavigationOff || !clock.temporalExtents().overlaps(spanOf(times)))
    setFrames(clock, times);
}

void moveClock(QgsTemporalNavigationObject &clock, const Vector &times, Index slice) {
  const QgsDateTimeRange period = slicePeriod(times, slice);
  if (clock.navigationMode() != compat::kNavigationAnimated) return clock.setTemporalExtents(period);
  const long long frame = clock.findBestFrameNumberForFrameStart(period.begin());
  if (period.contains(clock.dateTimeRangeForFrameNumber(frame).begin()))
    return clock.setCurrentFrameNumber(frame);
  setFrames(clock, times);
  clock.setCurrentFrameNumber(slice);
}

}  // namespace curvekrige
