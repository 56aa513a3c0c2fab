#include "processing/input/formats/preamble.h"

#include <QRegularExpression>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/table/variables.h"

namespace curvekrige::input {
namespace {

QString uncommented(QString line) {
  static const QRegularExpression marks(R"(^(?:[#%*!;]|//)+\s*)");
  return line.remove(marks).trimmed();
}

bool isCoordinate(Role role) { return role >= Role::X && role <= Role::Latitude; }

bool isElevation(const QString &key) {
  static const QRegularExpression name("^(station )?(elev|alt)", QRegularExpression::CaseInsensitiveOption);
  return key.contains(name);
}

std::vector<Fact> factsIn(const QString &line) {
  static const QRegularExpression pair(R"(^([^:=\t]{1,40}?)\s*(?:[:=]\s*|\t)([^\t]+))"),
      inProse(R"(\b(lat(?:itude)?|lon(?:g|gitude)?)\b[\s:=.]*([+-]?\d+\.\d+(?:\s*°)?(?:\s*[NSEW]\b)?))",
              QRegularExpression::CaseInsensitiveOption);
  std::vector<Fact> facts;
  for (auto found = inProse.globalMatch(line); found.hasNext();) {
    const QRegularExpressionMatch match = found.next();
    facts.emplace_back(match.captured(1), match.captured(2));
  }
  if (facts.size() > 1) return facts;
  const QRegularExpressionMatch match = pair.match(line);
  const QString key = match.captured(1), value = match.captured(2).trimmed();
  const Role role = roleOf(key);
  const bool isWhole = parseDegrees(value.toStdString()) || parseNumber(value.toStdString());
  if (isCoordinate(role) ? isWhole
                         : isIdRole(role) || role == Role::Variable || role == Role::Unit || isElevation(key))
    return {{key, value}};
  return facts;
}

struct StationList {
  QStringList names;
  QList<QStringList> rows;
};

/// A line that names the coordinates, and those below it that give them.
StationList findStationList(const QStringList &lines) {
  StationList list;
  int latitude = kNoColumn;
  for (const QString &line : lines) {
    QStringList cells = line.contains('\t') ? line.split('\t') : line.simplified().split(' ');
    if (latitude != kNoColumn && parseDegrees(cells.value(latitude).toStdString())) {
      if (cells[0].endsWith(':')) cells[0].chop(1);
      const auto last = list.names.size() - 1;  // a name with spaces comes last
      list.rows << cells.mid(0, last) + QStringList{cells.mid(last).join(' ')};
    } else if (!list.rows.isEmpty()) {
      break;
    } else if (const Roles roles(cells.mid(0, 30));
               roles.hasCoordinates() && std::ranges::none_of(cells, [](const QString &cell) {
                 return parseNumber(cell.toStdString()).has_value();
               })) {
      list.names = cells;
      latitude = std::max(roles.first(Role::Latitude), roles.first(Role::Y));
    }
  }
  return list;
}

void joinStationList(Table &table, const StationList &list, int idColumn, int listed, Feedback &feedback) {
  QHash<QString, QStringList> byId;
  for (const QStringList &row : list.rows) byId[row.value(listed)] = row;
  Cells cells;
  std::vector<std::string> added;
  for (Index row = 0; row < table.rowCount(); ++row) {
    reportRow(feedback, row, table.rowCount());
    if (row == 0 || table.at(row, idColumn) != table.at(row - 1, idColumn)) {
      const QStringList station = byId.value(table.text(row, idColumn));
      added.clear();
      for (int k = 0; k < list.names.size(); ++k)
        if (k != listed) added.push_back(station.value(k).toStdString());
    }
    cells.beginRow();
    for (int column = 0; column < table.columnCount(); ++column) cells.append(table.at(row, column));
    for (const std::string &cell : added) cells.append(cell);
    checkTableBytes(std::ssize(cells.text) + std::ssize(cells.bounds));
  }
  table.cells = std::move(cells);
  table.names += list.names.mid(0, listed) + list.names.mid(listed + 1);
  logInfo(feedback,
          tr("The %1 stations that are listed above the header give the places.").arg(list.rows.size()));
}

/// Unless NODATA lists the code.
void markTraces(Table &table, int column, const std::string &code, const ReadSettings &settings) {
  NumberFormat gaps;
  gaps.addGapMarks(settings.noData);
  const bool isUnread =
      !settings.variable.isEmpty() && columnsNamed({table.names[column]}, settings.variable).empty();
  if (isUnread || std::ranges::count(gaps.gapTexts, code) > 0) return;
  table.rewrite(column, [&](Index row) {
    return std::string(table.at(row, column) == code ? "trace" : table.at(row, column));
  });
}

/// A legend such as KNMI's "RH : Precipitation (-1 for <0.05 mm)" gives the number that stands for a trace.
void readLegend(Table &table, const QStringList &lines, const ReadSettings &settings) {
  static const QRegularExpression legend(R"(^(\w+)\s*[:=].*\((-\d+) (?:for|voor) <)");
  for (const QString &line : lines) {
    const QRegularExpressionMatch match = legend.match(line);
    const int column = match.hasMatch() ? table.find(match.captured(1)) : kNoColumn;
    if (column != kNoColumn) markTraces(table, column, match.captured(2).toStdString(), settings);
  }
}

/// Open-Meteo writes local times, and their offset in its list of places.
void warnOfLocalTimes(const Table &table, const StationList &list, Feedback &feedback) {
  const auto offset = list.names.indexOf("utc_offset_seconds");
  const int time = table.find("time");
  if (offset < 0 || time == kNoColumn || table.example(time).find('T') == std::string_view::npos) return;
  if (std::ranges::any_of(list.rows, [&](const QStringList &row) { return row.value(offset) != "0"; })) {
    logWarning(feedback,
               tr("The times are local, by utc_offset_seconds, and are read as if in UTC. To line them "
                  "up with other data, download them in GMT."));
  }
}

}  // namespace

void applyPreamble(Part &part, const QStringList &lines, const ReadSettings &settings, Feedback &feedback) {
  if (lines.isEmpty()) return;
  Table &table = part.table;
  const Roles roles(table.names);
  QStringList plain;
  for (const QString &line : lines) plain << uncommented(line);
  const StationList list = roles.hasCoordinates() ? StationList() : findStationList(plain);
  readLegend(table, plain, settings);
  warnOfLocalTimes(table, list, feedback);
  // A Campbell logger gives its station's name after that of the format.
  if (plain[0].startsWith("TOA5\t") && roles.firstId() == kNoColumn)
    part.facts.emplace_back("station", plain[0].section('\t', 1, 1));
  if (!list.rows.isEmpty()) {
    for (int listed = 0; listed < list.names.size(); ++listed) {
      if (!isIdRole(roleOf(list.names[listed]))) continue;
      const int namesake = table.find(list.names[listed]),
                column = namesake == kNoColumn ? roles.firstId() : namesake;
      if (column != kNoColumn) return joinStationList(table, list, column, listed, feedback);
    }
    for (int k = 0; list.rows.size() == 1 && k < list.names.size(); ++k)
      if (table.find(list.names[k]) == kNoColumn)
        part.facts.emplace_back(list.names[k], list.rows[0].value(k));
    return;
  }
  for (const QString &line : std::as_const(plain)) {
    for (const Fact &fact : factsIn(line)) {
      const Role role = roleOf(fact.first);
      const bool isOfStation = role != Role::Variable && role != Role::Unit;
      const bool isKnown = table.find(fact.first) != kNoColumn ||
                           std::ranges::count(part.facts, fact.first, &Fact::first) > 0 ||
                           (isIdRole(role)       ? roles.firstId()
                            : role == Role::None ? kNoColumn
                                                 : roles.first(role)) != kNoColumn;
      if (!isKnown && !(isOfStation && roles.hasCoordinates())) part.facts.push_back(fact);
    }
  }
}

}  // namespace curvekrige::input
