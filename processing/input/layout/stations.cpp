#include "processing/input/layout/stations.h"

#include <bit>
#include <cmath>
#include <numeric>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/layout/moves.h"
#include "processing/input/text/strings.h"
#include "processing/input/text/textindex.h"

namespace curvekrige::input {
namespace {

using Place = std::array<double, 2>;

bool isPlaced(const Place &place) { return std::isfinite(place[0]) && std::isfinite(place[1]); }

QString idOf(const Table &table, Index row, int column) {
  return column == kNoColumn || table.at(row, column).empty() ? table.featureId(row)
                                                              : table.text(row, column);
}

/// Whether the column gives nearly every row a text of its own.
bool numbersRows(const Table &table, int column) {
  TextIndex texts;
  for (Index row = 0; row < table.rowCount(); ++row) {
    texts.add(table.at(row, column));
    if (3 * (row + 1 - texts.size()) >= table.rowCount()) return false;
  }
  return true;
}

/// Numbers stations by id and place. A sheet may give either on a station's first row only, so a row that
/// lacks one goes by the other. At one place, ids that differ only in case, accents or punctuation are the
/// same.
class Register {
public:
  struct Entry {
    Place place;
    Index row;  ///< The first with a place
  };

  const std::vector<Entry> &entries() const { return mEntries; }

  int enter(std::string_view id, const Place &place, Index row) {
    const auto bytes = std::bit_cast<std::array<char, sizeof(Place)>>(place);
    const std::string_view where(bytes.data(), isPlaced(place) ? bytes.size() : 0);
    Map &map = where.empty() ? mById : id.empty() ? mByPlace : mByBoth;
    mKey.assign(where).append(id);
    if (const auto found = map.find(mKey); found != map.end()) return found->second;
    if (where.empty() || id.empty()) return map[mKey] = add(place, row);

    std::string loose = foldedText(id);
    std::erase_if(loose, [](char c) { return c == '.' || c == ' ' || c == '_' || c == '-'; });
    loose.insert(0, where);
    const auto alike = mByBoth.find(loose), named = mById.find(std::string(id));
    int station = 0;
    if (alike != mByBoth.end()) {
      station = alike->second;
    } else if (named != mById.end() && !isPlaced(mEntries[named->second].place)) {
      station = named->second;
      mEntries[station] = {place, row};
    } else {
      station = add(place, row);
    }
    mById.emplace(id, station);
    mByPlace.emplace(where, station);
    return mByBoth[mKey] = mByBoth[loose] = station;
  }

private:
  using Map = std::unordered_map<std::string, int>;

  int add(const Place &place, Index row) {
    mEntries.push_back({place, row});
    checkCurveLimits(std::ssize(mEntries), 1);
    return static_cast<int>(mEntries.size()) - 1;
  }

  std::vector<Entry> mEntries;
  Map mByBoth, mById, mByPlace;
  std::string mKey;
};

Stations groupBy(const Table &table, const Locations &locations, int idColumn, Feedback &feedback) {
  Stations stations{.idColumn = idColumn};
  RowStations &rows = stations.rows;
  rows.areNamed = idColumn != kNoColumn;
  rows.ofRow.resize(table.rowCount());
  const auto idAt = [&](Index row) { return rows.areNamed ? table.at(row, idColumn) : std::string_view(); };
  const auto isBlank = [&](Index row) { return idAt(row).empty() && !isPlaced(locations.at(row)); };
  const bool carries = carriesDown(table, isBlank);
  if (carries) logInfo(feedback, tr("Rows with no id and no place belong to the station above them."));
  Register known;
  for (Index row = 0; row < table.rowCount(); ++row) {
    reportRow(feedback, row, table.rowCount());
    const bool goesOn = row > 0 && ((idAt(row) == idAt(row - 1) && locations.isSame(row, row - 1)) ||
                                    (carries && isBlank(row)));
    rows.ofRow[row] = goesOn ? rows.ofRow[row - 1] : known.enter(idAt(row), locations.at(row), row);
  }
  stations.xy.resize(std::ssize(known.entries()), 2);
  for (const Register::Entry &entry : known.entries()) {
    stations.xy.row(rows.ids.size()) << entry.place[0], entry.place[1];
    rows.firstRows.push_back(entry.row);
    rows.ids << idOf(table, entry.row, idColumn);
  }
  if (rows.areNamed) joinMoved(stations, locations.crs(), feedback);
  return stations;
}

}  // namespace

Columns idColumns(const Table &table, const Roles &roles, const ReadSettings &settings) {
  if (!settings.idField.isEmpty() && (settings.binds || table.find(settings.idField) != kNoColumn)) {
    return {table.require(settings.idField, "ID_FIELD")};
  }
  Columns columns = roles.all(Role::Id);
  for (const int column : roles.all(Role::OtherId)) columns.push_back(column);
  // A column may name only a few of the stations, as a WMO number does.
  std::stable_partition(columns.begin(), columns.end(),
                        [&](int column) { return !table.at(0, column).empty(); });
  return columns;
}

Stations stationPerRow(const Table &table, const Locations &locations, int idColumn, Feedback &feedback) {
  checkCurveLimits(table.rowCount(), 1);
  Stations stations{{{}, std::vector<int>(table.rowCount()), Indices(table.rowCount())},
                    Matrix(table.rowCount(), 2),
                    idColumn};
  std::iota(stations.rows.ofRow.begin(), stations.rows.ofRow.end(), 0);
  std::iota(stations.rows.firstRows.begin(), stations.rows.firstRows.end(), 0);
  for (Index row = 0; row < table.rowCount(); ++row) {
    reportRow(feedback, row, table.rowCount());
    const Place place = locations.at(row);
    stations.xy.row(row) << place[0], place[1];
    stations.rows.ids << idOf(table, row, idColumn);
  }
  return stations;
}

Stations stationPerId(const Table &table, const Locations &locations, int idColumn, Feedback &feedback) {
  Stations stations = stationPerRow(table, locations, idColumn, feedback);
  if (QStringList ids = stations.rows.ids; ids.removeDuplicates() == 0) return stations;
  return groupBy(table, locations, idColumn, feedback);
}

Stations groupRows(const Table &table, const Locations &locations, const Columns &candidates,
                   Feedback &feedback) {
  const auto repeating =
      std::ranges::find_if(candidates, [&](int column) { return !numbersRows(table, column); });
  Stations stations =
      groupBy(table, locations, repeating == candidates.end() ? kNoColumn : *repeating, feedback);
  if (stations.rows.areNamed || table.fileColumn == kNoColumn) return stations;
  QStringList files;
  for (const Index row : stations.rows.firstRows) files << table.text(row, table.fileColumn);
  if (files.removeDuplicates() == 0) stations.rows.ids = files;
  return stations;
}

}  // namespace curvekrige::input
