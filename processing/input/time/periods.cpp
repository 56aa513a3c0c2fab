#include "processing/input/time/periods.h"

#include <QRegularExpression>
#include <set>

#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/spacing.h"
#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/text/strings.h"
#include "processing/input/time/dates.h"
#include "processing/input/time/duration.h"
#include "processing/input/time/times.h"
#include "processing/input/time/timetexts.h"

namespace curvekrige {
namespace {

using input::firstNames;
using input::timeOf;
using Kind = TimeAxis::Kind;

/// From `start` up to `end`. Among months, it may go round the year's end.
struct Period {
  double start, end;
  QString name;
};
using PeriodList = std::vector<Period>;

QString seasonName(int month) { return QStringList{"DJF", "MAM", "JJA", "SON"}.at(month % 12 / 3); }

Period calendarPeriod(const QString &kind, double time) {
  const QDate day = TimeAxis::toDateTime(time).date(), first(day.year(), day.month(), 1);
  const auto period = [](QDate start, QDate end, const QString &name) {
    return Period{timeOf(start), timeOf(end), name};
  };
  if (kind == "day") return period(day, day.addDays(1), day.toString(Qt::ISODate));
  if (kind == "month") return period(first, first.addMonths(1), first.toString("yyyy-MM"));
  if (kind == "year") return period({day.year(), 1, 1}, {day.year() + 1, 1, 1}, QString::number(day.year()));
  if (const QDate monday = day.addDays(1 - day.dayOfWeek()); kind == "week")
    return period(monday, monday.addDays(7), monday.toString(Qt::ISODate));
  const QDate start = first.addMonths(-(day.month() % 3));
  return period(start, start.addMonths(3),
                QString("%1 %2").arg(start.addMonths(2).year()).arg(seasonName(day.month())));
}

PeriodList namedPeriods(const QString &kind, const Vector &times, const Slices &observed) {
  const TimeAxis &axis = observed.axis;
  const double first = times.minCoeff(), last = times.maxCoeff();
  if (kind == "all" || (kind == "year" && axis.kind == Kind::MonthName)) {
    const double end = axis.isDepth || observed.usual.size() > 0
                           ? last
                           : std::max(durationOf(observed).endOf(last), std::nextafter(last, kInfinity));
    return {kind == "all" ? Period{first, end, tr("%1 to %2").arg(axis.label(first), axis.label(last))}
                          : Period{1, 13, tr("year")}};
  }
  PeriodList periods;
  if (axis.kind == Kind::MonthName && kind == "season")
    return {{0, 3, "DJF"}, {3, 6, "MAM"}, {6, 9, "JJA"}, {9, 12, "SON"}};
  if (axis.kind == Kind::MonthName && kind == "month") {
    for (int month = static_cast<int>(first); month <= last; ++month)
      periods.push_back({1.0 * month, month + 1.0, axis.label(month)});
    return periods;
  }
  if (!axis.isDated()) {
    refuse(tr("PERIODS=%1 needs dates, and the curves run from %2 to %3. Give ranges such as 0-5,5-15, or "
              "all, or date the curves with TIMES.")
               .arg(kind, axis.label(first), axis.label(last)));
  }
  for (periods = {calendarPeriod(kind, first)}; periods.back().end <= last;)
    periods.push_back(calendarPeriod(kind, periods.back().end));
  const double length = durationOf(observed).endOf(first) - first;
  if (length > 1.5 * (periods[0].end - periods[0].start))
    refuse(tr("PERIODS=%1 is finer than the curves, whose slices last %2 days. Choose a longer period.")
               .arg(kind, QString::number(length)));
  return periods;
}

/// A range of months, such as nov-mar, in each year of a dated record.
PeriodList everyYear(int firstMonth, int lastMonth, const QString &name, const Vector &times) {
  PeriodList periods;
  for (int year = TimeAxis::toDateTime(times.minCoeff()).date().year() - 1;
       timeOf(QDate(year, firstMonth, 1)) <= times.maxCoeff(); ++year) {
    const QDate last(year + (lastMonth < firstMonth ? 1 : 0), lastMonth, 1);
    if (timeOf(last.addMonths(1)) > times.minCoeff())
      periods.push_back({timeOf(QDate(year, firstMonth, 1)), timeOf(last.addMonths(1)),
                         QString("%1 %2").arg(last.year()).arg(name)});
  }
  return periods;
}

/// The ends are as typed. A date runs to the end of its day, month or year, and a time of day is the end
/// itself.
PeriodList typedPeriods(const QString &text, const TimeAxis &axis, const Vector &times) {
  static const QRegularExpression dated(R"(\s*(?:/|\.\.|\sto\s)\s*)"),
      plain(R"((?<=\w)\s*(?:-|–|/|\.\.|\sto\s)\s*)"),
      clock(R"(:|\d[Tt]\d|\d\s+\d{1,4}\s*(?:[hHzZ]|[aApP][mM]))");
  PeriodList periods;
  for (const QString &item : text.split(text.contains(';') ? ';' : ',', Qt::SkipEmptyParts)) {
    const auto namesMonth = [&](int part) {
      return input::timeSort(input::foldedText(item.section('-', part, part).trimmed().toStdString())) ==
             input::TimeSort::Month;
    };
    if (axis.isDated() && item.count('-') == 1 && namesMonth(0) && namesMonth(1)) {
      const Vector months = parseTimes(QString(item).replace('-', ','), "PERIODS").times;
      std::ranges::copy(
          everyYear(static_cast<int>(months[0]), static_cast<int>(months[1]), item.trimmed(), times),
          std::back_inserter(periods));
      continue;
    }
    QStringList ends = item.trimmed().split(axis.isDated() ? dated : plain);
    if (ends.size() != 2) {
      refuse(tr("PERIODS cannot be '%1'. Write all, day, week, month, season or year, or ranges such as %2.")
                 .arg(input::excerpt(item), axis.isDated()                 ? "jun-aug,2024-06-01/2024-08-31"
                                            : axis.kind == Kind::MonthName ? "jun-aug"
                                                                           : "0-5,5-15"));
    }
    const bool isYear = axis.isDated() && ends[1].size() == 4,
               isMonth = axis.isDated() && ends[1].size() == 7;
    if (axis.isDated()) ends.replaceInStrings(QRegularExpression(R"(^(\d{4})$)"), R"(\1-01)");
    // The unit of 0-5cm is that of both ends.
    if (axis.kind == Kind::Number && ends[0].back().isDigit())
      ends[0] += QString(ends[1]).remove(QRegularExpression(R"(^[-+\d.\s]+)"));
    Period period{parseTimeList(ends[0], axis, "PERIODS")[0], parseTimeList(ends[1], axis, "PERIODS")[0]};
    period.name = axis.kind == Kind::Number ? TimeAxis().label(period.start) + '-' + axis.label(period.end)
                                            : item.trimmed();
    if (axis.isDated() && !ends[1].contains(clock) && period.end == std::floor(period.end))
      period.end = Duration{isYear ? 12 : isMonth ? 1 : 0, 1}.endOf(period.end);
    if (axis.kind == Kind::MonthName)
      period = {period.start - (period.start > period.end ? 12 : 0), period.end + 1, period.name};
    if (!(period.end > period.start))
      refuse(tr("The range '%1' of PERIODS ends before it starts. Swap its ends.").arg(item.trimmed()));
    periods.push_back(period);
  }
  if (periods.empty()) refuse(tr("PERIODS lists no range. Unset it, or write ranges such as 0-5,5-15."));
  return periods;
}

struct Column {
  Vector weights;
  double covered = 1;  ///< The share of the period that the curves have
  bool cutsSlices = false;
};

/// Of the slices, or of the time that they cover if they have no usual step.
Column bySlices(const Period &period, const Vector &times, const Slices &observed, double step) {
  const bool isMonthly = observed.axis.kind == Kind::MonthName;
  Column column{times.unaryExpr([&](double time) -> double {
    return (time >= period.start && time < period.end) ||
           (isMonthly && time - 12 >= period.start && time - 12 < period.end);
  })};
  const Duration duration = durationOf(observed);
  const double length = period.end - period.start;
  if (observed.axis.isDated() && (duration.months > 0 || duration.days > 1)) {
    column.covered = 0;
    for (Index t = 0; t < times.size(); ++t) {
      const double end = duration.endOf(times[t]),
                   shared = std::max(0.0, std::min(end, period.end) - std::max(times[t], period.start));
      column.weights[t] = shared / (end - times[t]);
      column.covered += shared / length;
      column.cutsSlices = column.cutsSlices || (shared > 0 && column.weights[t] < 1);
    }
    return column;
  }
  const double expected = std::floor(length / step + 1e-6);
  column.covered = column.weights.sum() / std::max(1.0, expected);
  return column;
}

/// The trapezoid rule, for `times` that hold the period's ends where those lie within the curve.
Column byIntegral(const Period &period, const Vector &times) {
  Column column{Vector::Zero(times.size())};
  for (Index t = 1; t < times.size(); ++t)
    if (times[t - 1] >= period.start && times[t] <= period.end)
      column.weights.segment(t - 1, 2).array() += (times[t] - times[t - 1]) / 2;
  column.covered = column.weights.sum() / (period.end - period.start);
  return column;
}

Vector integrationTimes(const PeriodList &periods, const Vector &observed) {
  std::set<double> times;
  for (const Period &period : periods) {
    for (const double edge : {period.start, period.end})
      times.insert(std::clamp(edge, observed.minCoeff(), observed.maxCoeff()));
    for (const double time : observed)
      if (time > period.start && time < period.end) times.insert(time);
  }
  const std::vector<double> list(times.begin(), times.end());
  return Vector::Map(list.data(), std::ssize(list));
}

/// 1 at the times that no station saw: the silent ones, and those in a hole of more than two steps.
Vector unseenTimes(const Vector &times, const Vector &observed, const std::vector<double> &silent,
                   double step) {
  return times.unaryExpr([&](double time) -> double {
    const auto after = std::ranges::lower_bound(observed, time);
    if (after == observed.end()) return 0;
    if (*after == time) return std::ranges::binary_search(silent, time);
    return after != observed.begin() && *after - *(after - 1) > 2.5 * step;
  });
}

}  // namespace

PeriodPlan planPeriods(const PeriodOptions &options, const Vector &times, const Slices &observed,
                       Feedback &feedback, const std::vector<double> &silent) {
  const TimeAxis &axis = observed.axis;
  const QString text = options.periods.trimmed().toLower();
  const bool isNamed = QStringList{"all", "day", "week", "month", "season", "year"}.contains(text);
  const bool areDefault = !axis.isDepth && times.size() == observed.usual.size() && times == observed.usual;
  const Vector &span = areDefault ? observed.times : times;
  PeriodList periods =
      isNamed ? namedPeriods(text, span, observed) : typedPeriods(options.periods, axis, span);
  const auto positionOf = [&](const Period &period) {
    return axis.isDated()                 ? period.start
           : axis.kind == Kind::MonthName ? std::fmod((period.start + period.end + 21) / 2, 12) + 1
                                          : (period.start + period.end) / 2;
  };
  std::ranges::stable_sort(periods, {}, positionOf);
  if (const auto twin = std::ranges::adjacent_find(periods, {}, positionOf); twin != periods.end())
    refuse(tr("The ranges %1 and %2 of PERIODS would stand at one time. Ask for them in two runs.")
               .arg(twin->name, (twin + 1)->name));
  // Ranges of plain numbers that share an end are layers, and others count their slices, as days 1-31 do.
  const bool touch = std::ranges::adjacent_find(periods, [](const Period &one, const Period &next) {
                       return one.end == next.start;
                     }) != periods.end();
  const bool areVisits = observed.usual.size() > 0 && !axis.isDepth;
  const bool isIntegral = areVisits || (axis.kind == Kind::Number && observed.times.size() > 1 &&
                                        (axis.isDepth || (!isNamed && (touch || periods[0].start == 0))));
  if (options.isSum && areVisits)
    refuse(
        tr("The stations' times are irregular, so their values have no sum. Use STATISTIC=mean, or pool them "
           "with AGGREGATE in curvekrige:curves."));
  if (options.isSum && !isIntegral && !std::ranges::includes(observed.times, times))
    refuse(
        tr("A sum is of the record's own times, and SLICES has others. Unset SLICES, or give its step as the "
           "record's."));

  PeriodPlan plan{isIntegral ? integrationTimes(periods, observed.times) : times};
  plan.isIntegral = isIntegral;
  plan.weights.resize(plan.times.size(), std::ssize(periods));
  plan.periods.axis = axis.kind == Kind::DateTime && isNamed && text != "all" ? TimeAxis{Kind::Date} : axis;
  std::vector<double> positions, ends, shares, totals, covered;
  QStringList incomplete, filled, empty, cut;
  const double step = usualStep(observed.usual.size() > 0 ? observed.usual : observed.times);
  const Vector unseen =
      isIntegral ? Vector::Zero(plan.times.size()) : unseenTimes(plan.times, observed.times, silent, step);
  for (const Period &period : periods) {
    const bool isInclusive = axis.kind == Kind::Number && !isNamed;
    const Column column = isIntegral ? byIntegral(period, plan.times)
                                     : bySlices({period.start, period.end + (isInclusive ? 1e-6 * step : 0)},
                                                plan.times, observed, step);
    if (!(column.weights.sum() > 0)) {
      empty << period.name;
      continue;
    }
    if (column.covered < 1 - 1e-6)
      incomplete << tr("%1 (%2%)").arg(period.name, QString::number(std::floor(100 * column.covered)));
    if (column.cutsSlices) cut << period.name;
    if (column.covered >= kNearlyComplete) plan.whole.push_back(std::ssize(positions));
    plan.weights.col(std::ssize(positions)) = column.weights / (options.isSum ? 1 : column.weights.sum());
    positions.push_back(positionOf(period));
    ends.push_back(period.end);
    totals.push_back(column.weights.sum());
    covered.push_back(column.covered);
    const double guessed = column.weights.dot(unseen) / column.weights.sum(),
                 share = std::min(1.0, column.covered) * (1 - guessed);
    if (guessed > 1 - kNearlyComplete)
      filled << tr("%1 (%2%)").arg(period.name, QString::number(std::round(100 * guessed)));
    shares.push_back(share < 1 - 1e-6 ? std::floor(1000 * share + 1e-6) / 1000 : 1);
    plan.periods.names << period.name;
  }
  if (positions.empty()) {
    refuse(tr("No period of PERIODS lies within the curves, which run from %1 to %2. Choose others.")
               .arg(axis.label(observed.times.minCoeff()), axis.label(observed.times.maxCoeff())));
  }
  if (plan.whole.empty()) plan.whole = allIndices(std::ssize(positions));
  plan.weights.conservativeResize(Eigen::NoChange, std::ssize(positions));
  plan.periods.times = Vector::Map(positions.data(), std::ssize(positions));
  plan.periods.complete = Vector::Map(shares.data(), std::ssize(shares));
  plan.totals = Vector::Map(totals.data(), std::ssize(totals));
  plan.covered = Vector::Map(covered.data(), std::ssize(covered));
  if (axis.isDated()) plan.periods.ends = Vector::Map(ends.data(), std::ssize(ends));
  if (!empty.isEmpty())
    logWarning(feedback,
               tr("These periods lie outside the curves, and are left out: %1.").arg(firstNames(empty)));
  if (!cut.isEmpty())
    logWarning(feedback,
               tr("These periods cut through the record's weeks or months, and take their share by days: %1.")
                   .arg(firstNames(cut)));
  if (!filled.isEmpty())
    logWarning(feedback,
               tr("No station saw a part of these periods, which is guessed from the times around: %1.")
                   .arg(firstNames(filled)));
  if (!incomplete.isEmpty()) {
    logWarning(feedback, tr("%1 period(s) are incomplete, and hold only the part that the curves cover: %2.")
                             .arg(QString::number(incomplete.size()), firstNames(incomplete)));
  }
  return plan;
}

std::vector<double> silentTimes(const CurveLayer &layer) {
  std::vector<double> silent;
  for (Index t = 0; t < layer.values.cols() && layer.values.cols() == layer.slices.times.size(); ++t)
    if (layer.values.col(t).array().isNaN().all()) silent.push_back(layer.slices.times[t]);
  return silent;
}

PeriodPlan planOutputs(const SliceOptions &slices, const PeriodOptions &periods, const CurveLayer &layer,
                       bool isPeriodic, Feedback &feedback) {
  const Slices &observed = layer.slices;
  Slices chosen{observed.axis, chooseTimes(slices, observed)};
  if (!slices.times.isEmpty())
    input::checkSliceLimits(layer.sites.size(), observed.times.size(), chosen.times.size());
  if (!isPeriodic) requireWithin(chosen.times, observed);
  if (periods.periods.isEmpty()) {
    if (periods.isSum)
      refuse(tr("STATISTIC=sum needs the periods to sum over. Set PERIODS, for one to month or all."));
    chosen.axis = axisFor(chosen);
    chosen.ends = endsOf(chosen.times, observed);
    return {chosen.times, {}, chosen, allIndices(chosen.times.size())};
  }
  PeriodPlan plan = planPeriods(periods, chosen.times, observed, feedback, silentTimes(layer));
  logInfo(feedback,
          (plan.isIntegral
               ? periods.isSum
                     ? tr("Each of the %1 layer(s) holds the integral of the curve.")
                     : tr("Each of the %1 period(s) or layer(s) holds the curve's mean, from its integral.")
           : periods.isSum ? tr("Each of the %1 period(s) holds the sum of its slices.")
                           : tr("Each of the %1 period(s) holds the mean of its slices."))
              .arg(plan.weights.cols()));
  return plan;
}

}  // namespace curvekrige
