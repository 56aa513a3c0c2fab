#include "processing/input/readers/pipeline.h"

#include "processing/input/data/labelled.h"
#include "processing/input/layout/join.h"
#include "processing/input/layout/layouts.h"
#include "processing/input/layout/stations.h"
#include "processing/input/prepare/assemble.h"
#include "processing/input/prepare/clean.h"
#include "processing/input/prepare/sentinels.h"
#include "processing/input/table/attributes.h"
#include "processing/input/table/source.h"

namespace curvekrige::input {
namespace {

/// A table of stations, with what its names tell.
struct StationTable {
  StationTable(const LayerSource &layer, const ReadSettings &settings, Feedback &feedback)
      : table(readTable(layer, settings, feedback)),
        roles(table.names),
        locations(table, roles, settings, feedback),
        ids(idColumns(table, roles, settings)) {}

  int firstId() const { return ids.empty() ? kNoColumn : ids[0]; }

  /// With every column that is not `used`, and that no station has two values in.
  Sites sites(Stations stations, const Columns &used, const ReadSettings &settings,
              Feedback &feedback) const {
    const bool hasRepeats = std::ssize(stations.rows.firstRows) < table.rowCount();
    const QSet<int> isUsed(used.begin(), used.end());
    Columns kept, varying;
    for (int column = 0; column < table.columnCount(); ++column) {
      if (isUsed.contains(column) || column == table.keyColumn || table.names[column].isEmpty()) continue;
      (hasRepeats && stations.rows.vary(table, column) ? varying : kept).push_back(column);
    }
    if (!varying.empty()) {
      logInfo(feedback, tr("These fields vary within a station, and are not kept: %1.")
                            .arg(firstNames(table.namesOf(varying))));
    }
    Sites sites{stations.rows.ids, std::move(stations.xy), locations.crs()};
    addAttributes(sites, table, kept, stations.rows.firstRows, stations.idColumn, settings);
    return sites;
  }

  const Table table;
  const Roles roles;
  const Locations locations;
  const Columns ids;
};

Readings readOwnValues(const StationTable &own, const ReadSettings &settings, Sites &sites,
                       Feedback &feedback) {
  if (settings.layout == Layout::Columns)
    refuse(tr("The columns layout needs a TABLE, beside the stations in INPUT."));
  Columns taken = own.locations.columns();
  taken.push_back(own.firstId());
  if (!settings.errorField.isEmpty()) taken.push_back(own.table.find(settings.errorField));
  Phase grouping(feedback, 0, 0.3), reading(feedback, 0.3, 1);
  Stations stations = groupRows(own.table, own.locations, own.ids, grouping);
  const Sheet sheet{own.table, own.roles, stations.rows, settings, freeColumns(own.table, own.roles, taken)};
  const bool isLong = hasRepeatedRows(sheet);
  if (!isLong) stations = stationPerRow(own.table, own.locations, own.firstId(), grouping);
  Readings observations = isLong ? readRepeatedRows(sheet, reading) : readSingleRows(sheet, reading);
  if (QStringList ids = stations.rows.ids; isLong && ids.removeDuplicates() > 0) {
    logWarning(feedback, tr("%1 station(s) share their id with one at another place, and are kept apart.")
                             .arg(stations.rows.ids.size() - ids.size()));
  }
  sites = own.sites(std::move(stations), observations.columns, settings, feedback);
  return observations;
}

Readings readTableValues(const StationTable &own, const Table &table, const ReadSettings &settings,
                         Sites &sites, Feedback &feedback) {
  const Roles roles(table.names);
  Quiet quiet(feedback);
  Columns candidates = own.ids;
  // Any numbers may match by chance, so those that both tables name alike are tried first.
  std::stable_partition(candidates.begin(), candidates.end(), [&](int column) {
    return own.table.isNumeric(column) && table.find(own.table.names[column]) != kNoColumn;
  });
  for (int column = 0; settings.idField.isEmpty() && column < std::min(own.table.columnCount(), 20);
       ++column) {
    if (!own.table.isNumeric(column) && own.roles[column] == Role::None) candidates.push_back(column);
  }
  if (candidates.empty()) candidates.push_back(kNoColumn);
  Stations stations;
  Join join;
  for (const int column : candidates) {
    Stations trial = stationPerRow(own.table, own.locations, column, quiet);
    const Join found =
        findJoin(table, roles, StationFinder(trial.rows.ids), own.table.names.value(column), settings);
    if (found.share > join.share) std::tie(join, stations) = std::pair(found, std::move(trial));
    if (join.share > 0.9) break;
  }
  if (join.share == 0) {
    refuse(tr("TABLE names none of the stations, either in a field or in its header (%1). Set ID_FIELD to "
              "the field "
              "of INPUT that holds the ids which TABLE uses.")
               .arg(firstNames(table.names, 6)));
  }
  Readings observations = readJoined(table, roles, join, stations.rows.ids, settings, feedback);
  sites = own.sites(std::move(stations), {}, settings, feedback);
  return observations;
}

void finish(CurveLayer &layer, Readings observations, const CurveRequest &request, Feedback &feedback) {
  blankSentinels(observations.records, layer.sites.ids, feedback);
  applyCalendar(observations, layer.sites.size(), request.calendar, feedback);
  assemble(layer, std::move(observations), request.options.keepsOwnTimes ? OwnTimes::Keep : OwnTimes::Regrid,
           feedback, request.options.isCircular);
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
}

}  // namespace

CurveLayer loadCurves(const CurveRequest &request, Feedback &feedback) {
  const ReadSettings &settings = request.layer.settings;
  const QString &label = request.layer.source.label;
  const bool isJoined = request.table.has_value();
  Phase opening(feedback, 0, isJoined ? 0.05 : 0.4), joining(feedback, 0.05, 0.4),
      reading(feedback, 0.4, 0.9);
  CurveLayer layer;
  Readings observations;
  {
    const auto own = labelled(label, opening, [&](Feedback &log) {
      return std::make_unique<StationTable>(request.layer.source, settings, log);
    });
    layer.name = own->table.name;
    if (request.table) {
      const LayerSource &values = *request.table;
      const Table table =
          labelled(values.label, joining, [&](Feedback &log) { return readTable(values, settings, log); });
      observations = readTableValues(*own, table, settings, layer.sites, reading);
    } else {
      observations = labelled(label, reading,
                              [&](Feedback &log) { return readOwnValues(*own, settings, layer.sites, log); });
    }
  }
  labelled(label, feedback, [&](Feedback &log) { finish(layer, std::move(observations), request, log); });
  feedback.progress(1);
  return layer;
}

Sites loadSites(const LayerInput &layer, Feedback &feedback) {
  const ReadSettings &settings = layer.settings;
  Phase withoutProgress(feedback, 0, 0);
  return labelled(layer.source.label, withoutProgress, [&](Feedback &log) {
    const StationTable own(layer.source, settings, log);
    const Sites sites =
        own.sites(stationPerRow(own.table, own.locations, own.firstId(), log), {}, settings, log);
    return selectSites(sites, placedSites(sites, log));
  });
}

}  // namespace curvekrige::input
