#include "processing/input/readers/recordings.h"

#include "processing/input/data/labelled.h"
#include "processing/input/data/limits.h"
#include "processing/input/layout/join.h"
#include "processing/input/layout/layouts.h"
#include "processing/input/layout/values.h"
#include "processing/input/prepare/assemble.h"
#include "processing/input/prepare/sentinels.h"
#include "processing/input/sources/source.h"
#include "processing/input/text/strings.h"
#include "processing/input/text/textindex.h"

namespace curvekrige {

using namespace input;

namespace {

/// The column `stated` in `parameter`, or else the first that starts with one of the `names`.
int columnFor(const Table &table, const QString &stated, const QString &parameter, std::string_view names) {
  if (!stated.isEmpty()) return table.require(stated, parameter);
  for (int column = 0; column < table.columnCount(); ++column) {
    const std::vector<std::string> words = nameWords(table.names[column]);
    if (!words.empty() && isAmong(words[0], names) &&
        (words.size() == 1 || isAmong(words[1], "id no number name code")))
      return column;
  }
  return kNoColumn;
}

/// Recordings may be numbered afresh in each class, so the label is part of what tells them apart.
RowStations groupRecordings(const Table &table, int recording, int label, RecordingTable &result) {
  RowStations rows;
  TextIndex keys;
  for (Index row = 0; row < table.rowCount(); ++row) {
    const QString id = recording == kNoColumn ? table.featureId(row) : table.text(row, recording);
    const QString name =
        label == kNoColumn || isGapText(table.at(row, label)) ? QString() : table.text(row, label);
    rows.ofRow.push_back(keys.add((id + '\n' + name).toStdString()));
    if (rows.ofRow.back() < rows.ids.size()) continue;
    rows.ids << id;
    rows.firstRows.push_back(row);
    result.labels << name;
  }
  result.ids = rows.ids;
  return rows;
}

/// Gives each recording a curve for each site, which the column `site` names.
RowStations splitBySite(const Table &table, const RowStations &recordings, int site, RecordingTable &result) {
  RowStations rows;
  TextIndex names;
  for (Index row = 0; row < table.rowCount(); ++row)
    rows.ofRow.push_back(names.add(site == kNoColumn ? "1" : table.at(row, site)));
  for (const std::string &name : names.texts()) result.sites << fromUtf8(name);
  checkCurveLimits(static_cast<Index>(result.ids.size()) * names.size(), 1);
  for (const QString &id : std::as_const(result.ids))
    for (const QString &name : std::as_const(result.sites))
      rows.ids << (site == kNoColumn ? id : id + ", " + name);
  rows.firstRows.assign(rows.ids.size(), -1);
  for (Index row = table.rowCount() - 1; row >= 0; --row)
    rows.firstRows[rows.ofRow[row] += recordings.ofRow[row] * names.size()] = row;
  return rows;
}

Columns siteColumns(const Sheet &sheet, const Columns &times, const QStringList &knownSites) {
  if (Columns stated = statedColumns(sheet.table, sheet.settings); !stated.empty()) return stated;
  const StationFinder finder(knownSites);
  Columns known, varying;
  for (const int column : sheet.free) {
    if (std::ranges::count(times, column) > 0 || sheet.table.names[column].isEmpty()) continue;
    if (finder.knows(sheet.table.names[column])) known.push_back(column);
    if (sheet.table.isNumeric(column) && sheet.rows.vary(sheet.table, column)) varying.push_back(column);
  }
  if (known.empty() && varying.empty())
    refuse(tr("No field holds numbers that vary within a recording. Set FIELDS."));
  return known.empty() ? varying : known;
}

/// A row per recording and time, and a column per site.
Readings readSiteColumns(const Sheet &sheet, const QStringList &knownSites, RecordingTable &result,
                         Feedback &feedback) {
  const Table &table = sheet.table;
  const std::optional<TimeFields> time =
      findTimeFields(table, sheet.roles, sheet.free, sheet.settings, &sheet.rows);
  if (!time)
    refuse(
        tr("Recordings have several rows each, but no field of times or sites was found. Set TIME_FIELD or "
           "SITE_FIELD."));
  Readings observations;
  const std::vector<int> times =
      readRowTimes(table, sheet.roles, *time, sheet.settings, &sheet.rows, observations, feedback);
  const Columns columns = siteColumns(sheet, time->columns, knownSites);
  result.sites = table.namesOf(columns);
  checkCurveLimits(result.ids.size() * std::ssize(columns), 1);
  ValueReader reader(table, sheet.roles, columns, {}, sheet.settings, feedback);
  for (Index row = 0; row < table.rowCount(); ++row) {
    reportRow(feedback, row, table.rowCount());
    const int recording = sheet.rows.ofRow[row], sites = static_cast<int>(columns.size());
    for (int s = 0; s < sites && times[row] >= 0; ++s) {
      observations.records.push_back(
          {recording * sites + s, times[row], reader.read(row, columns[s], result.ids[recording])});
    }
  }
  reader.summarise(feedback);
  observations.sortTimes();
  applyStatedTimes(observations, sheet.settings);
  return observations;
}

RecordingTable read(const LayerInput &given, RecordingRole role, const RecordingOptions &options,
                    const QStringList &knownSites, Feedback &feedback) {
  const ReadSettings &settings = given.settings;
  Phase opening(feedback, 0, 0.5), reading(feedback, 0.5, 1);
  const Table table = readTable(given.source, settings, opening);
  const Roles roles(table.names);
  const bool isNew = role == RecordingRole::New;
  const int label = isNew && !options.labelField.isEmpty()
                        ? table.find(options.labelField)
                        : columnFor(table, options.labelField, "LABEL_FIELD", "label class category group");
  if (label == kNoColumn && !isNew) refuse(tr("No field is named label or class. Set LABEL_FIELD."));
  int recording =
      columnFor(table, options.recordingField, "RECORDING_FIELD", "recording record trial epoch session");
  if (recording == kNoColumn)
    recording = columnFor(table, options.recordingField, "RECORDING_FIELD", "subject");
  if (recording == kNoColumn) recording = roles.first(Role::Id);
  int site = columnFor(table, options.siteField, "SITE_FIELD", "site station electrode channel sensor");
  if (site == recording) site = kNoColumn;

  RecordingTable result;
  const RowStations recordings = groupRecordings(table, recording, label, result);
  const Columns free = freeColumns(table, roles, {label, recording, site});
  Readings observations;
  if (site == kNoColumn && recordings.repeat()) {
    observations = readSiteColumns({table, roles, recordings, settings, free}, knownSites, result, reading);
  } else {
    const RowStations curves = splitBySite(table, recordings, site, result);
    const Sheet sheet{table, roles, curves, settings, free};
    observations = curves.repeat() ? readRepeatedRows(sheet, reading) : readSingleRows(sheet, reading);
  }

  CurveLayer layer;
  for (const QString &id : std::as_const(result.ids))
    for (const QString &name : std::as_const(result.sites)) layer.sites.ids << id + ", " + name;
  layer.sites.xy.resize(layer.sites.ids.size(), 0);
  blankSentinels(observations.records, layer.sites.ids, feedback);
  assemble(layer, std::move(observations), OwnTimes::Regrid, feedback);
  if (layer.values.array().isNaN().all()) refuse(tr("The recordings have no values. Check FIELDS."));
  logInfo(feedback, tr("Read %1 recording(s) of %2 time(s) at %3 site(s): %4.")
                        .arg(QString::number(result.ids.size()), QString::number(layer.values.cols()),
                             QString::number(result.sites.size()), firstNames(result.sites)));
  result.slices = layer.slices;
  result.values = std::move(layer.values);
  return result;
}

}  // namespace

RecordingTable readRecordings(const LayerInput &layer, RecordingRole role, const RecordingOptions &options,
                              const QStringList &knownSites, Feedback &progress) {
  return labelled(role == RecordingRole::New ? "NEW" : "INPUT", progress,
                  [&](Feedback &log) { return read(layer, role, options, knownSites, log); });
}

}  // namespace curvekrige
