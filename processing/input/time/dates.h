// One date or date-time in any common spelling. Texts are folded (see foldedText).
#pragma once

#include <QDate>
#include <optional>
#include <string_view>

namespace curvekrige::input {

/// Days since 1970-01-01.
inline double timeOf(const QDate &date) { return static_cast<double>(QDate(1970, 1, 1).daysTo(date)); }

enum class DateOrder { DayFirst, MonthFirst, YearFirst };

struct ParsedDate {
  double time = 0;         ///< Days since 1970-01-01 00:00 UTC. A text with no offset is in UTC
  bool usesOrder = false;  ///< Whether another DateOrder could read it otherwise
};

/// Reads 2024-01-11, 11/01/2024, 11 Jan 2024, 20240111, 2024-01, Jan-24, 2024-W02, 2024Q1 and the like, each
/// with an optional time of day and offset. A month, week or quarter stands for its first day.
std::optional<ParsedDate> parseDate(std::string_view text, DateOrder order);

/// The day of a common year for 11 Jan, Jan 11 or 01-11. The leap day is 59.5.
std::optional<double> parseDayOfYear(std::string_view text);

/// The hours since midnight for 06:30 or 6 pm.
std::optional<double> parseTimeOfDay(std::string_view text);

}  // namespace curvekrige::input
