#include "processing/indices/naming.h"

#include "processing/common/text.h"

namespace curvekrige {
namespace {

/// Before any comparison. The method is the nearest that CF has.
Variable nameOfPeriod(const IndexCalendar &calendar, const QString &ownUnit) {
  using enum IndexDefinition::Kind;
  const IndexDefinition &index = calendar.plan.definition;
  const QString side = (index.isBelow ? tr("below %1") : tr("above %1"))
                           .arg(QString::number(index.limit, 'g', 10)),
                timing = calendar.isDated ? tr("day of the period") : tr("time"), &steps = calendar.stepUnit;
  const auto named = [](const QString &name, const QString &unit, const QString &method) {
    return Variable{name, unit, false, method};
  };
  switch (index.kind) {
    case Mean:
      return named(tr("mean"), ownUnit, "mean");
    case Sum:
      return named(tr("sum"), ownUnit, "sum");
    case Minimum:
      return named(tr("minimum"), ownUnit, "minimum");
    case Maximum:
      return named(tr("maximum"), ownUnit, "maximum");
    case Count:
      return named(tr("count %1").arg(side), steps, "sum");
    case Degrees:
      return named(tr("degrees %1").arg(side), ownUnit.isEmpty() ? ownUnit : ownUnit + ' ' + steps, "sum");
    case Spell:
      return named(tr("longest spell %1").arg(side), steps, "maximum");
    case First:
      return named(tr("first %1 %2").arg(timing, side), {}, "minimum");
    case Last:
      break;
  }
  return named(tr("last %1 %2").arg(timing, side), {}, "maximum");
}

}  // namespace

Variable nameIndex(const IndexCalendar &calendar, const Variable &observed) {
  const IndexDefinition &index = calendar.plan.definition;
  Variable named = nameOfPeriod(calendar, observed.unit);
  const bool isPlain = !index.hasLimit() && index.window == 1 && calendar.plan.pools.empty() &&
                       calendar.plan.comparison == Comparison::None;
  if (!calendar.plan.pools.empty())
    named.name +=
        ' ' +
        QStringList{
            {}, tr("of daily means"), tr("of daily sums"), tr("of daily minima"), tr("of daily maxima")}
            .at(static_cast<int>(index.pooling));
  if (index.window > 1)
    named.name += ' ' + (index.sumsWindow ? tr("of sums over %1 %2") : tr("of means over %1 %2"))
                            .arg(QString::number(index.window), calendar.sliceUnit);
  const Comparison comparison = calendar.plan.comparison;
  if (comparison != Comparison::None)
    named.name += ", " + QStringList{tr("normal of %1"), tr("difference from %1"), tr("per cent of %1"),
                                     tr("trend over %1")}
                             .at(static_cast<int>(comparison) - 1)
                             .arg(calendar.years);
  if (comparison == Comparison::Percent) named.unit = "%";
  if (comparison == Comparison::Trend) named.unit = tr("%1 per year").arg(named.unit).trimmed();
  if (!isPlain) named.method += " (" + named.name + ')';
  if (!observed.name.isEmpty()) named.name.prepend(observed.name + ": ");
  return named;
}

Style styleOfIndex(const IndexPlan &plan, bool isRain) {
  if (plan.comparison <= Comparison::Normal) return Style::values();
  const IndexDefinition &index = plan.definition;
  return {.kind = Style::Kind::Diverging,
          .centre = plan.comparison == Comparison::Percent ? 100.0 : 0.0,
          .isBlueAbove = !index.isTiming() && isRain != (index.hasLimit() && index.isBelow)};
}

}  // namespace curvekrige
