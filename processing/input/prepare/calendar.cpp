#include "processing/input/prepare/calendar.h"

#include <cmath>

#include "processing/input/data/messages.h"
#include "processing/input/prepare/pool.h"
#include "processing/input/time/dates.h"

namespace curvekrige::input {
namespace {

using Kind = TimeAxis::Kind;

/// Guards the edges of periods against rounding: a tenth of a millisecond.
constexpr double kSlack = 1e-9;

QDate dateOf(double time) {
  return QDate(1970, 1, 1).addDays(static_cast<qint64>(std::floor(time + kSlack)));
}
double hourOfDay(double time) { return std::round((time - timeOf(dateOf(time))) * 86400e3) / 3600e3 + 0.0; }

double periodStart(double time, Period period) {
  const QDate date = dateOf(time);
  switch (period) {
    case Period::Hour:
      return std::floor((time + kSlack) * 24) * 3600e3 / 86400e3;
    case Period::Week:
      return timeOf(date) - date.dayOfWeek() + 1;
    case Period::Month:
      return timeOf({date.year(), date.month(), 1});
    case Period::Year:
      return timeOf({date.year(), 1, 1});
    default:
      return timeOf(date);
  }
}

/// Which twelfth of its period a time lies in.
int partOf(double time, Period period) {
  if (period == Period::Year) return dateOf(time).month() - 1;
  const double share = (time - periodStart(time, period) + kSlack) / daysOfPeriod(time, period);
  return std::clamp(static_cast<int>(kParts * share), 0, kParts - 1);
}

/// Gives numbered hours or days the dates of a year that starts on a Monday, and returns that Monday.
QDate inventDates(Readings &observations, Feedback &feedback) {
  const double unit = observations.axis.unit == "h" ? 1.0 / 24 : observations.daysPerUnit;
  const double origin = observations.times.front() >= 1 ? 1 : 0;
  const double days = (observations.times.back() - origin) * unit;
  if (unit == 0 || observations.times.front() < 0 || days > 1e6) {
    refuse(tr(
        "AGGREGATE and FOLD need dates, or a field named hour or day that counts from the start. Give dates "
        "in TIMES, as in 2024-01-01:2024-12-31:1d."));
  }
  logInfo(feedback, tr("The times are numbered, so time %1 is taken to start a day, a week and a year. TIMES "
                       "can give their dates.")
                        .arg(origin));
  const QDate start(days >= 365 && days < 366 && unit == 1 ? 2024 : 2001, 1, 1);
  for (double &time : observations.times) time = timeOf(start) + (time - origin) * unit;
  return start;
}

void renumber(Readings &observations, const QDate &start, Period period) {
  for (double &time : observations.times) {
    const int years = dateOf(time).year() - start.year();
    const double days = time - timeOf(start);
    time = period == Period::Year ? years + 1
           : period == Period::Month
               ? 12 * years + dateOf(time).month()
               : std::round(days * (period == Period::Hour ? 24 : 1) / (period == Period::Week ? 7 : 1)) + 1;
  }
  observations.axis = {period == Period::Month && observations.times.back() <= 12 ? Kind::MonthName
                                                                                  : Kind::Number};
}

void fold(Readings &observations, const CalendarOptions &options) {
  const auto sharesDay = [&](double time) {
    return dateOf(time).day() == dateOf(observations.times[0]).day();
  };
  const auto endsMonth = [](double time) { return dateOf(time).day() == dateOf(time).daysInMonth(); };
  const bool isMonthly =
      options.fold == Period::Year && (std::ranges::all_of(observations.times, sharesDay) ||
                                       std::ranges::all_of(observations.times, endsMonth));
  for (double &time : observations.times) {
    const QDate date = dateOf(time);
    if (options.fold == Period::Day) {
      time = hourOfDay(time);
    } else if (options.fold == Period::Week) {
      time = date.dayOfWeek() + hourOfDay(time) / 24;
    } else if (isMonthly || options.aggregate == Period::Week) {
      time = isMonthly ? date.month() : std::min(date.weekNumber(), 52);
    } else {
      // The leap day joins 28 February, so that a date has one number in all years.
      time = date.dayOfYear() - (date.daysInYear() == 366 && date.dayOfYear() >= 60) + hourOfDay(time) / 24;
    }
  }
  observations.axis = {isMonthly ? Kind::MonthName : Kind::Number, options.fold == Period::Day ? "h" : ""};
}

}  // namespace

double daysOfPeriod(double time, Period period) {
  return period == Period::Hour    ? 1.0 / 24
         : period == Period::Week  ? 7
         : period == Period::Month ? dateOf(time).daysInMonth()
         : period == Period::Year  ? dateOf(time).daysInYear()
                                   : 1;
}

void applyCalendar(Readings &observations, const Sites &sites, const CalendarOptions &options,
                   Feedback &feedback) {
  if ((options.aggregate == Period::None && options.fold == Period::None) || observations.times.empty())
    return;
  if (options.fold != Period::None && options.aggregate >= options.fold) {
    refuse(tr("AGGREGATE must be a shorter period than FOLD, as months are of a year."));
  }
  observations.ends.clear();
  observations.span = 0;
  observations.sortTimes();
  const size_t before = observations.times.size();
  const bool hasClock = observations.axis.kind == Kind::DateTime;
  const double shift = hasClock ? options.utcOffset / 24 : 0;
  const QDate invented = observations.axis.isDated() ? QDate() : inventDates(observations, feedback);
  for (double &time : observations.times) time += shift;

  if (options.aggregate != Period::None) {
    if (options.statistic == Statistic::Sum) addUpRepeats(observations, feedback);
    Pooling pooling{options.statistic, options.coverage};
    for (double &time : observations.times) {
      pooling.parts.push_back(partOf(time, options.aggregate));
      time = periodStart(time, options.aggregate);
    }
    observations.axis = {options.aggregate == Period::Hour ? Kind::DateTime : Kind::Date};
    pooling.period = options.aggregate;
    pooling.feedsFold = options.fold != Period::None;
    pooling.isDated = !invented.isValid();
    pool(observations, sites, pooling, feedback);
  }
  if (options.fold != Period::None) {
    // The parts of a mean year are the twelfths of the record.
    Pooling pooling{.isFold = true};
    const double first = observations.times.front(), span = observations.times.back() - first;
    for (const double time : observations.times)
      pooling.parts.push_back(
          span > 0 ? std::min(kParts - 1, static_cast<int>(kParts * (time - first) / span)) : 0);
    if (options.coverage == 0.0) pooling.coverage = 0;
    fold(observations, options);
    pool(observations, sites, pooling, feedback);
    if (observations.times.size() == 1)
      refuse(tr("FOLD leaves a single time, since the data are no finer than that. Choose a longer period."));
  } else if (invented.isValid()) {
    renumber(observations, invented, options.aggregate);
  } else if (options.aggregate == Period::Hour) {
    for (double &time : observations.times) time = std::round((time - shift) * 86400e3) / 86400e3;
  }
  logInfo(feedback, tr("%1 times are pooled into %2.").arg(before).arg(observations.times.size()));
}

}  // namespace curvekrige::input
