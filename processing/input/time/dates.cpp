#include "processing/input/time/dates.h"

#include <cmath>
#include <span>

#include "processing/input/text/strings.h"
#include "processing/input/time/clock.h"

namespace curvekrige::input {
namespace {

constexpr size_t kLongestDate = 64;

/// A date, and the number of tokens that spell it.
struct Day {
  QDate date;
  size_t length = 0;
  bool usesOrder = false;
};

bool isYear(const Token &token) { return token.hasDigits(4, 4) && token.value() >= 1000; }
bool isShort(const Token &token) { return token.hasDigits(1, 2); }
int fullYear(const Token &token) {
  if (token.hasDigits(2, 2)) return token.value() + (token.value() < 50 ? 2000 : 1900);
  return isYear(token) ? token.value() : 0;
}

/// Drops weekdays, ordinal endings and the words between the parts of a date.
std::vector<Token> dateTokens(std::string_view text) {
  std::vector<Token> tokens = tokenize(text);
  if (!tokens.empty() && isAmong(tokens[0].text,
                                 "mon tue wed thu fri sat sun monday tuesday wednesday thursday "
                                 "friday saturday sunday")) {
    tokens.erase(tokens.begin());
  }
  for (size_t i = 1; i < tokens.size() && i < 4; ++i) {
    if (tokens[i].isNumber) continue;
    const bool joins = i + 1 < tokens.size() && isYear(tokens[0]) && isAmong(tokens[i].text, "m d");
    if (joins || isAmong(tokens[i].text, "st nd rd th de of at 年 月 日 년 월 일")) {
      tokens.erase(tokens.begin() + static_cast<ptrdiff_t>(i--));
    }
  }
  return tokens;
}

/// 20240111, 202401 or 2024011 (a day of the year). The years are narrow, since plain numbers look the same.
QDate compactDate(const Token &token) {
  const int year = token.value(0, 4);
  if (year < 1800 || year > 2200) return {};
  if (token.text.size() == 6) return {year, token.value(4), 1};
  if (token.text.size() != 7) return {year, token.value(4, 2), token.value(6, 2)};
  const QDate date = QDate(year, 1, 1).addDays(token.value(4) - 1);
  return date.year() == year ? date : QDate();
}

Day threeParts(const Token &a, const Token &b, const Token &c, DateOrder order) {
  if (const int month = monthNumber(a.text); month && isShort(b)) return {{fullYear(c), month, b.value()}, 3};
  const int named = monthNumber(b.text);
  if (!a.isNumber || !(named || isShort(b)) || b.before == ":" || c.before == ":") return {};
  if (isYear(a) && isShort(c)) return {{a.value(), named ? named : b.value(), c.value()}, 3};
  if (isYear(a) && b.isNumber) return {};
  if (!isShort(a)) return {};
  if (named) return {{fullYear(c), named, a.value()}, 3};
  if (order == DateOrder::DayFirst) return {{fullYear(c), b.value(), a.value()}, 3, true};
  if (order == DateOrder::MonthFirst) return {{fullYear(c), a.value(), b.value()}, 3, true};
  return isShort(c) ? Day{{fullYear(a), b.value(), c.value()}, 3, true} : Day{};
}

QDate twoParts(const Token &a, const Token &b) {
  if (const int month = monthNumber(a.text)) return {fullYear(b), month, 1};
  if (const int month = monthNumber(b.text); month && isYear(a)) return {a.value(), month, 1};
  // 2024.1 and 1.2024 are decimal numbers.
  const bool isDecimal = b.before == "." || b.before == ",";
  if (b.before == ":" || b.before == ",") return {};
  if (isYear(a) && b.hasDigits(isDecimal ? 2 : 1, 2)) return {a.value(), b.value(), 1};
  if (isYear(b) && a.hasDigits(isDecimal ? 2 : 1, 2) && b.value() >= 1800 && b.value() <= 2200) {
    return {b.value(), a.value(), 1};
  }
  return {};
}

QDate weekOrQuarter(const Token &year, const Token &letter, const Token &number) {
  if (!isYear(year) || !isShort(number) || number.value() < 1) return {};
  if (letter.text == "q") return {year.value(), 3 * number.value() - 2, 1};
  if (letter.text != "w" || number.value() > 53) return {};
  const QDate fourth(year.value(), 1, 4);
  return fourth.addDays(7 * (number.value() - 1) + 1 - fourth.dayOfWeek());
}

Day readDay(std::vector<Token> &tokens, DateOrder order) {
  if (tokens[0].hasDigits(6, 14)) {
    const size_t digits = tokens[0].text.size();
    const bool takesClock = digits >= 8 || (digits == 7 && tokens.size() > 1 && tokens[1].before == " ");
    if (tokens.size() > 1 && !takesClock) return {};
    const QDate date = compactDate(tokens[0]);
    if (digits <= 8) return {date, 1};
    tokens[0].text.remove_prefix(8);
    return digits % 2 == 0 ? Day{date, 0} : Day{};
  }
  if (tokens.size() == 2) return {twoParts(tokens[0], tokens[1]), 2};
  if (tokens.size() < 3) return {};
  if (tokens.size() == 3) {
    for (const QDate date :
         {weekOrQuarter(tokens[0], tokens[1], tokens[2]), weekOrQuarter(tokens[2], tokens[0], tokens[1])}) {
      if (date.isValid()) return {date, 3};
    }
  }
  return threeParts(tokens[0], tokens[1], tokens[2], order);
}

}  // namespace

std::optional<ParsedDate> parseDate(std::string_view text, DateOrder order) {
  if (text.size() > kLongestDate || text.starts_with('-')) return std::nullopt;
  std::vector<Token> tokens = dateTokens(text);
  if (tokens.empty()) return std::nullopt;
  const Day day = readDay(tokens, order);
  if (!day.date.isValid()) return std::nullopt;
  const std::optional<double> seconds = clockSeconds(std::span(tokens).subspan(day.length));
  if (!seconds) return std::nullopt;
  // Whole milliseconds, as TimeAxis::fromDateTime has them, so that one instant is always one number.
  return ParsedDate{(timeOf(day.date) * 86400e3 + std::round(*seconds * 1e3)) / 86400e3, day.usesOrder};
}

std::optional<double> parseDayOfYear(std::string_view text) {
  if (text.size() > kLongestDate) return std::nullopt;
  const std::vector<Token> tokens = dateTokens(text);
  if (tokens.size() != 2) return std::nullopt;
  const bool isDayFirst = monthNumber(tokens[1].text) > 0;
  const Token &month = tokens[isDayFirst], &day = tokens[!isDayFirst];
  const bool isNumeric = month.hasDigits(2, 2) && day.hasDigits(2, 2) && isAmong(day.before, "- / _");
  const int number = isNumeric ? month.value() : monthNumber(month.text);
  if (!isShort(day) || !QDate::isValid(2000, number, day.value())) return std::nullopt;
  return number == 2 && day.value() == 29 ? 59.5 : QDate(2001, number, day.value()).dayOfYear();
}

std::optional<double> parseTimeOfDay(std::string_view text) {
  const bool hasClock =
      text.find(':') != std::string_view::npos || text.ends_with("am") || text.ends_with("pm");
  if (!hasClock || text.size() > kLongestDate || !isDigit(text[0])) return std::nullopt;
  const std::optional<double> seconds = clockSeconds(tokenize(text));
  return seconds ? std::optional(*seconds / 3600) : std::nullopt;
}

}  // namespace curvekrige::input
