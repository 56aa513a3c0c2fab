#include "processing/input/layout/casts.h"

#include <cmath>

#include "processing/input/table/flags.h"
#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"
#include "processing/input/time/timetexts.h"

namespace curvekrige::input {
namespace {

struct Cast {
  Index firstRow = -1, lastRow = -1;
  double last = kNoData, least = kInfinity, most = 0, travelled = 0;
};

bool isBrief(const Table &table, int clock, const Cast &cast) {
  Feedback silent;
  try {
    const std::optional<Slices> ends = tryTimeTexts(
        {std::string(table.at(cast.firstRow, clock)), std::string(table.at(cast.lastRow, clock))},
        {{}, SerialDates::Clocks}, silent);
    return ends && (ends->axis.isDated() ? std::abs(ends->times[1] - ends->times[0]) <= 1
                                         : ends->axis.unit == "h" || ends->axis.unit == "s");
  } catch (const InputError &) {  // dates such as 01/02/2024
    return table.at(cast.firstRow, clock).substr(0, 10) == table.at(cast.lastRow, clock).substr(0, 10);
  }
}

bool areCasts(const Table &table, int column, int clock, const RowStations &rows) {
  constexpr size_t kCastsTried = 50;
  std::vector<Cast> casts(std::min(rows.firstRows.size(), kCastsTried));
  for (Index row = 0; row < table.rowCount(); ++row) {
    if (rows.ofRow[row] < 0 || rows.ofRow[row] >= std::ssize(casts)) continue;
    const std::optional<double> depth = parseNumber(table.at(row, column), ownMark(table.at(row, column)));
    if (!depth || isGapText(table.at(row, clock))) continue;
    Cast &cast = casts[rows.ofRow[row]];
    const double size = std::abs(*depth);
    cast.travelled += cast.firstRow < 0 ? 0 : std::abs(size - cast.last);
    cast = {cast.firstRow < 0 ? row : cast.firstRow,
            row,
            size,
            std::min(cast.least, size),
            std::max(cast.most, size),
            cast.travelled};
  }
  std::erase_if(casts, [](const Cast &cast) { return cast.firstRow == cast.lastRow; });
  // Down and up again is twice the range, and the ship's heave adds some.
  const auto isCast = [&](const Cast &cast) {
    return cast.most > 2 * cast.least && cast.travelled < 3 * (cast.most - cast.least) &&
           isBrief(table, clock, cast);
  };
  return 2 * std::ranges::count_if(casts, isCast) > std::ssize(casts);
}

}  // namespace

int formatAxis(const Table &table, const Columns &free, int found, const RowStations &rows) {
  if (isOdvHeader(table.names)) {
    // Variables have flags, and what describes the station mostly has none.
    Columns variables;
    for (const FlagColumn &flags : findFlags(table.names)) variables.push_back(flags.owner);
    if (variables.empty() && found == kNoColumn) variables = free;
    for (const int column : variables) {
      if (std::ranges::count(free, column) == 0 || !rows.vary(table, column)) continue;
      return std::ranges::count(table.chosen, column) > 0 ? kNoColumn : column;
    }
  }
  const bool isAdjusted =
      table.chosen.size() == 1 && nameKey(table.names[table.chosen[0]]).ends_with("adjusted");
  const int adjusted =
      isAdjusted && found != kNoColumn ? table.find(table.names[found] + "_adjusted") : kNoColumn;
  return isAdjusted && adjusted == table.chosen[0] ? kNoColumn : adjusted;
}

int castAxis(const Table &table, const Columns &free, int clock, const RowStations &rows) {
  const auto isMeasure = [&](int column) {
    return column != clock && !isVerticalName(table.names[column]) && table.isNumeric(column) &&
           rows.vary(table, column);
  };
  for (const int column : free) {
    if (column != clock && isVerticalName(table.names[column]) && areCasts(table, column, clock, rows) &&
        (!table.chosen.empty() || std::ranges::any_of(free, isMeasure)))
      return column;
  }
  return kNoColumn;
}

}  // namespace curvekrige::input
