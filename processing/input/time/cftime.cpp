#include "processing/input/time/cftime.h"

#include <QCalendar>
#include <QMap>
#include <QRegularExpression>
#include <cmath>
#include <numeric>

#include "processing/input/data/messages.h"
#include "processing/input/time/dates.h"

namespace curvekrige::input {
namespace {

using Calendar = CfTime::Calendar;
using MonthLengths = std::array<int, 12>;

constexpr double kDayMilliseconds = 864e5, kMostDays = 5e6;

bool isModelled(Calendar calendar) { return calendar >= Calendar::NoLeap; }

MonthLengths monthLengths(Calendar calendar) {
  MonthLengths lengths{31, calendar == Calendar::AllLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  if (calendar == Calendar::Days360) lengths.fill(30);
  return lengths;
}

/// For the real calendars, days since 1970-01-01; for a model's, since the start of its year 0.
double dayNumber(Calendar calendar, int year, int month, int day) {
  if (isModelled(calendar)) {
    const MonthLengths lengths = monthLengths(calendar);
    return 1.0 * year * std::accumulate(lengths.begin(), lengths.end(), 0) +
           std::accumulate(lengths.begin(), lengths.begin() + month - 1, day - 1);
  }
  const bool isJulian =
      calendar == Calendar::Julian ||
      (calendar == Calendar::Standard && std::tuple(year, month, day) < std::tuple(1582, 10, 15));
  static const QCalendar julian(QCalendar::System::Julian);
  const int qtYear = year > 0 ? year : year - 1;  // Qt has no year 0
  return timeOf(isJulian ? QDate(qtYear, month, 1, julian) : QDate(qtYear, month, 1)) + day - 1;
}

double civilDay(Calendar calendar, double number, bool isBound) {
  if (!isModelled(calendar)) return number;
  const MonthLengths lengths = monthLengths(calendar);
  const int yearLength = std::accumulate(lengths.begin(), lengths.end(), 0);
  const auto year = static_cast<int>(std::floor(number / yearLength));
  int day = static_cast<int>(number) - year * yearLength, month = 0;
  while (day >= lengths.at(month)) day -= lengths.at(month++);
  const QDate first(year, month + 1, 1);
  if (!first.isValid() || (day >= first.daysInMonth() && !isBound)) return kNoData;
  return timeOf(first) + std::min(day, first.daysInMonth());
}

Calendar calendarNamed(const QString &name) {
  using enum CfTime::Calendar;
  static const QMap<QString, Calendar> known{
      {"", Standard},     {"standard", Standard}, {"gregorian", Standard}, {"proleptic_gregorian", Proleptic},
      {"julian", Julian}, {"noleap", NoLeap},     {"no_leap", NoLeap},     {"365_day", NoLeap},
      {"365", NoLeap},    {"all_leap", AllLeap},  {"366_day", AllLeap},    {"360_day", Days360},
      {"360", Days360},   {"utc", Standard},      {"tai", Standard}};
  const auto found = known.find(name.trimmed().toLower());
  if (found == known.end()) {
    refuse(tr("The calendar '%1' is none of CF's. Convert the times, as with cdo setcalendar,standard.")
               .arg(excerpt(name)));
  }
  return *found;
}

}  // namespace

std::optional<CfTime> CfTime::parse(const QString &units, const QString &calendar) {
  static const QRegularExpression form(R"(^\s*([a-z]+?)s?\s+(?:since|after|from)\s+(.*\S))");
  static const QRegularExpression moment(
      R"(^(-?\d{1,4})(?:-(\d\d?)(?:-(\d\d?))?)?(?:[t_ ]+(\d\d?)(?::(\d\d?))?(?::(\d\d?(?:\.\d*)?))?)?)"
      R"( *(?:z|utc|gmt)? *(?:([+-]?)(\d\d?):?(\d\d)?)?$)");
  static const QMap<QString, double> seconds{
      {"week", 604800}, {"day", 86400}, {"d", 86400},          {"hour", 3600},        {"hr", 3600},
      {"h", 3600},      {"minute", 60}, {"min", 60},           {"second", 1},         {"sec", 1},
      {"s", 1},         {"msec", 1e-3}, {"millisecond", 1e-3}, {"microsecond", 1e-6}, {"nanosecond", 1e-9}};
  const QRegularExpressionMatch match = form.match(units.toLower());
  CfTime time;
  time.mSecondsAUnit = seconds.value(match.captured(1));
  time.mMonthsAUnit = match.captured(1) == "month" ? 1 : match.captured(1) == "year" ? 12 : 0;
  if (time.mSecondsAUnit + time.mMonthsAUnit == 0) return std::nullopt;

  time.mCalendar = calendarNamed(calendar);
  const QRegularExpressionMatch origin = moment.match(match.captured(2));
  const auto part = [&](int group) { return origin.captured(group).toDouble(); };
  time.mYear = static_cast<int>(part(1));
  // The Julian calendar has no year 0, so Julian days count from -4713. Astronomers write that as -4712.
  if (time.mYear < 0 && time.mYear != -4712 &&
      (time.mCalendar == Calendar::Julian || time.mCalendar == Calendar::Standard))
    ++time.mYear;
  time.mMonth = std::max(1, static_cast<int>(part(2)));
  time.mDay = origin.captured(3).isEmpty() ? 1 : static_cast<int>(part(3));
  if (!origin.hasMatch() || time.mMonth > 12 || time.mDay > 31)
    refuse(
        tr("The time unit '%1' has no origin that can be read. Write it as 1970-01-01.").arg(excerpt(units)));
  const double offset = (origin.captured(7) == "-" ? -1 : 1) * (3600 * part(8) + 60 * part(9));
  time.mSeconds = 3600 * part(4) + 60 * part(5) + part(6) - offset;
  return time;
}

double CfTime::civil(double count, bool isBound) const {
  double days = count * mSecondsAUnit / 86400;
  const double months = count * mMonthsAUnit + mMonth - 1;
  if (!(std::abs(days) + 31 * std::abs(months) < kMostDays)) return kNoData;
  const auto monthStart = [&](double month) {
    const double years = std::floor(month / 12);
    return dayNumber(mCalendar, mYear + static_cast<int>(years), static_cast<int>(month - 12 * years) + 1,
                     mDay);
  };
  const double whole = std::floor(months), start = monthStart(whole);
  if (months > whole) days += (months - whole) * (monthStart(whole + 1) - start);
  // A count of days since the year 1 resolves some microseconds, and one stored as text rather less.
  const double precision = mSecondsAUnit > 1 || mMonthsAUnit > 0 ? 1000 : 1;
  const double milliseconds = std::round((days * kDayMilliseconds + mSeconds * 1000) / precision) * precision;
  const double elapsed = std::floor(milliseconds / kDayMilliseconds);
  const double day = civilDay(mCalendar, start + elapsed, isBound);
  if (!(day >= timeOf(QDate(1, 1, 1)) - 2 && day <= timeOf(QDate(9999, 12, 31)))) return kNoData;
  return ((day - elapsed) * kDayMilliseconds + milliseconds) / kDayMilliseconds;
}

}  // namespace curvekrige::input
