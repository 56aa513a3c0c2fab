// Years that do not start in January, as hydrologists keep them.
#pragma once

#include "processing/input/table/table.h"

namespace curvekrige::input {

/// Turns a numbered year and a month into the calendar year.
class YearStart {
public:
  /// `months` are those of the table's columns in their order, or empty in a long table. Where only that
  /// order suggests a water year, or its habit of numbering is not known, the settings must say.
  YearStart(const Table &table, int column, const std::vector<int> &months, const ReadSettings &settings,
            Feedback &feedback);

  int calendarYear(int year, int month) const { return year + (month >= mFirstMonth ? mShift : mShift + 1); }
  bool isCalendar() const { return mFirstMonth == 1; }

private:
  int mFirstMonth = 1, mShift = 0;
};

/// `times` were read as days of calendar years. Moves them if the two columns are of a water year. Refuses a
/// water year beside a plain day of the year, which could count from either start.
void countFromOctober(Vector &times, const Table &table, int yearColumn, int dayColumn, Feedback &feedback);

/// 2020 for 2020/21 and 2020-2021, and else the text itself.
std::string_view startingYear(std::string_view text);

/// Whether all the column's texts are such spans: 2010-11 alone may be a month.
bool holdsYearSpans(const Table &table, int column);

}  // namespace curvekrige::input
