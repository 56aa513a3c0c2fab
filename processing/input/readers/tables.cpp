#include "processing/input/readers/tables.h"

#include "processing/input/data/labelled.h"
#include "processing/input/layout/join.h"
#include "processing/input/layout/layouts.h"
#include "processing/input/layout/stations.h"
#include "processing/input/layout/units.h"
#include "processing/input/prepare/clean.h"
#include "processing/input/sources/source.h"
#include "processing/input/table/attributes.h"
#include "processing/input/table/compoundids.h"
#include "processing/input/table/filter.h"
#include "processing/input/table/samples.h"
#include "processing/input/table/variables.h"
#include "processing/input/text/strings.h"
#include "processing/input/time/timetexts.h"

namespace curvekrige::input {
namespace {

/// A table of stations, with what its names tell.
struct StationTable {
  StationTable(Table rows, const ReadSettings &settings, Feedback &feedback)
      : table(std::move(rows)),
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

void warnOfNamesakes(const QStringList &ids, Feedback &feedback) {
  QSet<QString> seen;
  QStringList shared;
  for (const QString &id : ids) {
    if (seen.contains(id)) shared << id;
    seen << id;
  }
  shared.removeDuplicates();
  if (shared.isEmpty()) return;
  logWarning(feedback, tr("%1 id(s) are given at places far apart, which are kept apart as stations: %2.")
                           .arg(QString::number(shared.size()), firstNames(shared)));
}

Yield readOwnValues(const StationTable &own, const ReadSettings &settings, Feedback &feedback) {
  if (settings.layout == Layout::Columns)
    refuse(tr("The columns layout needs a TABLE, beside the stations in INPUT."));
  Columns taken = own.locations.columns();
  taken.push_back(own.firstId());
  for (const QString &field : settings.stationFields) taken.push_back(own.table.find(field));
  Phase grouping(feedback, 0, 0.3), reading(feedback, 0.3, 1);
  Stations stations = groupRows(own.table, own.locations, own.ids, grouping);
  const Sheet sheet{own.table, own.roles, stations.rows, settings, freeColumns(own.table, own.roles, taken)};
  const bool isLong = hasRepeatedRows(sheet);
  if (!isLong) stations = stationPerRow(own.table, own.locations, own.firstId(), grouping);
  Readings observations = isLong ? readRepeatedRows(sheet, reading) : readSingleRows(sheet, reading);
  if (isLong) warnOfNamesakes(stations.rows.ids, feedback);
  const int idColumn = stations.idColumn;
  Sites sites = own.sites(std::move(stations), observations.columns, settings, feedback);
  return {std::move(observations), std::move(sites), idColumn};
}

Yield readTableValues(const StationTable &own, const Table &table, const ReadSettings &settings,
                      Feedback &feedback) {
  const Roles roles(table.names);
  Quiet quiet(feedback);
  Columns candidates = own.ids;
  // Any numbers may match by chance, so those that both tables name alike are tried first.
  std::stable_partition(candidates.begin(), candidates.end(), [&](int column) {
    return own.table.isNumeric(column) && table.find(own.table.names[column]) != kNoColumn;
  });
  for (int column = 0; settings.idField.isEmpty() && column < std::min(own.table.columnCount(), 20);
       ++column) {
    const bool isNamesake =
        table.find(own.table.names[column]) != kNoColumn || own.table.names[column] == "field_1";
    if (own.roles[column] == Role::None &&
        (!own.table.isNumeric(column) || (isNamesake && candidates.empty())))
      candidates.push_back(column);
  }
  if (candidates.empty()) candidates.push_back(kNoColumn);
  for (int column = 0; settings.idField.isEmpty() && column < std::min(own.table.columnCount(), 20); ++column)
    if (own.roles[column] == Role::None && holdsLongCodes(own.table, column)) candidates.push_back(column);
  int idColumn = kNoColumn;
  Join join;
  for (const int column : candidates) {
    const Stations trial = stationPerId(own.table, own.locations, column, quiet);
    // The name of a country or a network is in both tables too.
    if (QStringList ids = trial.rows.ids;
        candidates.size() > 1 && 2 * ids.removeDuplicates() >= trial.rows.ids.size())
      continue;
    const Join found =
        findJoin(table, roles, StationFinder(trial.rows.ids), own.table.names.value(column), settings);
    if (found.share > join.share) std::tie(join, idColumn) = std::pair(found, column);
    if (join.share > 0.9) break;
  }
  if (join.share == 0) {
    refuse(tr("TABLE names none of the stations, either in a field or in its header (%1). Set ID_FIELD to "
              "the field "
              "of INPUT that holds the ids, and TABLE_ID_FIELD to that of TABLE.")
               .arg(firstNames(table.names, 6)));
  }
  Phase listing(feedback, 0, 0);
  Stations stations = stationPerId(own.table, own.locations, idColumn, listing);
  Readings observations = readJoined(table, roles, join, stations.rows.ids, settings, feedback);
  return {std::move(observations), own.sites(std::move(stations), {}, settings, feedback), idColumn,
          join.idColumn};
}

/// FILTER applies to the stations and to their values, wherever its fields are.
void applyFilters(Table &stations, std::optional<Table> &values, const ReadSettings &settings,
                  Feedback &feedback) {
  if (settings.filter.isEmpty()) return;
  const bool fitsValues = values && fieldsLacking(*values, settings.filter).isEmpty();
  const bool fitsStations = fieldsLacking(stations, settings.filter).isEmpty();
  if (values && !fitsValues && !fitsStations) {
    refuse(tr("FILTER uses %1, which TABLE lacks, and %2, which INPUT lacks. Use the fields of one of them.")
               .arg(firstNames(fieldsLacking(*values, settings.filter)),
                    firstNames(fieldsLacking(stations, settings.filter))));
  }
  if (!values || fitsStations)
    labelled("INPUT", feedback, [&](Feedback &log) { applyFilter(stations, settings, log); });
  if (values && fitsValues && !(fitsStations && !stations.points.empty() && settings.filter.contains('$')))
    labelled("TABLE", feedback, [&](Feedback &log) { applyFilter(*values, settings, log); });
}

void warnOfRenamedUnit(const QString &own, const ReadSettings &settings, Feedback &feedback) {
  if (own.isEmpty() || !convertsToUnit({own}, settings)) return;
  if (const double factor = conversionFactor(own, settings.unit).value_or(1); std::abs(factor - 1) > 1e-9) {
    logWarning(feedback,
               tr("All values are in %1, and UNIT only renames that to %2. To convert them, set SCALE "
                  "to %3.")
                   .arg(own, settings.unit, QString::number(factor)));
  }
}

/// The settings with the variable that the source's own path names.
ReadSettings settingsFor(const LayerSource &values, ReadSettings settings) {
  if (!values.variable.isEmpty()) {
    settings.variable = values.variable;
    settings.binds = true;
    settings.fields.clear();
  }
  return settings;
}

}  // namespace

Yield readTables(const LayerInput &input, QString &name, std::vector<FieldUse> *uses, Feedback &feedback) {
  const LayerSource &holder = input.table ? *input.table : input.source;
  ReadSettings settings = settingsFor(holder, input.settings), ofList = input.settings;
  ofList.variable.clear();
  const double split = input.table ? 0.05 : 0.5;
  Phase opening(feedback, 0, split), joining(feedback, split, 0.5), filtering(feedback, 0.5, 0.55),
      reading(feedback, 0.55, 1);
  const auto open = [](const LayerSource &source, const ReadSettings &used, Feedback &phase) {
    return labelled(source.label, phase, [&](Feedback &log) { return readTable(source, used, log); });
  };
  Table stations = open(input.source, input.table ? ofList : settings, opening);
  std::optional<Table> values;
  if (input.table) values = open(holder, settings, joining);
  applyFilters(stations, values, settings, filtering);
  labelled(holder.label, filtering,
           [&](Feedback &log) { chooseVariable(values ? *values : stations, settings, log); });
  labelled(holder.label, filtering,
           [&](Feedback &log) { dropNonSamples(values ? *values : stations, settings, log); });
  addCompoundId(stations, settings.idField);
  if (values)
    addCompoundId(*values, settings.tableIdField.isEmpty() ? settings.idField : settings.tableIdField);
  if (!input.settings.binds) settings.binds = false;
  const QString &label = input.source.label;
  const auto own = labelled(label, filtering, [&](Feedback &log) {
    return std::make_unique<StationTable>(std::move(stations), settings, log);
  });
  name = own->table.name;
  Yield yield =
      values ? readTableValues(*own, *values, settings, reading)
             : labelled(label, reading, [&](Feedback &log) { return readOwnValues(*own, settings, log); });
  warnOfRenamedUnit(yield.readings.variable.unit, settings, feedback);
  const Table &holding = values ? *values : own->table;
  const bool isCurveLayer = holding.find("variable") != kNoColumn && holding.find("values") != kNoColumn;
  yield.readings.variable.isDeclared = !settings.variable.isEmpty() || !holding.chosen.empty() ||
                                       holding.fileColumn != kNoColumn || isCurveLayer;
  if (uses) {
    addFieldUses(*uses, "INPUT", own->table,
                 {yield.idColumn, own->locations.used(), yield.sites.fields.names(),
                  values ? nullptr : &yield.readings});
    if (values)
      addFieldUses(*uses, "TABLE", *values, {.id = yield.tableIdColumn, .readings = &yield.readings});
  }
  return yield;
}

Readings readKnownStations(const Sites &stations, const LayerInput &table, QString &name, Feedback &log) {
  ReadSettings settings = settingsFor(table.source, table.settings);
  Table values = readTable(table.source, settings, log);
  chooseVariable(values, settings, log);
  dropNonSamples(values, settings, log);
  addCompoundId(values, settings.tableIdField);
  const Roles roles(values.names);
  const Join join = findJoin(values, roles, StationFinder(stations.ids), "id", settings);
  if (join.share == 0) {
    refuse(tr("It names none of the model's stations, such as %1, either in a field or in its header. Set "
              "TABLE_ID_FIELD to the field of ids.")
               .arg(firstNames(stations.ids, 3)));
  }
  // One day's rows name each station once, and are a long table all the same.
  const Columns all = freeColumns(values, roles, {join.idColumn});
  const auto isTime = [&](int column) { return roles[column] == Role::Date || roles[column] == Role::Time; };
  const auto holdsValues = [&](int column) {
    return timeSort(foldedText(values.names[column].toStdString())) != TimeSort::None;
  };
  if (join.idColumn != kNoColumn && std::ranges::any_of(all, isTime) &&
      std::ranges::none_of(all, holdsValues) && settings.times.isEmpty())
    settings.layout = Layout::Long;
  name = values.name;
  return readJoined(values, roles, join, stations.ids, settings, log);
}

Sites loadSites(const LayerInput &layer, Feedback &feedback) {
  const ReadSettings &settings = layer.settings;
  Phase withoutProgress(feedback, 0, 0);
  return labelled(layer.source.label, withoutProgress, [&](Feedback &log) {
    const StationTable own(readTable(layer.source, settings, log), settings, log);
    const Sites sites =
        own.sites(stationPerRow(own.table, own.locations, own.firstId(), log), {}, settings, log);
    return selectSites(sites, placedSites(sites, log));
  });
}

}  // namespace curvekrige::input
