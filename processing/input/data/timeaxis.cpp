#include "processing/input/data/timeaxis.h"

#include <QLocale>
#include <QTimeZone>
#include <cmath>

#include "processing/common/text.h"

namespace curvekrige {
namespace {
constexpr double kMillisecondsADay = 86400e3;
}

QDateTime TimeAxis::toDateTime(double time) {
  return QDateTime::fromMSecsSinceEpoch(std::llround(time * kMillisecondsADay), QTimeZone::utc());
}

double TimeAxis::fromDateTime(const QDateTime &moment) {
  return static_cast<double>(moment.toMSecsSinceEpoch()) / kMillisecondsADay;
}

QString TimeAxis::label(double time) const {
  const bool isWhole = time == std::floor(time);
  if (kind == Kind::Date && isWhole) return toDateTime(time).date().toString(Qt::ISODate);
  if (isDated()) {
    const QDateTime moment = toDateTime(time);
    return moment.toString(moment.time().msec() ? "yyyy-MM-ddTHH:mm:ss.zzz'Z'" : "yyyy-MM-ddTHH:mm:ss'Z'");
  }
  if (kind == Kind::MonthName && isWhole && time >= 1 && time <= 12) {
    return QLocale::c().monthName(static_cast<int>(time), QLocale::ShortFormat);
  }
  const QString number = QString::number(time, 'g', 12);
  return unit.isEmpty() ? number : number + ' ' + unit;
}

QString TimeAxis::title() const {
  if (isDepth) return unit.isEmpty() ? tr("depth") : tr("depth (%1)").arg(unit);
  return kind == Kind::Number && unit.isEmpty() ? tr("time") : unit;
}

QVariant TimeAxis::value(double time) const {
  if (kind == Kind::Date) return toDateTime(time).date();
  if (kind == Kind::DateTime) return toDateTime(time);
  return time;
}

}  // namespace curvekrige
