#include "processing/input/table/header.h"

#include "processing/input/data/messages.h"
#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

constexpr Index kLongestPreamble = 200;

template <typename Test>
int countCells(const Cells &cells, Index row, Test test) {
  int count = 0;
  for (Index column = 0; column < cells.rows[row].size; ++column) count += test(cells.at(row, column));
  return count;
}

int filledCells(const Cells &cells, Index row) {
  return countCells(cells, row, [](std::string_view text) { return !text.empty(); });
}

std::string_view firstText(const Cells &cells, Index row) {
  for (Index column = 0; column < cells.rows[row].size; ++column) {
    if (!cells.at(row, column).empty()) return cells.at(row, column);
  }
  return {};
}

bool isNumber(std::string_view text) { return parseNumber(text).has_value(); }

QStringList rowTexts(const Cells &cells, Index row) {
  QStringList texts;
  for (Index column = 0; column < cells.rows[row].size; ++column)
    texts << fromUtf8(cells.at(row, column)).simplified();
  return texts;
}

bool namesCoordinates(const Cells &cells, Index row) {
  const Roles roles(rowTexts(cells, row).mid(0, 30));
  const auto has = [&](Role role) { return roles.first(role) != kNoColumn; };
  return (has(Role::X) && has(Role::Y)) || (has(Role::Longitude) && has(Role::Latitude));
}

/// The first row that is about as full as any. Titles, and rows of group names, are emptier.
Index findHeader(const Cells &cells) {
  const Index rows = std::min(cells.rowCount(), kLongestPreamble);
  const auto isComment = [&](Index row) { return cells.at(row, 0).starts_with('#'); };
  int most = 0;
  for (Index row = 0; row < rows; ++row) most = std::max(most, isComment(row) ? 0 : filledCells(cells, row));
  for (Index row = 0; row < rows; ++row) {
    const int filled = filledCells(cells, row);
    const bool hasNext = row + 1 < cells.rowCount();
    if (isComment(row)) {
      // NumPy comments its header out.
      if (filled >= most && hasNext && (!isComment(row + 1) || namesCoordinates(cells, row)) &&
          2 * countCells(cells, row + 1, isNumber) >= filled - 1) {
        return row;
      }
    } else if (2 * filled > most && namesCoordinates(cells, row)) {
      return row;
    } else if (4 * filled >= 3 * most || (filled > 1 && filled + 1 == most && cells.at(row, 0).empty())) {
      return hasNext && !namesCoordinates(cells, row) && namesCoordinates(cells, row + 1) ? row + 1 : row;
    }
  }
  return 0;
}

/// A row without numbers, with words where the next rows have numbers.
bool isUnits(const Cells &cells, Index row) {
  if (countCells(cells, row, isNumber) > 0) return false;
  const auto startsAsNumber = [](std::string_view text) {
    return text.find_first_of("0123456789") < 1U + text.starts_with('-');
  };
  int words = 0;
  for (Index column = 1; column < cells.rows[row].size; ++column) {
    const std::string_view text = cells.at(row, column);
    const bool isWord =
        text == "-" ? firstText(cells, row) == "-" : !isGapText(text) && !startsAsNumber(text);
    bool headsNumbers = false;
    for (Index below = row + 1; below < std::min(row + 4, cells.rowCount()); ++below) {
      headsNumbers = headsNumbers || isNumber(cells.at(below, column));
    }
    words += isWord && headsNumbers;
  }
  return words > countCells(cells, row, startsAsNumber);
}

/// A word such as "Total" marks a summary, unless rows above have it too, as where a field names the
/// statistic.
bool isTotal(const Cells &cells, Index row) {
  for (Index column = 0; column < cells.rows[row].size; ++column) {
    const std::string_view text = cells.at(row, column);
    const std::string word = foldedText(text.substr(0, text.size() - text.ends_with(':')));
    if (word != "grand total" &&
        !isAmong(word, "total totals sum mean average avg summe gesamt mittelwert moyenne promedio totale"))
      continue;
    for (Index above = row - 1; above >= 0; --above) {
      if (cells.at(above, column) == text) return false;
    }
    return true;
  }
  return false;
}

/// Prose with no numbers beside it. A lone word may be a station with nothing, which is reported elsewhere.
bool isNote(const Cells &cells, Index row) {
  const std::string_view text = firstText(cells, row);
  if (text.empty()) return true;
  const bool isProse = text.find_first_of(":*`") != kNowhere || std::ranges::count(text, ' ') > 1;
  const auto hasDigit = [](std::string_view cell) { return std::ranges::any_of(cell, isDigit); };
  return isProse && !isDigit(text[0]) && !foldedText(text).starts_with("point") &&
         countCells(cells, row, hasDigit) == hasDigit(text);
}

bool repeats(const Cells &cells, Index row, Index header) {
  for (Index column = 0; column < cells.rows[header].size; ++column) {
    if (cells.at(row, column) != cells.at(header, column)) return false;
  }
  return true;
}

void nameColumns(Table &table, Index header) {
  const Cells &cells = table.cells;
  table.names = rowTexts(cells, header);
  if (table.names[0].startsWith('#')) table.names[0] = table.names[0].mid(1).trimmed();
  // R's write.table leaves the row names without a heading.
  const auto isLonger = [&](const Cells::Row &row) { return row.size == cells.rows[header].size + 1; };
  const auto data = cells.rows.begin() + header + 1;
  if (data != cells.rows.end() && std::all_of(data, cells.rows.end(), isLonger) &&
      cells.at(header + 1, 0) == "1" && !cells.at(header + 1, table.columnCount()).empty() &&
      cells.at(cells.rowCount() - 1, 0) == std::to_string(cells.rows.end() - data)) {
    table.names.prepend({});
  }
}

}  // namespace

void takeHeader(Table &table, Feedback &feedback) {
  const Cells &cells = table.cells;
  if (cells.rowCount() == 0) refuse(tr("The file is empty."));
  const Index header = findHeader(cells);
  nameColumns(table, header);
  std::vector<bool> isRemoved(cells.rowCount());
  QStringList skipped;
  const auto skip = [&](Index row) {
    isRemoved[row] = true;
    if (!firstText(cells, row).empty()) skipped << fromUtf8(firstText(cells, row));
  };
  for (Index row = 0; row < header; ++row) skip(row);
  isRemoved[header] = true;
  for (Index row = header + 1; row < std::min(header + 3, cells.rowCount()) && isUnits(cells, row); ++row)
    skip(row);

  for (Index row = cells.rowCount() - 1; row > header + 1; --row) {
    if (isNote(cells, row)) {
      skip(row);
      continue;
    }
    if (!isTotal(cells, row)) break;
    isRemoved[row] = true;
    logWarning(feedback, tr("The row '%1' below the data was left out as a summary.")
                             .arg(excerpt(fromUtf8(firstText(cells, row)))));
  }

  for (Index row = header + 1; row < cells.rowCount(); ++row) {
    if (isRemoved[row]) continue;
    const std::string_view first = firstText(cells, row);
    const bool isComment =
        first.starts_with("# ") || (first.starts_with('#') && filledCells(cells, row) == 1);
    if (first.empty() || isComment || repeats(cells, row, header)) skip(row);
    for (Index column = table.columnCount(); column < cells.rows[row].size && !isRemoved[row]; ++column) {
      if (cells.at(row, column).empty()) continue;
      refuse(tr("The row that begins '%1' has %2 cells, but the header has %3. Put quotes around cells that "
                "hold "
                "the separator.")
                 .arg(excerpt(fromUtf8(first)), QString::number(cells.rows[row].size),
                      QString::number(table.columnCount())));
    }
  }
  if (!skipped.isEmpty()) {
    logInfo(feedback, tr("Skipped %1 row(s) of titles, units or notes: %2.")
                          .arg(QString::number(skipped.size()), firstNames(skipped, 3)));
  }
  table.removeRows(isRemoved);
}

}  // namespace curvekrige::input
