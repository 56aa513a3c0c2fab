#include "processing/input/time/dateorder.h"

#include "processing/input/data/messages.h"
#include "processing/input/data/timeaxis.h"
#include "processing/input/time/tokens.h"

namespace curvekrige::input {
namespace {

struct Reading {
  DateOrder order;
  Vector times;
  const std::string *example = nullptr;  ///< A text that depends on the order
};

std::optional<Reading> readAll(const std::vector<std::string> &texts, DateOrder order) {
  Reading reading{order, Vector(texts.size())};
  for (Index i = 0; i < reading.times.size(); ++i) {
    const std::optional<ParsedDate> date = parseDate(texts[i], order);
    if (!date) return std::nullopt;
    reading.times[i] = date->time;
    if (date->usesOrder && !reading.example) reading.example = &texts[i];
  }
  return reading;
}

/// More than a year of firsts of the month. The other reading would be twelve days of each January.
bool isMonthly(const Reading &reading) {
  const auto isFirst = [](double time) { return TimeAxis::toDateTime(time).date().day() == 1; };
  return reading.times.size() > 12 && reading.times.maxCoeff() - reading.times.minCoeff() >= 365 &&
         std::all_of(reading.times.begin(), reading.times.end(), isFirst);
}

}  // namespace

DateFormat parseDateFormat(const QString &text) {
  const QString word = text.trimmed().toLower();
  if (word.isEmpty() || word == "auto") return {};
  if (word == "serial" || word == "excel") return {.isSerial = true};
  if (word == "number") return {.isNumber = true};
  for (const QChar letter : word) {
    if (letter == 'd') return {DateOrder::DayFirst};
    if (letter == 'm') return {DateOrder::MonthFirst};
    if (letter == 'y') return {DateOrder::YearFirst};
    if (letter.isLetter()) break;
  }
  refuse(tr("DATE_FORMAT cannot be '%1'. Use dmy, mdy, ymd, serial or number.").arg(excerpt(text)));
}

std::optional<Vector> parseDates(const std::vector<std::string> &texts, std::optional<DateOrder> stated,
                                 bool dotsAreMangled, Feedback &feedback) {
  std::vector<Reading> readings;
  for (const DateOrder order : {DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst}) {
    const std::optional<Reading> reading = !stated || stated == order ? readAll(texts, order) : std::nullopt;
    if (!reading) continue;
    if (stated || !reading->example) return reading->times;
    // Short years come first only between dashes, unless nothing else fits.
    if (order == DateOrder::YearFirst && !readings.empty() && tokenize(*reading->example)[1].before != "-")
      continue;
    if (readings.empty() || readings[0].times != reading->times) readings.push_back(*reading);
  }
  if (readings.empty()) return std::nullopt;

  const bool isDotted = !dotsAreMangled && tokenize(*readings[0].example)[1].before.starts_with('.');
  auto chosen = std::ranges::find_if(readings, isMonthly);
  if (readings.size() == 1 || (isDotted && readings[0].order == DateOrder::DayFirst))
    chosen = readings.begin();
  const TimeAxis axis{TimeAxis::Kind::Date};
  if (chosen == readings.end()) {
    Index i = 0;
    while (readings[0].times[i] == readings[1].times[i]) ++i;
    refuse(tr("The date '%1' may be %2 or %3. Set DATE_FORMAT to dmy (day first), mdy (month first) or ymd.")
               .arg(fromUtf8(texts[i]), axis.label(readings[0].times[i]), axis.label(readings[1].times[i])));
  }
  logInfo(feedback,
          tr("Dates such as '%1' were read as %2. DATE_FORMAT can state another order.")
              .arg(fromUtf8(*chosen->example), axis.label(chosen->times[chosen->example - texts.data()])));
  return chosen->times;
}

}  // namespace curvekrige::input
