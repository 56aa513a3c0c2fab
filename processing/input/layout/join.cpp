#include "processing/input/layout/join.h"

#include <QRegularExpression>
#include <numeric>

#include "processing/input/data/messages.h"
#include "processing/input/layout/layouts.h"
#include "processing/input/layout/textindex.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

/// Without what stands in brackets.
QString bareId(const QString &id) {
  static const QRegularExpression decimals(R"(\.0+$)"), padding(R"(^x?0*(?=\d))"), digit(R"(\d)");
  QString key;
  for (const std::string &word : nameWords(QString(id).remove(decimals))) {
    const QString next = QString::fromStdString(word);
    if (key.right(1).contains(digit) && next.left(1).contains(digit)) key += '.';  // 1-12 is not 11-2
    key += next;
  }
  return key.remove(padding);
}

QString looseId(const QString &id) {
  return bareId(QString::fromStdString(plainText(id.toStdString())).remove('(').remove('['));
}

/// `matches` pair an id of TABLE with that of its station.
void logLooseMatches(const std::vector<std::pair<QString, QString>> &matches, Feedback &feedback) {
  QStringList loose;
  for (const auto &[given, station] : matches) {
    if (given != station) loose << tr("'%1' as '%2'").arg(given, station);
  }
  if (loose.isEmpty()) return;
  logInfo(feedback, tr("%1 id(s) of TABLE are spelled otherwise in INPUT, and are read so: %2.")
                        .arg(QString::number(loose.size()), firstNames(loose, 5)));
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
  std::vector<std::pair<QString, QString>> matches;
  std::vector<int> stations;
  for (int column = 0; column < table.columnCount(); ++column) {
    const int station =
        settings.timeFields.contains(table.names[column]) ? -1 : finder.find(table.names[column]);
    (station < 0 ? others : columns).push_back(column);
    if (station < 0) continue;
    stations.push_back(station);
    matches.emplace_back(table.names[column], ids[station]);
  }
  logLooseMatches(matches, feedback);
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
  std::vector<std::pair<QString, QString>> matches;
  for (Index row = 0; row < table.rowCount(); ++row) {
    if (row % 4096 == 0) feedback.throwIfCancelled();
    const int text = texts.add(table.at(row, idColumn));
    if (text == std::ssize(stations)) {
      const QString id = table.text(row, idColumn);
      const int station = stations.emplace_back(finder.find(id));
      if (station < 0) {
        strangers << '\'' + id + '\'';
      } else {
        rows.firstRows[station] = row;
        matches.emplace_back(id, ids[station]);
      }
    }
    rows.ofRow[row] = stations[text];
  }
  logLooseMatches(matches, feedback);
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
    const QString loose = looseId(ids[station]), bare = bareId(ids[station]);
    enter(mLoose, loose, station);
    if (bare != loose) enter(mBare, bare, station);
  }
}

int StationFinder::lookUp(const QString &id) const {
  if (mExact.contains(id)) return mExact[id];
  const QString loose = looseId(id);
  if (mLoose.contains(loose)) return mLoose[loose];
  return mBare.contains(loose) ? mBare[loose] : mLoose.value(bareId(id), kUnknown);
}

int StationFinder::find(const QString &id) const {
  const int station = lookUp(id);
  if (station == kShared)
    refuse(tr("Several stations of INPUT have the id '%1'. Give each its own, or set ID_FIELD.").arg(id));
  return station;
}

Join findJoin(const Table &table, const Roles &roles, const StationFinder &finder, const QString &idName,
              const ReadSettings &settings) {
  Join best;
  double bestScore = 0;
  const int namesake = idName.isEmpty() ? kNoColumn : table.find(idName);
  const Indices rows = table.sampleRows(500);
  for (int column = 0; column < std::min(table.columnCount(), 100) && settings.layout != Layout::Columns;
       ++column) {
    // Measurements may equal numbered ids by chance.
    const bool isNamed = roles[column] == Role::Id || roles[column] == Role::OtherId || column == namesake;
    const bool isUnnamed = table.names[column].isEmpty(), isNumeric = table.isNumeric(column);
    if (!isNamed && !isUnnamed && isNumeric) continue;
    const auto known =
        std::ranges::count_if(rows, [&](Index row) { return finder.knows(table.text(row, column)); });
    const double share = static_cast<double>(known) / static_cast<double>(rows.size());
    // So may the row numbers that R and pandas write without a heading, and those in a field named id.
    const double score = share * (column == namesake ? 1.5 : isUnnamed && isNumeric ? 0.01 : 1);
    if (score > bestScore) std::tie(best, bestScore) = std::pair(Join{column, share}, score);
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
