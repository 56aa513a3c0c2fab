#include "processing/input/time/timetexts.h"

#include <set>

#include "processing/input/data/messages.h"
#include "processing/input/text/numbers.h"
#include "processing/input/text/strings.h"
#include "processing/input/time/dateorder.h"
#include "processing/input/time/quantities.h"
#include "processing/input/time/tokens.h"

namespace curvekrige::input {
namespace {

using Texts = std::vector<std::string>;

std::optional<double> parseMonth(std::string_view text) {
  const int month = monthNumber(text.ends_with('.') ? text.substr(0, text.size() - 1) : text);
  return month ? std::optional<double>(month) : std::nullopt;
}

std::optional<double> parseMonthOrNumber(std::string_view text) {
  const std::optional<double> number = parseNumber(text);
  return number && *number >= 1 && *number < 13 ? number : parseMonth(text);
}

std::optional<Vector> parseEach(const Texts &texts, std::optional<double> (*parse)(std::string_view)) {
  Vector times(texts.size());
  for (Index i = 0; i < times.size(); ++i) {
    const std::optional<double> time = parse(texts[i]);
    if (!time) return std::nullopt;
    times[i] = *time;
  }
  return times;
}

/// 01-15 and 02-15 could be intervals, but layers do not overlap.
bool overlap(const Texts &texts) {
  std::set<std::pair<double, double>> intervals;
  for (const std::string &text : texts) {
    if (const auto quantity = parseQuantity(text)) intervals.emplace(quantity->low, quantity->high);
  }
  const auto reaches = [](const auto &a, const auto &b) { return a.second > b.first; };
  return std::ranges::adjacent_find(intervals, reaches) != intervals.end();
}

Slices dated(const Vector &times) {
  const bool areWhole = (times.array() == times.array().floor()).all();
  return {{areWhole ? TimeAxis::Kind::Date : TimeAxis::Kind::DateTime}, times};
}

/// The longest step over the shortest.
double unevenness(Vector times) {
  if (times.size() < 2) return 1;
  std::sort(times.begin(), times.end());
  const Vector steps = times.tail(times.size() - 1) - times.head(times.size() - 1);
  return steps.maxCoeff() / std::max(steps.minCoeff(), 1.0);
}

std::optional<Slices> fromSerials(const Vector &numbers, SerialDates serials, bool isStated,
                                  Feedback &feedback) {
  constexpr double kSpreadsheetEpoch = 25569;  // its number for 1970-01-01
  const auto within = [&](double low, double high) {
    return numbers.minCoeff() >= low && numbers.maxCoeff() <= high;
  };
  if (isStated ? within(1, 2e6) : serials == SerialDates::Likely && within(15000, 60000)) {
    Slices slices = dated(((numbers.array() - kSpreadsheetEpoch) * 86400).round() / 86400);
    if (!isStated) {
      logWarning(feedback,
                 tr("Times such as %1 were read as spreadsheet dates (%2). If they are plain numbers, set "
                    "DATE_FORMAT to 'number'.")
                     .arg(QString::number(numbers[0]), slices.axis.label(slices.times[0])));
    }
    return slices;
  }
  for (const double perSecond : {1.0, 1e3}) {
    if (serials == SerialDates::Never || !within(1e8 * perSecond, 5e9 * perSecond)) continue;
    logInfo(feedback, tr("The times were read as Unix timestamps. If they are plain numbers, set DATE_FORMAT "
                         "to 'number'."));
    return dated((numbers.array() * (1e3 / perSecond)).round() / 86400e3);
  }
  return std::nullopt;
}

}  // namespace

TimeSort timeSort(std::string_view text) {
  if (parseMonth(text)) return TimeSort::Month;
  if (text.empty() || std::ranges::none_of(text, isDigit)) return TimeSort::None;
  if (std::ranges::all_of(text, isDigit)) return TimeSort::Number;
  const std::optional<Quantity> quantity = parseQuantity(text);
  if (quantity && quantity->low == quantity->high) return TimeSort::Number;
  for (const DateOrder order : {DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst}) {
    if (parseDate(text, order)) return TimeSort::Date;
  }
  return quantity || parseDayOfYear(text) || parseTimeOfDay(text) ? TimeSort::Number : TimeSort::None;
}

std::optional<Slices> tryTimeTexts(Texts texts, const TimeHints &hints, Feedback &feedback) {
  if (texts.empty()) return std::nullopt;
  for (std::string &text : texts) text = std::string(trimmed(foldedText(text)));
  const DateFormat format = parseDateFormat(hints.dateFormat);
  if (const auto months = parseEach(texts, parseMonthOrNumber);
      months &&
      std::ranges::any_of(texts, [](const std::string &text) { return parseMonth(text).has_value(); })) {
    return Slices{{TimeAxis::Kind::MonthName}, *months};
  }
  const std::optional<Vector> days = parseEach(texts, parseDayOfYear);
  std::optional<Slices> numbers = parseQuantities(texts);
  if (!format.isNumber || !numbers) {
    // Jan-24 is a month of 2024 or a day of January: the more even series wins.
    const std::optional<Vector> dates = parseDates(texts, format.order, hints.dotsAreMangled, feedback);
    if (dates && !(days && 1.2 * unevenness(*days) < unevenness(*dates))) return dated(*dates);
  }
  if (const auto hours = parseEach(texts, parseTimeOfDay))
    return Slices{{TimeAxis::Kind::Number, "h"}, *hours};
  if (days && (!numbers || overlap(texts))) return Slices{{}, *days};
  if (!numbers) return std::nullopt;
  if (format.isNumber || !numbers->axis.unit.isEmpty()) return numbers;
  const std::optional<Slices> serials = fromSerials(numbers->times, hints.serials, format.isSerial, feedback);
  return serials ? serials : numbers;
}

Slices parseTimeTexts(const Texts &texts, const TimeHints &hints, const QString &place, Feedback &feedback) {
  if (std::optional<Slices> slices = tryTimeTexts(texts, hints, feedback)) return *slices;
  if (texts.empty()) refuse(tr("%1 holds no times.").arg(place));
  const auto sortOf = [](const std::string &text) { return timeSort(trimmed(foldedText(text))); };
  const auto show = [](const std::string &text) { return excerpt(fromUtf8(text)); };
  for (const std::string &text : texts) {
    if (sortOf(text) != TimeSort::None) continue;
    refuse(
        tr("%1 holds '%2', which is no time. Write a number, a month's name, or a date such as 2024-01-31 or "
           "2024-01-31T06:00+01:00.")
            .arg(place, show(text)));
  }
  for (const std::string &text : texts) {
    if (sortOf(text) == sortOf(texts[0])) continue;
    refuse(tr("%1 mixes kinds of time: '%2' and '%3'. Write them all one way.")
               .arg(place, show(texts[0]), show(text)));
  }
  refuse(
      tr("The times in %1, such as '%2', do not all fit one DATE_FORMAT or unit. Write them all one way, or "
         "correct DATE_FORMAT.")
          .arg(place, show(texts[0])));
}

}  // namespace curvekrige::input
