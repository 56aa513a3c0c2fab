#include "processing/input/time/duration.h"

#include <numeric>

namespace curvekrige {

double Duration::endOf(double start) const {
  return months == 0 ? start + days : TimeAxis::fromDateTime(TimeAxis::toDateTime(start).addMonths(months));
}

Duration durationOf(const Slices &slices) {
  if (slices.axis.kind == TimeAxis::Kind::MonthName) return {.days = 1};
  if (slices.span > 0) return {.days = slices.span};
  if (slices.axis.kind != TimeAxis::Kind::Date || slices.times.size() == 0) return {};
  const QDate first = TimeAxis::toDateTime(slices.times[0]).date();
  bool areFirsts = true, areMondays = true;
  int months = 0;
  qint64 days = 0;
  for (const double time : slices.times) {
    const QDate date = TimeAxis::toDateTime(time).date();
    areFirsts = areFirsts && date.day() == 1;
    areMondays = areMondays && date.dayOfWeek() == Qt::Monday;
    months = std::gcd(months, 12 * (date.year() - first.year()) + date.month() - first.month());
    days = std::gcd(days, first.daysTo(date));
  }
  // One month of each year is no year, unless it is January.
  if (areFirsts && months > 0)
    return {.months = months % 12 == 0 && first.month() == 1 ? 12 : months == 3 ? 3 : 1};
  return {.days = areMondays && days == 7 ? 7.0 : 1.0};
}

Vector endsOf(const Vector &times, const Slices &observed) {
  const Duration duration = durationOf(observed);
  if (!observed.axis.isDated() || duration.isMoment()) return {};
  return times.unaryExpr([&](double time) { return duration.endOf(time); });
}

}  // namespace curvekrige
