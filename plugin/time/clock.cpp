#include "plugin/time/clock.h"

#include <qgsrasterlayer.h>
#include <qgsrasterlayertemporalproperties.h>
#include <qgstemporalnavigationobject.h>

#include "plugin/compat.h"
#include "processing/output/rasters/provenance.h"
#include "processing/output/styles/bandperiods.h"
#include "processing/output/styles/qml.h"

namespace curvekrige {
namespace {

// One length of time, or else the slices' own periods. QGIS miscounts frames that are months or years.
QgsInterval stepOf(const Vector &times) {
  const auto lengthOf = [&](Index i) {
    return TimeAxis::toDateTime(times[i - 1]).msecsTo(TimeAxis::toDateTime(times[i]));
  };
  const qint64 length = lengthOf(1);
  for (Index i = 2; i < times.size(); ++i)
    if (lengthOf(i) != length) return {1, compat::kIrregularStep};
  for (const auto &[unit, size] :
       {std::pair(compat::kDays, 86'400'000), {compat::kHours, 3'600'000}, {compat::kMinutes, 60'000}})
    if (length % size == 0) return {static_cast<double>(length) / size, unit};
  return {static_cast<double>(length) / 1000, compat::kSeconds};
}

QgsDateTimeRange spanOf(const Vector &times) {
  return {TimeAxis::toDateTime(times[0]), slicePeriod(times, times.size() - 1).end()};
}

void setPeriods(QgsTemporalNavigationObject &clock, const Vector &times) {
  QList<QgsDateTimeRange> periods;
  for (Index i = 0; i < times.size(); ++i) periods << slicePeriod(times, i);
  clock.setAvailableTemporalRanges(periods);
  Q_EMIT clock.temporalExtentsChanged(clock.temporalExtents());  // for its panel, to count the frames again
  if (clock.navigationMode() == compat::kNavigationAnimated)
    Q_EMIT clock.updateTemporalRange(clock.dateTimeRangeForFrameNumber(clock.currentFrameNumber()));
}

void setFrames(QgsTemporalNavigationObject &clock, const Vector &times) {
  clock.setTemporalExtents(spanOf(times));
  clock.setFrameDuration(stepOf(times));
  QSignalBlocker quiet(clock);  // or else the map would follow the time while navigation is off
  clock.rewindToStart();
  quiet.unblock();
  setPeriods(clock, times);
}

}  // namespace

void switchTimeOn(QgsRasterLayer &layer, const Vector &times) {
  auto *time = qobject_cast<QgsRasterLayerTemporalProperties *>(layer.temporalProperties());
  if (!time || time->isActive() || !time->fixedTemporalRange().isInfinite() ||
      Provenance::read(layer.source()).output.isEmpty())
    return;
  dateBands(*time, times, 0, times.size());
}

Index sliceAt(const Vector &times, const QDateTime &moment) {
  const double time = TimeAxis::fromDateTime(moment) + 1e-9;
  return std::max<Index>(0, std::upper_bound(times.begin(), times.end(), time) - times.begin() - 1);
}

void fitClock(QgsTemporalNavigationObject &clock, const Vector &times) {
  if (clock.navigationMode() == compat::kNavigationOff || !clock.temporalExtents().overlaps(spanOf(times)))
    setFrames(clock, times);
}

void restoreFrames(QgsTemporalNavigationObject &clock, const Vector &times) {
  if (clock.frameDuration().originalUnit() != compat::kIrregularStep ||
      clock.availableTemporalRanges().size() >= times.size() ||
      !clock.temporalExtents().overlaps(spanOf(times)))
    return;
  setPeriods(clock, times);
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
