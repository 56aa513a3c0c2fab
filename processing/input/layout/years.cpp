#include "processing/input/layout/years.h"

#include <QLocale>

#include "processing/input/data/messages.h"
#include "processing/input/data/timeaxis.h"
#include "processing/input/table/roles.h"
#include "processing/input/time/tokens.h"

namespace curvekrige::input {

std::string_view startingYear(std::string_view text) {
  if (text.size() != 7 && text.size() != 9) return text;
  const std::vector<Token> tokens = tokenize(text);
  const bool isSpan = tokens.size() == 2 && tokens[0].hasDigits(4, 4) && tokens[1].isNumber &&
                      (tokens[0].value() + 1) % 100 == tokens[1].value() % 100;
  return isSpan ? tokens[0].text : text;
}

void countFromOctober(Vector &times, const Table &table, int yearColumn, int dayColumn, Feedback &feedback) {
  const QString &year = table.names[yearColumn], &day = table.names[dayColumn];
  const bool isWaterDay = day.contains('w', Qt::CaseInsensitive);
  if (!isWaterYearName(year) && !isWaterDay) return;
  if (!isWaterYearName(year) || !isWaterDay) {
    refuse(tr("Of '%1' and '%2', only one is of a water year. Name them water_year and day_of_water_year, or "
              "set TIME_FIELD to a date.")
               .arg(year, day));
  }
  for (double &time : times) {
    const int number = TimeAxis::toDateTime(time).date().year();
    time -= static_cast<double>(QDate(number - 1, 10, 1).daysTo(QDate(number, 1, 1)));
  }
  logInfo(feedback, tr("The days in '%1' count from 1 October of the calendar year before.").arg(day));
}

bool holdsYearSpans(const Table &table, int column) {
  return std::ranges::all_of(table.sampleRows(200), [&](Index row) {
    const std::string_view text = table.at(row, column);
    return isGapText(text) || startingYear(text) != text;
  });
}

YearStart::YearStart(const Table &table, int column, const std::vector<int> &months,
                     const ReadSettings &settings, Feedback &feedback) {
  constexpr int kOctober = 10, kNovember = 11;
  const QString &name = table.names[column];
  const auto breaks = [](int month, int next) { return next != month % 12 + 1; };
  const bool isRotated = !months.empty() && months.front() > months.back() &&
                         std::ranges::adjacent_find(months, breaks) == months.end();
  const bool isSpan = holdsYearSpans(table, column);
  const bool isWaterYear = isWaterYearName(name);
  if (settings.years == Years::Calendar ||
      (settings.years == Years::Auto && !isRotated && !isSpan && !isWaterYear))
    return;
  mFirstMonth = isRotated ? months.front() : kOctober;
  const bool isCustomary = isWaterYear && (mFirstMonth == kOctober || mFirstMonth == kNovember);
  if (settings.years == Years::Auto && !(isSpan && isRotated) && !isCustomary) {
    refuse(tr("The years in '%1' seem to start in %2. Set YEARS to ending or starting, for the calendar year "
              "that "
              "gives each its number, or to calendar.")
               .arg(name, QLocale::c().monthName(mFirstMonth)));
  }
  mShift = isSpan || settings.years == Years::Starting ? 0 : -1;
  logInfo(feedback,
          (mShift == 0 ? tr("The years in '%1' start in %2, and go on into the next calendar year.")
                       : tr("The years in '%1' start in %2 of the calendar year before. YEARS changes that."))
              .arg(name, QLocale::c().monthName(mFirstMonth)));
}

}  // namespace curvekrige::input
