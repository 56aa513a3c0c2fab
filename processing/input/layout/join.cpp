#include "processing/input/layout/join.h"

#include <QRegularExpression>
#include <cmath>
#include <numeric>

#include "processing/input/data/messages.h"
#include "processing/input/layout/layouts.h"
#include "processing/input/layout/measure.h"
#include "processing/input/layout/values.h"
#include "processing/input/table/compoundids.h"
#include "processing/input/text/strings.h"
#include "processing/input/text/textindex.h"

namespace curvekrige::input {
namespace {

/// `matches` pair an id of the table with that of its station.
void logLooseMatches(const std::vector<std::pair<QString, QString>> &matches, Feedback &feedback) {
  QStringList loose;
  for (const auto &[given, station] : matches) {
    if (given != station) loose << tr("'%1' as '%2'").arg(given, station);
  }
  if (loose.isEmpty()) return;
  logInfo(feedback,
          tr("%1 id(s) in the table of values are spelled otherwise among the stations, and are read so: %2.")
              .arg(QString::number(loose.size()), firstNames(loose, 5)));
}

void warnOfStrangers(const QStringList &ids, Feedback &feedback) {
  if (ids.isEmpty()) return;
  logWarning(feedback, tr("%1 id(s) in the table of values match no station, and are left out: %2.")
                           .arg(QString::number(ids.size()), firstNames(ids)));
}

/// Gives the id that a column's text stands for: the text itself, or the part of a file's name that is one.
class IdReader {
public:
  IdReader(const Table &table, int column, const StationFinder &finder)
      : mFinder(finder), mIsFile(column == table.fileColumn) {
    if (!mIsFile) return;
    const auto wordsAt = [&](Index row) {
      const QString name = table.text(row, column);
      const QStringList words =
          StationFinder::wordsOf(name) + name.split(QRegularExpression(R"(\D+)"), Qt::SkipEmptyParts);
      return QSet<QString>(words.begin(), words.end());
    };
    mCommon = wordsAt(table.rowCount() - 1);
    for (const Index row : table.sampleRows(200)) mCommon &= wordsAt(row);
  }

  QString operator()(const QString &text) const { return mIsFile ? mFinder.idWithin(text, mCommon) : text; }

private:
  const StationFinder &mFinder;
  bool mIsFile;
  QSet<QString> mCommon;
};

/// The station ids in a header, and what stands before or after each, as in PM10bosque.
struct Headings {
  QStringList ids;  ///< By column
  QString affix;
  QStringList rivals;  ///< Other affixes that fit about as many
};

Headings readHeadings(const Table &table, const StationFinder &finder) {
  constexpr int kColumnsTried = 300, kLongestAffix = 40;
  Headings headings{table.names};
  for (int column = 0; column < table.columnCount(); ++column)
    if (!table.chosen.empty() && std::ranges::count(table.chosen, column) == 0) headings.ids[column].clear();
  const auto known =
      std::ranges::count_if(headings.ids, [&](const QString &name) { return finder.knows(name); });
  if (2 * known >= table.columnCount() - 1) return headings;
  const auto isWord = [](QChar c) { return c.isLetterOrNumber(); };
  QMap<std::pair<QString, bool>, int> counts;  // by the affix, and whether it comes first
  for (const QString &name : headings.ids.mid(0, kColumnsTried)) {
    for (int cut = 1; cut < name.size(); ++cut) {
      if (name[cut - 1].isDigit() && name[cut].isDigit()) continue;
      if (cut <= kLongestAffix && isWord(name[cut]) && finder.knows(name.mid(cut)))
        ++counts[{name.left(cut), true}];
      if (name.size() - cut <= kLongestAffix && isWord(name[cut - 1]) && finder.knows(name.left(cut)))
        ++counts[{name.mid(cut), false}];
    }
  }
  const auto best = std::max_element(counts.cbegin(), counts.cend());
  if (best == counts.cend() || *best < 2 || *best <= known) return headings;
  const auto [affix, isFirst] = best.key();
  headings.affix = affix;
  for (auto other = counts.cbegin(); other != counts.cend(); ++other) {
    const QString &text = other.key().first;
    if (2 * *other > *best && other.key().second == isFirst && !text.startsWith(affix) &&
        !affix.startsWith(text) && !text.endsWith(affix))
      headings.rivals << text;
  }
  for (QString &id : headings.ids) {
    const bool fits = isFirst ? id.startsWith(affix) : id.endsWith(affix);
    id = !fits ? QString() : isFirst ? id.mid(affix.size()) : id.chopped(affix.size());
  }
  return headings;
}

Readings readColumns(const Table &table, const Roles &roles, const QStringList &ids,
                     const ReadSettings &settings, Feedback &feedback) {
  const StationFinder finder(ids);
  const Headings headings = readHeadings(table, finder);
  if (!headings.rivals.isEmpty())
    refuse(tr("The columns of the table of values hold several variables: %1. Set VARIABLE to one.")
               .arg(firstNames(QStringList{headings.affix} + headings.rivals)));
  Columns columns, others;
  std::vector<std::pair<QString, QString>> matches;
  std::vector<int> stations;
  for (int column = 0; column < table.columnCount(); ++column) {
    const int station =
        settings.timeFields.contains(table.names[column]) ? -1 : finder.find(headings.ids[column]);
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
  logInfo(feedback,
          tr("Columns layout: %1 columns of the table of values are stations, and times come from '%2'.")
              .arg(QString::number(columns.size()),
                   time ? table.namesOf(time->columns).join("', '") : tr("the row numbers")));
  for (const FlagColumn &flags : findFlags(table.names)) std::erase(others, flags.column);
  std::erase_if(others, [&](int column) {
    const bool isOtherVariable = !table.chosen.empty() && std::ranges::count(table.chosen, column) == 0;
    return table.names[column].isEmpty() || column == table.keyColumn || isOtherVariable ||
           roles[column] == Role::Variable || roles[column] == Role::Unit;
  });
  warnOfStrangers(table.namesOf(others), feedback);

  const RowStations whole{{QString()}, std::vector<int>(table.rowCount()), {0}};
  observations.variable =
      findVariable({table, roles, whole, settings}, columns, headings.affix.isEmpty() ? " " : headings.affix);
  observations.columns.insert(observations.columns.end(), columns.begin(), columns.end());
  ValueReader reader(table, roles, columns, observations.timeColumns, settings, feedback);
  const bool isStacked = table.fileColumn != kNoColumn;  // each file may then have stations of its own
  if (!isStacked) observations.records.reserve(table.rowCount() * columns.size());
  for (Index row = 0; row < table.rowCount(); ++row) {
    reportRow(feedback, row, table.rowCount());
    for (size_t i = 0; times[row] >= 0 && i < columns.size(); ++i) {
      const double value = reader.read(row, columns[i], ids[stations[i]]);
      if (!isStacked || i == 0 || !std::isnan(value))
        observations.records.push_back({stations[i], times[row], value});
    }
  }
  reader.summarise(feedback);
  observations.sortTimes();
  applyStatedTimes(observations, settings);
  return observations;
}

/// Of a sample of the rows that give an id.
double knownShare(const Table &table, int column, const StationFinder &finder) {
  const IdReader idOf(table, column, finder);
  Indices rows = table.sampleRows(500);
  if (carriesDown(table, [&](Index row) { return table.at(row, column).empty(); }))
    std::erase_if(rows, [&](Index row) { return table.at(row, column).empty(); });
  const auto known =
      std::ranges::count_if(rows, [&](Index row) { return finder.knows(idOf(table.text(row, column))); });
  return static_cast<double>(known) / static_cast<double>(rows.size());
}

RowStations assignRows(const Table &table, int idColumn, const QStringList &ids, Feedback &feedback) {
  const StationFinder finder(ids);
  RowStations rows{ids, std::vector<int>(table.rowCount()), Indices(ids.size(), -1)};
  const IdReader idOf(table, idColumn, finder);
  const bool carries = carriesDown(table, [&](Index row) { return table.at(row, idColumn).empty(); });
  if (carries) logInfo(feedback, tr("Rows with no id belong to the station above them."));
  TextIndex texts;
  std::vector<int> stations;
  QStringList strangers;
  std::vector<std::pair<QString, QString>> matches;
  for (Index row = 0; row < table.rowCount(); ++row) {
    if (row % 4096 == 0) feedback.throwIfCancelled();
    if (carries && table.at(row, idColumn).empty()) {
      rows.ofRow[row] = rows.ofRow[row - 1];
      continue;
    }
    const int text = texts.add(table.at(row, idColumn));
    if (text == std::ssize(stations)) {
      const QString id = table.text(row, idColumn);
      const int station = stations.emplace_back(finder.find(idOf(id)));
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

Join findJoin(const Table &table, const Roles &roles, const StationFinder &finder, const QString &idName,
              const ReadSettings &settings) {
  Join best;
  double bestScore = 0;
  const int namesake = idName.isEmpty() ? kNoColumn : table.find(idName);
  if (!settings.tableIdField.isEmpty()) {
    const int column = table.require(settings.tableIdField, "TABLE_ID_FIELD");
    return {column, knownShare(table, column, finder)};
  }
  for (int column = 0; column < std::min(table.columnCount(), 100) && settings.layout != Layout::Columns;
       ++column) {
    // Measurements may equal numbered ids by chance.
    const bool isNamed = isIdRole(roles[column]) || column == namesake || isCodeName(table.names[column]) ||
                         table.names[column] == "field_1" ||
                         (roles[column] == Role::None && holdsLongCodes(table, column));
    const bool isUnnamed = table.names[column].isEmpty(), isNumeric = table.isNumeric(column);
    if ((!isNamed && !isUnnamed && isNumeric) || column == table.fileColumn) continue;
    const double share = knownShare(table, column, finder);
    // So may the row numbers that R and pandas write without a heading, and those in a field named id.
    const double score = share * (column == namesake                      ? 1.5
                                  : isUnnamed && isNumeric                ? 0.01
                                  : isNumeric && !isIdRole(roles[column]) ? 0.5
                                                                          : 1);
    if (score > bestScore) std::tie(best, bestScore) = std::pair(Join{column, share}, score);
  }
  if (table.fileColumn != kNoColumn && settings.layout != Layout::Columns && bestScore < 0.9) {
    if (const double share = knownShare(table, table.fileColumn, finder); share > bestScore)
      best = {table.fileColumn, share};
  }
  if (settings.layout != Layout::Auto && settings.layout != Layout::Columns) return best;
  // Names such as d001 would pass for numbered stations with an affix.
  const Headings headings = best.share > 0.5 ? Headings{table.names} : readHeadings(table, finder);
  const auto known =
      std::ranges::count_if(headings.ids, [&](const QString &name) { return finder.knows(name); });
  const double share = static_cast<double>(known) / table.columnCount();
  // A column named id may just number the rows.
  const bool hasTime =
      findTimeFields(table, roles, {0, std::min(1, table.columnCount() - 1)}, {}, nullptr).has_value();
  return share > best.share || (hasTime && share > 0.5)
             ? Join{kNoColumn, headings.affix.isEmpty() ? share : share / 2}
             : best;
}

Readings readJoined(const Table &table, const Roles &roles, const Join &join, const QStringList &ids,
                    const ReadSettings &settings, Feedback &feedback) {
  if (join.idColumn == kNoColumn) return readColumns(table, roles, ids, settings, feedback);
  logInfo(feedback,
          join.idColumn == table.fileColumn
              ? tr("The table of values is joined by the names of its files.")
              : tr("The table of values is joined by its field '%1'.").arg(table.names[join.idColumn]));
  const RowStations rows = assignRows(table, join.idColumn, ids, feedback);
  const Sheet sheet{table, roles, rows, settings, freeColumns(table, roles, {join.idColumn})};
  return hasRepeatedRows(sheet) ? readRepeatedRows(sheet, feedback) : readSingleRows(sheet, feedback);
}

}  // namespace curvekrige::input
