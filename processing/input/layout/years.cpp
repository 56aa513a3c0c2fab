#include "processing/input/layout/years.h"

#include <QLocale>

#include "processing/input/data/messages.h"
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
