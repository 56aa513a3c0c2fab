#include "processing/indices/calendar.h"

#include "curvekrige/curves/spacing.h"
#include "processing/common/text.h"
#include "processing/indices/baseline.h"
#include "processing/input/time/dates.h"

namespace curvekrige {
namespace {

using AxisKind = TimeAxis::Kind;
using Pooling = IndexDefinition::Pooling;

constexpr double kYearOfDays = 365.2425;
constexpr double kHole = 1.5;          // usual steps
constexpr double kUnseenDays = 3;      // before a first time or after a last one: a round choice
constexpr double kLeastOfADay = 0.75;  // a round choice

/// Columns named 1991, 1992 and so on are read as plain numbers.
Slices withYearsDated(const Slices &slices) {
  const Eigen::ArrayXd times = slices.times;
  const TimeAxis &axis = slices.axis;
  if (axis.kind != AxisKind::Number || axis.isDepth || !axis.unit.isEmpty() || slices.usual.size() > 0 ||
      !(times == times.round() && times >= 1500 && times <= 2500).all())
    return slices;
  return {{AxisKind::Date},
          times.unaryExpr([](double year) { return input::timeOf(QDate(static_cast<int>(year), 1, 1)); })};
}

std::vector<char> whichFollow(const Vector &times, bool hasHoles) {
  std::vector<char> follows(times.size(), 1);
  const double step = usualStep(times);
  for (Index t = 1; t < times.size() && hasHoles; ++t)
    follows[t] = times[t] - times[t - 1] < kHole * step ? 1 : 0;
  return follows;
}

QString unitOfSteps(const Slices &slices, bool isIntegral) {
  if (isIntegral) return slices.axis.isDated() ? tr("days") : slices.axis.unit;
  if (slices.axis.kind == AxisKind::MonthName) return tr("months");
  const double step = slices.axis.isDated() ? usualStep(slices.times) : 0;
  for (const auto &[days, name] : {std::pair(1.0 / 24, tr("hours")),
                                   {1, tr("days")},
                                   {7, tr("weeks")},
                                   {kYearOfDays / 12, tr("months")},
                                   {kYearOfDays, tr("years")}})
    if (std::abs(step / days - 1) < 0.09) return name;
  return tr("slices");
}

/// Returns the days that have enough of their slices, and sets the pools of those.
Slices poolIntoDays(const Slices &record, IndexPlan &plan) {
  const Vector &times = record.times;
  const double whole = std::round(1 / usualStep(times));
  const auto fewest =
      static_cast<Index>(std::ceil(whole * (plan.definition.pooling == Pooling::Sum ? 1 : kLeastOfADay)));
  const auto dayOf = [&](Index t) { return std::floor(times[t] + 1e-6); };
  std::vector<double> days;
  for (Index first = 0, end = 0; first < times.size(); first = end) {
    while (end < times.size() && dayOf(end) == dayOf(first)) ++end;
    if (end - first < fewest) continue;
    plan.pools.push_back({first, end - first, fewest});
    days.push_back(dayOf(first));
  }
  if (days.empty()) refuse(tr("No day has enough of its slices for DAILY. Unset it."));
  return {{AxisKind::Date}, Vector::Map(days.data(), std::ssize(days))};
}

/// The record's slices, or its days.
Slices stepsOf(const Slices &record, IndexPlan &plan, Feedback &feedback) {
  IndexDefinition &index = plan.definition;
  const bool isUneven = record.usual.size() > 0 || record.axis.isDepth;
  if (isUneven && (index.window > 1 || index.pooling != Pooling::None))
    refuse(tr("%1 needs evenly spaced times, and the model has depths or irregular visits. Unset it, or pool "
              "the "
              "visits with AGGREGATE in curvekrige:curves.")
               .arg(index.window > 1 ? "WINDOW" : "DAILY"));
  if (index.window > record.times.size())
    refuse(tr("WINDOW is %1 slices, and the record has only %2. Lower it.")
               .arg(index.window)
               .arg(record.times.size()));
  const double step = record.axis.isDated() ? usualStep(record.times) : kInfinity;
  if (index.pooling == Pooling::None) {
    if (step < 1 && !isUneven && index.hasLimit())
      logInfo(feedback,
              tr("The record's slices are shorter than a day, and the index is of those. For an index of "
                 "days, set DAILY."));
    return record;
  }
  if (step > 1) refuse(tr("DAILY turns hours into days, and the record's slices are not hours. Unset it."));
  if (step < 1) return poolIntoDays(record, plan);
  logInfo(feedback, tr("The record already has one value a day, so DAILY changes nothing."));
  index.pooling = Pooling::None;
  return record;
}

/// `positions` are the steps' own, or empty for days counted from the period's start.
IndexPeriod periodOf(const PeriodPlan &divided, Index k, const IndexDefinition &index,
                     const Vector &positions) {
  const auto weights = divided.weights.col(k);
  Index first = 0, end = weights.size();
  while (weights[first] == 0) ++first;
  while (weights[end - 1] == 0) --end;
  IndexPeriod period{first, weights.segment(first, end - first) * (divided.totals[k] / weights.sum())};
  const Eigen::ArrayXd whole = period.weights.array().round();
  if ((period.weights.array() - whole).abs().maxCoeff() < 1e-9) period.weights = whole;
  if ((index.isTiming() || index.kind == IndexDefinition::Kind::Spell) && (period.weights.array() == 0).any())
    refuse(tr("The period %1 goes round the end of the curves, so it has no spell and no first or last time. "
              "Choose "
              "PERIODS within them.")
               .arg(divided.periods.name(k)));
  period.positions = positions.size() > 0 ? Vector(positions.segment(first, end - first))
                                          : divided.times.segment(first, end - first).array() -
                                                std::floor(divided.periods.times[k]) + 1;
  if (index.isTiming() && positions.size() == 0) {
    const double step = usualStep(divided.times),
                 unseen = index.kind == IndexDefinition::Kind::First
                              ? divided.times[first] - divided.periods.times[k]
                              : divided.periods.ends[k] - divided.times[end - 1] - step;
    if (unseen > std::max(kUnseenDays, kHole * step)) period.weights.setZero();
  }
  return period;
}

}  // namespace

IndexCalendar layOutIndex(const IndexQuestion &question, const CurveLayer &observed, Feedback &feedback) {
  IndexCalendar calendar{.plan = {question.definition}, .isDated = observed.slices.axis.isDated()};
  IndexPlan &plan = calendar.plan;
  const Slices record = withYearsDated(observed.slices), steps = stepsOf(record, plan, feedback);
  PeriodOptions periods{question.periods.trimmed().toLower(),
                        plan.definition.kind == IndexDefinition::Kind::Sum};
  if (periods.periods.isEmpty()) periods.periods = "year";
  if (periods.periods == "year" && steps.axis.kind == AxisKind::Number) {
    logInfo(feedback,
            tr("The curves have no dates, so the index is of each whole curve. PERIODS can give ranges."));
    periods.periods = "all";
  }
  const bool areOwnSlices = plan.pools.empty() && record.axis.kind == observed.slices.axis.kind;
  const PeriodPlan divided = planPeriods(periods, chooseTimes({}, steps), steps, feedback,
                                         areOwnSlices ? silentTimes(observed) : std::vector<double>());
  if (divided.isIntegral && plan.definition.window > 1)
    refuse(tr(
        "These PERIODS are layers, along which WINDOW has no even steps. Unset it, or let the ranges count "
        "slices, as 1-31,32-59 do."));
  plan.slices = areOwnSlices ? divided.times : observed.slices.times;
  const bool hasHoles = !divided.isIntegral && record.usual.size() == 0;
  plan.sliceFollows = whichFollow(plan.slices, hasHoles);
  plan.stepFollows = whichFollow(divided.times, hasHoles);
  if (calendar.isDated) plan.cycles = Eigen::Vector2d(kYearOfDays, 1);
  plan.periods.reserve(divided.weights.cols());
  for (Index k = 0; k < divided.weights.cols(); ++k)
    plan.periods.push_back(periodOf(divided, k, plan.definition, calendar.isDated ? Vector() : plan.slices));
  calendar.outputs = divided.periods;
  calendar.sliceUnit = unitOfSteps(record, false);
  calendar.stepUnit = unitOfSteps({steps.axis, divided.times}, divided.isIntegral);
  plan.comparison = question.comparison;
  if (plan.comparison != Comparison::None)
    setBaseline(question.baseline, periods.periods, divided, calendar, feedback);
  return calendar;
}

}  // namespace curvekrige
