#include "processing/input/formats/delimited.h"

#include <QRegularExpression>
#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/formats/fixedwidth.h"
#include "processing/input/formats/preamble.h"
#include "processing/input/formats/records.h"
#include "processing/input/formats/seabird.h"
#include "processing/input/table/header.h"
#include "processing/input/table/roles.h"
#include "processing/input/text/csv.h"
#include "processing/input/text/decode.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

std::string_view keyOf(std::string_view cell) { return cell.substr(0, cell.find_first_of(":=")); }

/// The first row of each block: of the lines above its header.
Indices blockStarts(const Cells &cells) {
  Indices starts{0};
  const Index header = findHeader(cells);
  if (header < 0) return starts;
  const std::string_view first = cells.at(header, 0);
  const auto isLikePreamble = [&](Index row, Index next) {
    const std::string_view cell = cells.at(row, 0);
    if (isCommentText(cell)) return true;
    if (next - row > header) return false;
    if (filledCells(cells, row) <= 1 && (cell.empty() || !isDigit(cell[0]))) return true;
    for (Index above = 0; above < header; ++above)
      if (keyOf(cells.at(above, 0)) == keyOf(cell)) return true;
    return false;
  };
  for (Index row = header + 1, last = header; row < cells.rowCount() && !first.empty(); ++row) {
    if (cells.at(row, 0) != first) continue;
    const bool isSame = isSameRow(cells, row, header);
    if (!isSame && numberCells(cells, row) > numberCells(cells, header)) continue;
    Index start = row;
    while (start > last + 1 && isLikePreamble(start - 1, row)) --start;
    if (start < row || !isSameRow(cells, row, last)) starts.push_back(start);
    last = row;
  }
  return starts;
}

Cells copyRows(const Cells &cells, Index first, Index end) {
  Cells copy;
  for (Index row = first; row < end; ++row) {
    copy.beginRow();
    for (Index column = 0; column < cells.rows[row].size; ++column) copy.append(cells.at(row, column));
  }
  return copy;
}

/// NOAA's hourly files join a value and its quality code in one cell, as +0101,5. Each gets a column.
void splitQualityCodes(Table &table) {
  static const QRegularExpression joined(R"(^[+-]\d{4},[\dA-Z]$|^\d{5},[\dA-Z]$)");
  Columns columns;
  for (int column = 0; table.separator == ',' && column < table.columnCount() && table.rowCount() > 0;
       ++column) {
    const auto isJoined = [&](Index row) { return table.text(row, column).contains(joined); };
    const bool isMarked = table.at(0, column).starts_with('+') || table.at(0, column).starts_with("-0") ||
                          table.names[column] == "SLP" || table.at(0, column).starts_with('0');
    if (isMarked && isJoined(0) && std::ranges::all_of(table.sampleRows(50), isJoined))
      columns.push_back(column);
  }
  if (columns.empty()) return;
  Cells cells;
  for (Index row = 0; row < table.rowCount(); ++row) {
    cells.beginRow();
    for (int column = 0; column < table.columnCount(); ++column) {
      const std::string_view text = table.at(row, column);
      cells.append(std::ranges::binary_search(columns, column) ? text.substr(0, text.find(',')) : text);
    }
    for (const int column : columns)
      cells.append(table.at(row, column).substr(table.at(row, column).rfind(',') + 1));
  }
  table.cells = std::move(cells);
  for (const int column : columns) table.names << table.names[column] + " ISD quality";
}

Part toPart(Table table, bool isOneOfSeveral, const ReadSettings &settings, Feedback &feedback) {
  Part part{std::move(table)};
  const QStringList preamble = takeHeader(part.table, feedback);
  splitQualityCodes(part.table);
  applyPreamble(part, preamble, settings, feedback);
  // A bare title is all that tells such blocks apart.
  if (isOneOfSeveral && part.facts.empty() && !preamble.isEmpty() &&
      Roles(part.table.names).firstId() == kNoColumn)
    part.facts.emplace_back("station", preamble.last().section('\t', 0, 0).remove('#').trimmed());
  return part;
}

}  // namespace

std::vector<Part> readText(std::string bytes, const ReadSettings &settings,
                           const std::optional<QSet<qint64>> &records, Feedback &feedback) {
  std::string text = decodeText(std::move(bytes), settings.encoding, feedback);
  if (std::optional<std::string> headed = records ? std::nullopt : withKnownHeader(text, feedback))
    text = std::move(*headed);
  if (std::optional<std::string> tabbed = seaBirdToTabs(text)) text = std::move(*tabbed);
  Table table;
  table.separator = findSeparator(text);
  if (std::optional<std::string> tabbed =
          table.separator == ' ' && !records ? fixedWidthToTabs(text) : std::nullopt) {
    text = std::move(*tabbed);
    table.separator = '\t';
    logInfo(feedback, tr("The columns are told apart by their places in the lines."));
  }
  checkTableBytes(std::ssize(text));
  Cells cells = splitCsv(std::move(text), table.separator, feedback);
  Indices starts = records ? Indices{0} : blockStarts(cells);
  std::vector<Part> parts;
  if (starts.size() > 1) {
    logInfo(feedback, tr("The file has %1 blocks, each under its own header.").arg(starts.size()));
    starts.push_back(cells.rowCount());
    Phase first(feedback, 1, 1);
    WarningsOnly rest(feedback);
    for (size_t k = 1; k < starts.size(); ++k) {
      feedback.throwIfCancelled();
      table.cells = copyRows(cells, starts[k - 1], starts[k]);
      parts.push_back(toPart(table, true, settings, k == 1 ? first : rest));
    }
    return parts;
  }
  table.cells = std::move(cells);
  if (records) {
    std::vector<bool> isRemoved(table.rowCount());
    for (Index row = 0; row < table.rowCount(); ++row) {
      table.featureIds.push_back(row);
      isRemoved[row] = row > 0 && !records->contains(row);
    }
    table.removeRows(isRemoved);
  }
  parts.push_back(toPart(std::move(table), false, settings, feedback));
  return parts;
}

}  // namespace curvekrige::input
