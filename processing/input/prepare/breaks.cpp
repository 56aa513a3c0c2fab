#include "processing/input/prepare/breaks.h"

#include "curvekrige/curves/traits.h"
#include "curvekrige/robust/shifteddays.h"
#include "curvekrige/robust/steps.h"
#include "processing/input/data/distance.h"
#include "processing/input/data/messages.h"

namespace curvekrige::input {
namespace {

constexpr int kBreaksNamed = 10;

/// 0 unless the times are dates, or numbers that read as years.
double yearOf(const Slices &slices) {
  if (slices.axis.isDated()) return 365.25;
  const bool areYears = slices.axis.kind == TimeAxis::Kind::Number && slices.axis.unit.isEmpty() &&
                        !slices.axis.isDepth && slices.times.minCoeff() >= 1700 &&
                        slices.times.maxCoeff() <= 2200;
  return areYears ? 1 : 0;
}

BrokenRecord describe(const SteppedStation &found, const CurveLayer &layer, bool areAmounts) {
  BrokenRecord record{layer.sites.ids[static_cast<int>(found.station)],
                      found.isShift ? "step" : "scale",
                      {},
                      found.strength,
                      found.times,
                      areAmounts ? Vector(found.differences.array().exp()) : found.differences,
                      Vector(found.steps.size()),
                      areAmounts};
  QStringList parts;
  for (const Step &step : found.steps) {
    record.steps[parts.size()] = layer.slices.times[step.time];
    const double size = areAmounts ? 100 * std::abs(std::expm1(step.size)) : std::abs(step.size);
    const QString amount = size >= 100 ? QString::number(size, 'f', 0) : QString::number(size, 'g', 2),
                  unit = areAmounts                      ? "%"
                         : layer.variable.unit.isEmpty() ? ""
                                                         : ' ' + layer.variable.unit;
    parts << (step.size > 0 ? tr("up by %1 from %2") : tr("down by %1 from %2"))
                 .arg(amount + unit, layer.slices.name(step.time));
  }
  record.reason = tr("steps %1").arg(parts.join(tr(" and ")));
  if (!found.isShift) record.reason += tr(", as if it stuck or changed its unit");
  return record;
}

BrokenRecord describe(const ShiftedDays &shift, const CurveLayer &layer) {
  return {layer.sites.ids[static_cast<int>(shift.station)], "shifted",
          (shift.lag > 0 ? tr("books its rain a day early from %1 to %2")
                         : tr("books its rain a day late from %1 to %2"))
              .arg(layer.slices.name(shift.first), layer.slices.name(shift.last)),
          shift.strength};
}

void warnOf(std::vector<BrokenRecord> records, const QString &kind, const QString &message,
            Feedback &feedback) {
  std::erase_if(records, [&](const BrokenRecord &record) { return record.kind != kind; });
  if (records.empty()) return;
  std::ranges::stable_sort(records, std::greater(), &BrokenRecord::strength);
  QStringList named;
  for (const BrokenRecord &record : records) named << excerpt(record.id) + ' ' + record.reason;
  QString list = named.mid(0, kBreaksNamed).join("; ");
  if (named.size() > kBreaksNamed)
    list =
        tr("%1; and %2 more, which the report lists").arg(list, QString::number(named.size() - kBreaksNamed));
  logWarning(feedback, message.arg(list));
}

}  // namespace

void checkBreaks(CurveLayer &layer, Breaks wanted, bool isCircular, Feedback &feedback) {
  if (wanted == Breaks::Ignore) return;
  const bool adjusts = wanted == Breaks::Adjust;
  const Vector &times = layer.slices.times;
  StepOptions options{yearOf(layer.slices)};
  const DataTraits traits = options.year > 0 && !isCircular ? traitsOf(layer.values) : DataTraits();
  // A plume's arrival is a real step, and so is every change of a running total.
  if (options.year == 0 || isCircular || traits.placesSpanOrders || traits.hasCleanPlaces ||
      traits.monotony != Monotony::None) {
    if (adjusts)
      logWarning(feedback,
                 tr("ROBUST=adjust corrects nothing here. It needs dates or years, and does not suit "
                    "directions, plumes or running totals."));
    return;
  }
  const bool isRain = traits.isIntermittent && traits.areAmounts;
  options.areAmounts = isRain || (traits.isSkewed && !traits.hasNegatives);
  const Points stations = spaceOf(layer.sites.xy, layer.sites.crs, Distance::Auto).embed(layer.sites.xy);
  if (isRain && layer.slices.axis.isDated()) {
    for (const ShiftedDays &shift : findShiftedDays(stations, times, layer.values, feedback)) {
      layer.broken.push_back(describe(shift, layer));
      if (adjusts) adjustForShift(shift, times, layer.values);
    }
  }
  for (const SteppedStation &found : findSteps(stations, times, layer.values, options, feedback)) {
    layer.broken.push_back(describe(found, layer, options.areAmounts));
    if (adjusts) adjustForSteps(found, options, layer.values);
  }
  for (BrokenRecord &record : layer.broken) record.isAdjusted = adjusts && record.kind != "scale";

  warnOf(layer.broken, "scale",
         tr("Against its neighbours, %1. No shift mends that, so convert or remove those values."), feedback);
  warnOf(layer.broken, "step",
         adjusts
             ? tr("Against its neighbours, %1. The values before each step are corrected to match the "
                  "station's latest.")
             : tr("Against its neighbours, %1. A move or a new instrument does that, and it maps as a false "
                  "trend. Unless the change is real, set ROBUST=adjust to correct it."),
         feedback);
  warnOf(layer.broken, "shifted",
         adjusts
             ? tr("By its neighbours, %1. Those values are moved to their days.")
             : tr("By its neighbours, %1. That blurs the daily maps. Set ROBUST=adjust to move the values "
                  "to their days."),
         feedback);
  if (adjusts && !canShowSteps(stations.rows(), times, options))
    logInfo(feedback,
            tr("Steps are not searched for, as that takes four stations, three years and twelve times."));
  else if (adjusts && layer.broken.empty())
    logInfo(feedback, tr("No record steps against its neighbours, so nothing is corrected."));
}

}  // namespace curvekrige::input
