#include "processing/input/layout/join.h"

#include <QRegularExpression>
#include <numeric>

#include "processing/input/layout/layouts.h"
#include "processing/input/layout/textindex.h"
#include "processing/input/messages.h"

namespace curvekrige::input {
namespace {

QString looseId(const QString &id) {
  static const QRegularExpression decimals(R"(\.0+$)"), padding(R"(^x?0*(?=\d))");
  QString key;
  for (const std::string &word : nameWords(QString(id).remove(decimals))) key += QString::fromStdString(word);
  return key.remove(padding);
}

void warnOfStrangers(const QStringList &ids, Feedback &feedback) {
  if (ids.isEmpty()) return;
  logWarning(feedback, tr("%1 id(s) of TABLE match no station, and are left out: %2.")
                           .arg(QString::number(ids.size()), firstNames(ids)));
}

Readings readColumns(const Table &table, const Roles &roles, const QStringList &ids,
                     const ReadSettings &settings, Feedback &feedback) {
  const StationFinder finder(ids);
  Columns columns, others;
  std::vector<int> stations;
  for (int column = 0; column < table.columnCount(); ++column) {
    const int station =
        settings.timeFields.contains(table.names[column]) ? -1 : finder.find(table.names[column]);
    (station < 0 ? others : columns).push_back(column);
    if (station >= 0) stations.push_back(station);
  }
  std::optional<TimeFields> time = findTimeFields(table, roles, others, settings, nullptr);
  if (!time && !others.empty() && others[0] == 0) time = TimeFields{{0}};

  Readings observations;
  std::vector<int> times(table.rowCount());
  if (time) {
    times = readRowTimes(table, roles, *time, settings, nullptr, observations, feedback);
    std::erase_if(others, [&](int column) { return std::ranges::count(time->columns, column) > 0; });
  } else {
    std::iota(times.begin(), times.end(), 0);
    for (const int row : times) observations.times.push_back(row + 1);
  }
  logInfo(feedback, tr("Columns layout: %1 columns of TABLE are stations, and times come from '%2'.")
                        .arg(QString::number(columns.size()),
                             time ? table.namesOf(time->columns).join("', '") : tr("the row numbers")));
  std::erase_if(others,
                [&](int column) { return table.names[column].isEmpty() || column == table.keyColumn; });
  warnOfStrangers(table.namesOf(others), feedback);

  const ValueReader reader(table, columns, settings, feedback);
  observations.records.reserve(table.rowCount() * columns.size());
  for (Index row = 0; row < table.rowCount(); ++row) {
    reportRow(feedback, row, table.rowCount());
    for (size_t i = 0; times[row] >= 0 && i < columns.size(); ++i) {
      observations.records.push_back(
          {stations[i], times[row], reader.read(table.at(row, columns[i]), ids[stations[i]], columns[i])});
    }
  }
  observations.sortTimes();
  applyStatedTimes(observations, settings);
  return observations;
}

RowStations assignRows(const Table &table, int idColumn, const QStringList &ids, Feedback &feedback) {
  const StationFinder finder(ids);
  RowStations rows{ids, std::vector<int>(table.rowCount()), Indices(ids.size(), -1)};
  TextIndex texts;
  std::vector<int> stations;
  QStringList strangers;
  for (Index row = 0; row < table.rowCount(); ++row) {
    if (row % 4096 == 0) feedback.throwIfCancelled();
    const int text = texts.add(table.at(row, idColumn));
    if (text == std::ssize(stations)) {
      stations.push_back(finder.find(table.text(row, idColumn)));
      if (stations.back() < 0) strangers << '\'' + table.text(row, idColumn) + '\'';
      if (stations.back() >= 0) rows.firstRows[stations.back()] = row;
    }
    rows.ofRow[row] = stations[text];
  }
  warnOfStrangers(strangers, feedback);
  return rows;
}

}  // namespace

StationFinder::StationFinder(const QStringList &ids) {
  const auto enter = [](QHash<QString, int> &index, const QString &key, int station) {
    if (!key.isEmpty()) index.insert(key, index.contains(key) ? kShared : station);
  };
  for (int station = 0; station < ids.size(); ++station) {
    enter(mExact, ids[station], station);
    enter(mLoose, looseId(ids[station]), station);
  }
}

int StationFinder::lookUp(const QString &id) const {
  return mExact.contains(id) ? mExact[id] : mLoose.value(looseId(id), kUnknown);
}

int StationFinder::find(const QString &id) const {
  const int station = lookUp(id);
  if (station == kShared)
    refuse(tr("Several stations of INPUT have the id '%1'. Give each its own, or set ID_FIELD.").arg(id));
  return station;
}

Join findJoin(const Table &table, const Roles &roles, const StationFinder &finder,
              const ReadSettings &settings) {
  Join best;
  const Indices rows = table.sampleRows(500);
  for (int column = 0; column < std::min(table.columnCount(), 100) && settings.layout != Layout::Columns;
       ++column) {
    // Measurements may equal numbered ids by chance.
    const bool isNamed =
        roles[column] == Role::Id || roles[column] == Role::OtherId || column == table.find(settings.idField);
    if (!isNamed && table.isNumeric(column)) continue;
    const auto known =
        std::ranges::count_if(rows, [&](Index row) { return finder.knows(table.text(row, column)); });
    const double share = static_cast<double>(known) / static_cast<double>(rows.size());
    if (share > best.share) best = {column, share};
  }
  if (settings.layout != Layout::Auto && settings.layout != Layout::Columns) return best;
  const auto known =
      std::ranges::count_if(table.names, [&](const QString &name) { return finder.knows(name); });
  const double share = static_cast<double>(known) / table.columnCount();
  // A column named id may just number the rows.
  const bool hasTime =
      findTimeFields(table, roles, {0, std::min(1, table.columnCount() - 1)}, {}, nullptr).has_value();
  return share > best.share || (hasTime && share > 0.5) ? Join{kNoColumn, share} : best;
}

Readings readJoined(const Table &table, const Roles &roles, const Join &join, const QStringList &ids,
                    const ReadSettings &settings, Feedback &feedback) {
  if (join.idColumn == kNoColumn) return readColumns(table, roles, ids, settings, feedback);
  logInfo(feedback, tr("TABLE is joined by its field '%1'.").arg(table.names[join.idColumn]));
  const RowStations rows = assignRows(table, join.idColumn, ids, feedback);
  const Sheet sheet{table, roles, rows, settings, freeColumns(table, roles, {join.idColumn})};
  return hasRepeatedRows(sheet) ? readRepeatedRows(sheet, feedback) : readSingleRows(sheet, feedback);
}

}  // namespace curvekrige::input
