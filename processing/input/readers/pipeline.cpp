#include "processing/input/readers/pipeline.h"

#include "processing/input/data/labelled.h"
#include "processing/input/prepare/assemble.h"
#include "processing/input/prepare/clean.h"
#include "processing/input/prepare/horizons.h"
#include "processing/input/prepare/running.h"
#include "processing/input/prepare/sentinels.h"
#include "processing/input/prepare/spans.h"
#include "processing/input/prepare/strays.h"
#include "processing/input/readers/tables.h"

namespace curvekrige::input {
namespace {

void convert(Readings &observations, const ReadSettings &settings, Feedback &feedback) {
  if (settings.scale != 1 || settings.offset != 0) {
    for (Record &record : observations.records)
      record.value = record.value * settings.scale + settings.offset;
    logInfo(feedback,
            tr("Each value is multiplied by %1, and %2 is added.").arg(settings.scale).arg(settings.offset));
    observations.variable.unit.clear();
  }
  if (!settings.unit.isEmpty()) observations.variable.unit = readableUnit(settings.unit);
}

/// Leaves each value dated by the start of what it covers.
void settleTimes(CurveLayer &layer, Readings &observations, const CurveRequest &request, Feedback &feedback) {
  const ReadSettings &settings = request.layer.settings;
  const CalendarOptions &calendar = request.calendar;
  dropStrayTimes(observations, layer.sites.ids, settings.keepsFailed, feedback);
  if (settings.measure == Measure::Running) {
    takeDifferences(observations, layer.sites.ids, feedback);
  } else {
    if (settings.measure == Measure::Auto) warnOfRunningTotal(observations, feedback);
    spanFromStamps(observations, settings.stamp, feedback);
  }
  const bool isPooled = calendar.aggregate != Period::None || calendar.fold != Period::None;
  if (!layer.sites.xy.allFinite()) return;
  layer.shared = settleSpans(observations, layer.sites,
                             {settings.measure, request.options.isCircular, isPooled}, feedback);
  if (isPooled) layer.shared.clear();
}

void finish(CurveLayer &layer, Readings observations, const CurveRequest &request, Feedback &feedback) {
  blankSentinels(observations.records, layer.sites.ids, feedback);
  convert(observations, request.layer.settings, feedback);
  layer.variable = observations.variable;
  dropUnread(layer.sites, observations, feedback);
  if (request.checksPlaces) checkPlaces(layer.sites, feedback);
  dropUnplaced(layer.sites, observations, feedback);
  settleTimes(layer, observations, request, feedback);
  observations.axis.isDepth = observations.isProfile();
  if (observations.axis.isDepth && !request.options.isCircular)
    fitHorizons(observations, layer.sites.ids, request.options.integratesHorizons, feedback);
  applyCalendar(observations, layer.sites, request.calendar, feedback);
  assemble(layer, std::move(observations), request.options.ownTimes, feedback, request.options.isCircular);
  feedback.throwIfCancelled();
  dropEmpty(layer, feedback);
  clipUsualSlices(layer.slices);
  if (request.options.mergeTwins) mergeTwins(layer, request.options.isCircular, feedback);
  const Index fewest = std::max<Index>(1, request.options.fewestStations);
  if (layer.sites.size() < fewest) {
    refuse(tr("Only %1 distinct station(s) have a location and values, and at least %2 are needed. Add "
              "stations, or "
              "widen the selection or filter.")
               .arg(layer.sites.size())
               .arg(fewest));
  }
  const Slices &slices = layer.slices;
  logInfo(feedback, tr("Read %1 stations at %2 time(s) from %3 to %4, with %5 gap(s).")
                        .arg(QString::number(layer.sites.size()), QString::number(slices.times.size()),
                             slices.axis.label(slices.times[0]),
                             slices.axis.label(slices.times[slices.times.size() - 1]),
                             QString::number(layer.values.array().isNaN().count())));
  if (!layer.variable.label().isEmpty())
    logInfo(feedback, tr("The variable is %1.").arg(layer.variable.label(tr("unnamed"))));
  checkBreaks(layer, request.layer.breaks, request.options.isCircular, feedback);
}

}  // namespace

CurveLayer loadCurves(const CurveRequest &request, Feedback &feedback, std::vector<FieldUse> *uses) {
  Phase reading(feedback, 0, 0.6);
  CurveLayer layer;
  Yield yield = readTables(request.layer, layer.name, uses, reading);
  layer.sites = std::move(yield.sites);
  labelled(request.layer.source.label, feedback,
           [&](Feedback &log) { finish(layer, std::move(yield.readings), request, log); });
  feedback.progress(1);
  return layer;
}

CurveLayer loadValues(const Sites &stations, const LayerInput &table, const ReadOptions &options,
                      Feedback &feedback) {
  return labelled(table.source.label, feedback, [&](Feedback &log) {
    CurveLayer layer{{}, stations};
    Readings readings = readKnownStations(stations, table, layer.name, log);
    finish(layer, std::move(readings), {table, options, {}, false}, log);
    return layer;
  });
}

}  // namespace curvekrige::input
