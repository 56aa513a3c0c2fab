// Times in the CF conventions (sections 4.4 and 7.1): a count of units since an origin, in some calendar.
#pragma once

#include <QString>
#include <optional>

namespace curvekrige::input {

/// Turns such counts into days since 1970-01-01 UTC.
///
/// The standard calendar is Julian before 15 October 1582. A date of a model's calendar (noleap, all_leap,
/// 360_day) becomes the civil date that is written alike. Months and years are the calendar's own, and not
/// the fixed lengths of UDUNITS.
class CfTime {
public:
  /// Nothing unless `units` reads "days since 1900-1-1" or the like. Refuses an unknown calendar or origin.
  static std::optional<CfTime> parse(const QString &units, const QString &calendar);

  /// kNoData for a date that the civil calendar lacks, such as 30 February, or beyond the years 1 to 9999.
  double decode(double count) const { return civil(count, false); }
  /// For the edge of a period: such a date gives the start of the next month.
  double decodeBound(double count) const { return civil(count, true); }

  enum class Calendar { Standard, Proleptic, Julian, NoLeap, AllLeap, Days360 };

private:
  double civil(double count, bool isBound) const;

  Calendar mCalendar = Calendar::Standard;
  int mYear = 0, mMonth = 0, mDay = 0;
  double mSeconds = 0;                         ///< Of the origin, after midnight UTC
  double mSecondsAUnit = 0, mMonthsAUnit = 0;  ///< One of them is 0
};

}  // namespace curvekrige::input
