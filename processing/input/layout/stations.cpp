#include "processing/input/layout/stations.h"

#include <bit>
#include <cmath>
#include <numeric>

#include "processing/input/layout/textindex.h"
#include "processing/input/limits.h"
#include "processing/input/messages.h"
#include "processing/input/text/strings.h"

namespace curvekrige {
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

}  // namespace

Columns idColumns(const Table &table, const Roles &roles, const ReadSettings &settings) {
  if (!settings.idField.isEmpty() && (settings.binds || table.find(settings.idField) != kNoColumn)) {
    return {table.require(settings.idField, "ID_FIELD")};
  }
  Columns columns = roles.all(Role::Id);
  for (const int column : roles.all(Role::OtherId)) columns.push_back(column);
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

Stations groupRows(const Table &table, const Locations &locations, const Columns &candidates,
                   Feedback &feedback) {
  const auto repeating =
      std::ranges::find_if(candidates, [&](int column) { return !numbersRows(table, column); });
  Stations stations;
  RowStations &rows = stations.rows;
  stations.idColumn = repeating == candidates.end() ? kNoColumn : *repeating;
  rows.areNamed = stations.idColumn != kNoColumn;
  rows.ofRow.resize(table.rowCount());
  std::vector<Place> places;
  // A sheet may give a station's id and place on its first row only, so a row that lacks one goes by the
  // other.
  std::unordered_map<std::string, int> byBoth, byId, byPlace;
  std::string key;
  for (Index row = 0; row < table.rowCount(); ++row) {
    reportRow(feedback, row, table.rowCount());
    const Place place = locations.at(row);
    const std::string_view id = stations.idColumn == kNoColumn ? "" : table.at(row, stations.idColumn);
    const auto bytes = std::bit_cast<std::array<char, sizeof(Place)>>(place);
    const std::string_view where(bytes.data(), isPlaced(place) ? bytes.size() : 0);
    key.assign(where).append(id);
    auto &index = where.empty() ? byId : id.empty() ? byPlace : byBoth;
    auto found = index.find(key);
    if (found == index.end()) {
      const auto named = id.empty() ? byId.end() : byId.find(std::string(id));
      const bool lackedPlace = named != byId.end() && !isPlaced(places[named->second]);
      const int station = lackedPlace ? named->second : static_cast<int>(places.size());
      if (!lackedPlace) {
        checkCurveLimits(station + 1, 1);
        places.emplace_back();
        rows.firstRows.push_back(row);
        rows.ids << idOf(table, row, stations.idColumn);
      }
      places[station] = place;
      found = index.emplace(key, station).first;
      if (!id.empty() && !where.empty()) {
        byId.emplace(id, station);
        byPlace.emplace(where, station);
      }
    }
    rows.ofRow[row] = found->second;
  }
  stations.xy.resize(std::ssize(places), 2);
  for (Index i = 0; i < stations.xy.rows(); ++i) stations.xy.row(i) << places[i][0], places[i][1];
  return stations;
}

}  // namespace curvekrige
