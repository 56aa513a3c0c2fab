#include "processing/indices/baseline.h"

#include <QRegularExpression>
#include <optional>
#include <set>

#include "processing/input/data/messages.h"

namespace curvekrige {
namespace {

// Round choices. A year may lack three days, and a month none.
constexpr double kComplete = 0.99, kLeastOfBaseline = 0.8;
constexpr int kFewYears = 10;

using YearRange = std::pair<int, int>;

std::optional<YearRange> parseBaseline(const QString &text) {
  if (text.trimmed().isEmpty()) return std::nullopt;
  static const QRegularExpression range(R"(^\s*(\d{4})\s*(?:-|–|/|:|\.\.|to)\s*(\d{4})\s*$)");
  const QRegularExpressionMatch match = range.match(text);
  const YearRange years{match.captured(1).toInt(), match.captured(2).toInt()};
  if (!match.hasMatch() || years.first >= years.second)
    refuse(tr("BASELINE cannot be '%1'. Write its first and its last year, such as 1991-2020.")
               .arg(input::excerpt(text)));
  return years;
}

struct Season {
  std::array<int, 3> key;  ///< The same each year, and in the order of the calendar
  QString name;
  int year = 0;  ///< In which this period ends
};

Season seasonOf(const Slices &periods, Index k, const QString &kind) {
  const QDate first = TimeAxis::toDateTime(periods.times[k]).date(),
              last = TimeAxis::toDateTime(periods.ends[k] - 1e-3).date();
  if (kind == "week") {
    int year = 0;
    const int week = first.weekNumber(&year);
    return {{week}, tr("week %1").arg(week), year};
  }
  static const QRegularExpression yearly(R"(^\d{4} (\S+)$)");
  const QRegularExpressionMatch named = yearly.match(periods.name(k));
  const QString name = kind == "year"    ? QString()
                       : kind == "month" ? TimeAxis{TimeAxis::Kind::MonthName}.label(first.month())
                       : kind == "day"   ? first.toString("MM-dd")
                       : named.hasMatch()
                           ? named.captured(1)
                           : tr("%1 to %2").arg(first.toString("MM-dd"), last.toString("MM-dd"));
  return {{last.month(), first.month(), first.day()}, name, last.year()};
}

void checkYears(const std::set<int> &years, std::optional<YearRange> asked, Comparison comparison,
                Feedback &feedback) {
  const auto count = static_cast<int>(years.size());
  const int fewest = comparison == Comparison::Trend ? 3 : 2;
  if (const int wanted = asked ? asked->second - asked->first + 1 : 0; count < wanted) {
    const QString found =
        tr("The record has complete periods in %1 of the %2 years of BASELINE.").arg(count).arg(wanted);
    if (count < kLeastOfBaseline * wanted)
      refuse(found + ' ' +
             tr("At least four fifths are needed. Choose years within the record, or unset BASELINE."));
    logWarning(feedback, found);
  }
  if (count < fewest)
    refuse(tr("COMPARE needs a period that is complete in at least %1 years, and the most is %2. Use a "
              "longer record "
              "or BASELINE, or PERIODS that come back each year.")
               .arg(fewest)
               .arg(count));
  if (count < kFewYears)
    logWarning(feedback,
               tr("Only %1 years make this %2, so it tells of their weather more than of the climate.")
                   .arg(count)
                   .arg(comparison == Comparison::Trend ? tr("trend") : tr("normal")));
}

Slices slicesOfSeasons(const QStringList &names, const Vector &months, const QString &years) {
  if (months.size() > 0) return {.axis = {TimeAxis::Kind::MonthName}, .times = months, .names = names};
  return {.times = Vector::LinSpaced(names.size(), 1, static_cast<double>(names.size())),
          .names = names.first().isEmpty() ? QStringList{years} : names};
}

}  // namespace

void setBaseline(const QString &baseline, const QString &periods, const PeriodPlan &divided,
                 IndexCalendar &calendar, Feedback &feedback) {
  const Slices &all = divided.periods;
  if (!all.axis.isDated())
    refuse(tr(
        "COMPARE needs a record of several years, and the curves have no dates. Unset it, or date the curves "
        "with TIMES and fit the model again."));
  if (periods == "all" || ((all.ends - all.times).array() > 366).any())
    refuse(tr("COMPARE needs PERIODS that come back each year, such as year, season, month or jun-aug."));
  const std::optional<YearRange> asked = parseBaseline(baseline);
  IndexPlan &plan = calendar.plan;
  struct Members {
    QString name;
    Indices periods;
    std::set<int> years;  // in the baseline
  };
  std::map<std::array<int, 3>, Members> seasons;
  QStringList incomplete;
  for (Index k = 0; k < all.times.size(); ++k) {
    if (divided.covered[k] < kComplete) {
      incomplete << all.name(k);
      continue;
    }
    const Season season = seasonOf(all, k, periods);
    Members &members = seasons[season.key];
    members.name = season.name;
    members.periods.push_back(k);
    plan.periods[k].year = season.year;
    plan.periods[k].isInBaseline = !asked || (season.year >= asked->first && season.year <= asked->second);
    if (plan.periods[k].isInBaseline) members.years.insert(season.year);
  }
  std::set<int> most;
  QStringList names;
  Vector months(periods == "month" ? seasons.size() : 0);
  for (const auto &[key, members] : seasons) {
    for (const Index k : members.periods) plan.periods[k].season = plan.seasons;
    if (members.years.size() > most.size()) most = members.years;
    if (months.size() > 0) months[plan.seasons] = key[0];
    names << members.name;
    ++plan.seasons;
  }
  if (!incomplete.isEmpty())
    logWarning(feedback,
               tr("A part of a period cannot be compared with a whole one, so COMPARE leaves out: %1.")
                   .arg(input::firstNames(incomplete)));
  checkYears(most, asked, plan.comparison, feedback);
  calendar.years = QString("%1-%2").arg(*most.begin()).arg(*most.rbegin());
  if (plan.isBySeason()) calendar.outputs = slicesOfSeasons(names, months, calendar.years);
}

}  // namespace curvekrige
