#include "processing/output/styles/bandperiods.h"

#include <qgsrasterlayertemporalproperties.h>

#include "processing/common/compat.h"
#include "processing/input/data/timeaxis.h"

namespace curvekrige {

QgsDateTimeRange slicePeriod(const Vector &times, Index i) {
  const QDateTime start = TimeAxis::toDateTime(times[i]);
  if (i + 1 < times.size()) return {start, TimeAxis::toDateTime(times[i + 1]), true, false};
  const QDateTime before = i > 0 ? TimeAxis::toDateTime(times[i - 1]) : start.addDays(-1);
  const int months = qRound(static_cast<double>(before.daysTo(start)) / 30.44);
  const bool isMonthly = months > 0 && before.addMonths(months) == start;
  return {start, isMonthly ? start.addMonths(months) : start.addMSecs(before.msecsTo(start)), true, false};
}

void dateBands(QgsRasterLayerTemporalProperties &properties, const Vector &times, Index first, Index count) {
  QMap<int, QgsDateTimeRange> ranges;
  for (int band = 1; band <= count; ++band) ranges.insert(band, slicePeriod(times, first + band - 1));
  // Where QGIS has one range a layer, the plugin picks the band. QGIS takes that range and each frame as
  // closed, so a slice's file must touch neither the frame before nor the one after.
  const QDateTime end = std::max(ranges.first().begin(), ranges.last().end().addSecs(-1));
  properties.setFixedTemporalRange({std::min(end, ranges.first().begin().addSecs(first > 0 ? 1 : 0)), end});
  if (count > 1) compat::setRangePerBand(properties, ranges);
  properties.setIsActive(true);
}

}  // namespace curvekrige
