#include "processing/input/layout/measure.h"

#include <QRegularExpression>
#include <cmath>

#include "processing/input/data/messages.h"
#include "processing/input/layout/units.h"
#include "processing/input/table/flags.h"
#include "processing/input/text/strings.h"
#include "processing/input/text/textindex.h"

namespace curvekrige::input {
namespace {

/// A column's different texts, in the rows that are read and have a value.
QStringList textsOf(const Sheet &sheet, int column, const Columns &values, bool &variesWithin) {
  constexpr int kEnough = 200;
  const Table &table = sheet.table;
  TextIndex texts;
  std::vector<int> ofStation(sheet.rows.firstRows.size(), -1);
  for (Index row = 0; row < table.rowCount() && texts.size() < kEnough; ++row) {
    const int station = sheet.rows.ofRow[row];
    const std::string_view text = table.at(row, column);
    if (station < 0 || text.empty() || (values.size() == 1 && isGapText(table.at(row, values[0])))) continue;
    const int index = texts.add(text), before = std::exchange(ofStation[station], index);
    variesWithin = variesWithin || (before >= 0 && before != index);
  }
  QStringList list;
  for (const std::string &text : texts.texts())
    if (!isGapText(text) && !list.contains(fromUtf8(text), Qt::CaseInsensitive)) list << fromUtf8(text);
  return list;
}

QString oneName(const Sheet &sheet, const Columns &values) {
  QString name;
  for (int column = 0; column < sheet.table.columnCount(); ++column) {
    const Role role = sheet.roles[column];
    if ((role != Role::Variable && role != Role::Kind) || std::ranges::count(values, column) > 0) continue;
    const bool isNumeric = sheet.table.isNumeric(column);
    // The EEA numbers its pollutants.
    if (isNumeric && !isCodeName(sheet.table.names[column]) &&
        !nameKey(sheet.table.names[column]).ends_with("pollutant"))
      continue;
    bool variesWithin = false;
    const QStringList names = textsOf(sheet, column, values, variesWithin);
    if (names.size() > 1 && (role == Role::Variable || variesWithin)) {
      refuse(tr("The field '%1' shows that the table holds several variables: %2. Set VARIABLE to one.")
                 .arg(sheet.table.names[column], firstNames(names)));
    }
    if (name.isEmpty() && names.size() == 1 && role == Role::Variable && !isNumeric &&
        !names[0].contains("://"))
      name = names[0];
  }
  return name;
}

QString oneUnit(const Sheet &sheet, const Columns &values) {
  const Table &table = sheet.table;
  QStringList units;
  QString place = tr("The files");
  if (const auto stated = table.units.find(values.empty() ? kNoColumn : values[0]);
      stated != table.units.end())
    units = stated->second;
  const int column = unitColumn(table, sheet.roles, values);
  const bool areOfRows = units.isEmpty();
  if (column != kNoColumn) {
    bool variesWithin = false;
    QStringList found = textsOf(sheet, column, values, variesWithin);
    const bool areUnits = std::ranges::any_of(found, looksLikeUnit) &&
                          !std::ranges::all_of(found, [](const QString &text) { return text.size() == 1; });
    if (areUnits || found.size() == 1) units += found;
    if (areUnits) place = tr("The rows of '%1'").arg(table.names[column]);
  }
  units.removeAll({});
  if (areOfRows && convertsToUnit(units, sheet.settings) &&
      UnitConverter(table, sheet.roles, values, sheet.settings).converts())
    return readableUnit(sheet.settings.unit);
  if (std::ranges::any_of(units, [&](const QString &unit) { return !isSameUnit(unit, units[0]); }) &&
      std::ranges::any_of(units, looksLikeUnit)) {
    const bool canConvert = areOfRows && convertsToUnit(units, {.unit = units[0]});
    refuse(tr("%1 give the values in several units: %2. %3")
               .arg(place, firstNames(units),
                    canConvert
                        ? tr("Set UNIT to one of them, without SCALE or OFFSET, to convert the others. "
                             "Or pick one with FILTER.")
                        : tr("Pick one with FILTER, or convert them.")));
  }
  return units.isEmpty() ? QString() : readableUnit(units[0]);
}

/// Fields that part a variable into things which are not alike, by their names' words. Where they may well
/// be comparable, the user is only told.
constexpr std::pair<std::string_view, bool> kAspects[] = {
    {"statisticid statcd resultmethodspeciation methodspeciationname methodspeciation speciation", true},
    {"resultsamplefraction resultsamplefractiontext samplefraction activitymedia activitymedianame "
     "verticaldatum",
     false}};

void checkAspects(const Sheet &sheet, int values, Feedback &feedback) {
  for (int column = 0; column < sheet.table.columnCount(); ++column) {
    const std::string key = nameKey(sheet.table.names[column]);
    for (const auto &[names, isRefused] : kAspects) {
      bool variesWithin = false;
      const QStringList kinds =
          isAmong(key, names) ? textsOf(sheet, column, {values}, variesWithin) : QStringList();
      if (kinds.size() < 2) continue;
      const QString finding = tr("The field '%1' shows values of several kinds: %2. Pick one with FILTER.")
                                  .arg(sheet.table.names[column], firstNames(kinds));
      isRefused &&sheet.settings.valueField.isEmpty() ? refuse(finding) : logWarning(feedback, finding);
    }
  }
}

/// Two rows of one station and time, among those of the first few stations.
std::vector<std::pair<Index, Index>> findRepeats(const Sheet &sheet, int column,
                                                 const std::vector<int> &times) {
  constexpr size_t kMostRows = 200'000;
  std::unordered_map<Index, Index> firstRows;
  std::vector<std::pair<Index, Index>> pairs;
  const Index stations = std::ssize(sheet.rows.firstRows), stride = 1 + sheet.table.rowCount() / kMostRows;
  for (Index row = 0; row < sheet.table.rowCount() && pairs.size() < kMostRows; ++row) {
    const Index station = sheet.rows.ofRow[row];
    if (times[row] < 0 || (station + times[row]) % stride != 0 || !parseNumber(sheet.table.at(row, column)))
      continue;
    const auto [first, isNew] = firstRows.emplace(times[row] * stations + station, row);
    if (!isNew) pairs.emplace_back(first->second, row);
  }
  return pairs;
}

/// Two texts of a column whose rows' values differ steadily, and not as replicates do: the mean difference is
/// half the differences' root mean square, and that is a tenth of the values' own. One station is enough if
/// the mean is nine tenths, since an upper screen may read higher in one well and lower in the next.
QStringList steadyContrast(const Sheet &sheet, int column, int values,
                           const std::vector<std::pair<Index, Index>> &pairs) {
  const Table &table = sheet.table;
  constexpr int kAllStations = -1;
  constexpr int kFewestPairs = 8;
  constexpr size_t kMostContrasts = 2000;
  struct Sums {
    double count = 0, differences = 0, squares = 0, levels = 0, levelSquares = 0;
  };
  std::map<std::pair<int, std::pair<std::string_view, std::string_view>>, Sums> contrasts;
  // Files of one station differ in the word that names the variable, as ALDER_tmax and ALDER_tmin do.
  const auto textsAt = [&](Index one, Index other) {
    std::string_view first = table.at(one, column), second = table.at(other, column);
    for (size_t end = 0; column == table.fileColumn && (end = first.find_first_of("_-./ ")) != kNowhere &&
                         second.starts_with(first.substr(0, end + 1));) {
      first.remove_prefix(end + 1);
      second.remove_prefix(end + 1);
    }
    for (size_t start = 0; column == table.fileColumn && (start = first.find_last_of("_-./ ")) != kNowhere &&
                           second.ends_with(first.substr(start));) {
      second.remove_suffix(first.size() - start);
      first = first.substr(0, start);
    }
    return std::pair(first, second);
  };
  for (auto [one, other] : pairs) {
    if (table.at(one, column) > table.at(other, column)) std::swap(one, other);
    if (table.at(one, column) == table.at(other, column)) continue;
    const double level = parseNumber(table.at(one, values)).value_or(0),
                 difference = level - parseNumber(table.at(other, values)).value_or(0);
    for (const int station : {kAllStations, sheet.rows.ofRow[one]}) {
      Sums &sums = contrasts[{station, textsAt(one, other)}];
      sums = {sums.count + 1, sums.differences + difference, sums.squares + difference * difference,
              sums.levels + level, sums.levelSquares + level * level};
    }
    if (contrasts.size() > kMostContrasts + 4 * sheet.rows.firstRows.size() && column != table.fileColumn)
      return {};
  }
  for (const auto &[key, sums] : contrasts) {
    const auto &[station, texts] = key;
    const double spread = sums.levelSquares - sums.levels * sums.levels / sums.count;
    const double steadiness = sums.differences * sums.differences / sums.count / sums.squares;
    if (sums.count >= kFewestPairs &&
        steadiness > std::max(station == kAllStations ? 0.25 : 0.8, 6 / sums.count) &&
        sums.squares > 0.01 * spread)
      return {fromUtf8(texts.first), fromUtf8(texts.second)};
  }
  return {};
}

/// Warns of screens or sensors that are read in turn, and so never at one time.
void checkTurns(const Sheet &sheet, int values, Feedback &feedback) {
  const Table &table = sheet.table;
  const auto isPart = [](const std::string &word) {
    return isAmong(word, "screen tube filter piezometer aquifer port nest sensor probe height hoehe");
  };
  for (const int column : sheet.free) {
    if (column == values || std::ranges::none_of(nameWords(table.names[column]), isPart)) continue;
    // Each row is compared with its station's row before. A sensor that was replaced has no turns.
    std::vector<std::pair<Index, Index>> pairs;
    std::vector<Index> latest(sheet.rows.firstRows.size(), -1), turns(latest.size());
    for (Index row = 0; row < table.rowCount() && pairs.size() < 200'000; ++row) {
      const int station = sheet.rows.ofRow[row];
      if (station < 0 || !parseNumber(table.at(row, values))) continue;
      const Index before = std::exchange(latest[station], row);
      if (before >= 0 && table.at(before, column) != table.at(row, column) && ++turns[station] > 1)
        pairs.emplace_back(before, row);
    }
    if (const QStringList texts = steadyContrast(sheet, column, values, pairs); !texts.isEmpty()) {
      return logWarning(feedback, tr("A station's values go up and down with '%1', as between '%2' and '%3', "
                                     "and are read as one curve. Pick one with FILTER.")
                                      .arg(table.names[column], excerpt(texts[0]), excerpt(texts[1])));
    }
  }
}

}  // namespace

Variable findVariable(const Sheet &sheet, const Columns &values, const QString &stem) {
  static const QRegularExpression edges(R"(^[\W_]+|[\W_]+$)");
  const Table &table = sheet.table;
  const QString listed = oneName(sheet, values), unit = oneUnit(sheet, values);
  Variable variable;
  if (values.size() == 1 && stem.isEmpty()) variable = Variable::fromHeading(table.names[values[0]]);
  if (!stem.isEmpty() && !values.empty()) {
    const auto at = table.names[values[0]].indexOf(stem, 0, Qt::CaseInsensitive);
    const QString name = QString(at < 0 ? stem : table.names[values[0]].mid(at, stem.size())).remove(edges);
    if (name.size() > 1 && !isTimeRole(roleOf(name))) variable.name = name;
  }
  const Role role = roleOf(variable.name);
  if (role == Role::Value || role == Role::Values || variable.name.startsWith("field_"))
    variable.name.clear();
  if (!listed.isEmpty() || !table.chosenName.isEmpty())
    variable.name = listed.isEmpty() ? table.chosenName : listed;
  if (!unit.isEmpty()) variable.unit = unit;
  return variable;
}

void checkRepeats(const Sheet &sheet, const TimeFields &time, int column, const std::vector<int> &times,
                  Feedback &feedback) {
  const Table &table = sheet.table;
  checkAspects(sheet, column, feedback);
  const std::vector<std::pair<Index, Index>> pairs = findRepeats(sheet, column, times);
  if (pairs.empty()) return checkTurns(sheet, column, feedback);
  std::vector<bool> isPassed(table.columnCount());
  for (const FlagColumn &flags : findFlags(table.names)) isPassed[flags.column] = true;
  for (const int used : time.columns) isPassed[used] = true;
  // Numbers come last, as another measurement may happen to tell the same rows apart.
  Columns labels, numbers;
  for (int other = 0; other < table.columnCount(); ++other) {
    const QString &name = table.names[other];
    const Role role = sheet.roles[other];
    if (other == column || isPassed[other] || name.isEmpty()) continue;
    const bool mayLabel = role == Role::None || role == Role::Kind || isIdRole(role) ||
                          (role >= Role::Depth && role <= Role::Position);
    if (isVerticalName(name) || other == table.fileColumn)
      labels.push_back(other);
    else if (mayLabel && table.example(other).find(':') == kNowhere)
      (table.isNumeric(other) && !isCodeName(name) ? numbers : labels).push_back(other);
  }
  labels.insert(labels.end(), numbers.begin(), numbers.end());
  for (const int other : labels) {
    const QString &name = table.names[other];
    const bool isDepth = isVerticalName(name);
    const QStringList texts = steadyContrast(sheet, other, column, pairs);
    if (texts.isEmpty()) continue;
    const QString finding = tr("Stations have several values at one time, which differ steadily with '%1', "
                               "as between '%2' and '%3'.")
                                .arg(name, excerpt(texts[0]), excerpt(texts[1]));
    const QString remedy = isDepth
                               ? tr("Pick one with FILTER, or one time with FILTER for curves along depth.")
                               : tr("Pick one with VARIABLE or FILTER.");
    if (sheet.settings.valueField.isEmpty() && sheet.settings.timeFields.isEmpty())
      refuse(tr("%1 %2 To average them, set VALUE_FIELD in curvekrige:curves.").arg(finding, remedy));
    return logWarning(feedback, finding + ' ' + remedy);
  }
}

}  // namespace curvekrige::input
