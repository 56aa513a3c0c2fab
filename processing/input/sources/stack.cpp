#include "processing/input/sources/stack.h"

#include <QRegularExpression>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/table/variables.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {

namespace {

/// By column, whether it holds numbers with a decimal comma. Each file has its own mark, so they are stacked
/// with points.
std::vector<bool> commaColumns(const Table &table, const ReadSettings &settings) {
  std::vector<bool> haveCommas(table.columnCount());
  const bool marksHaveCommas = settings.noData.contains(',');  // they are read with the table's mark
  if (table.separator == ',' || marksHaveCommas || settings.decimalMark != DecimalMark::Unknown ||
      table.rowCount() == 0)
    return haveCommas;
  const Roles roles(table.names);
  Columns columns;
  for (int column = 0; column < table.columnCount(); ++column)
    if ((roles.mayHoldValues(column) || roles[column] == Role::Limit || roles[column] == Role::Time) &&
        parseNumber(table.example(column)))
      columns.push_back(column);
  if (columns.empty() || table.numberFormat(columns, {}).mark != DecimalMark::Comma) return haveCommas;
  for (const int column : columns) haveCommas[column] = true;
  return haveCommas;
}

std::string withPoint(std::string_view text) {
  const std::string_view bare = withoutBound(text);
  const std::optional<double> number =
      bare.find_first_of(",.") == kNowhere ? std::nullopt : parseNumber(bare, DecimalMark::Comma);
  std::string result(text);
  return number ? result.replace(bare.data() - text.data(), bare.size(), numberText(*number)) : result;
}

}  // namespace

Block::Block(Part part, QString file, const ReadSettings &settings)
    : file(std::move(file)), table(std::move(part.table)) {
  const Surplus surplus = findSurplus(table, settings);
  table.removeRows(surplus.rows);
  const std::vector<bool> haveCommas = commaColumns(table, settings);
  if (std::ranges::count(haveCommas, true) > 0) table.separator = ',';
  for (int column = 0; column < table.columnCount() && table.rowCount() > 0; ++column) {
    Index row = 1;
    while (row < table.rowCount() && table.at(row, column) == table.at(0, column)) ++row;
    if (row == table.rowCount())
      shared[column] = haveCommas[column] ? withPoint(table.at(0, column)) : table.at(0, column);
    else if (!surplus.columns[column])
      running.push_back(column);
  }
  Cells cells;
  for (Index row = 0; row < table.rowCount(); ++row) {
    cells.beginRow();
    for (const int column : running)
      haveCommas[column] ? cells.append(withPoint(table.at(row, column)))
                         : cells.append(table.at(row, column));
  }
  table.cells = std::move(cells);
  for (const auto &[name, text] : part.facts) {
    shared[table.columnCount()] = text.toStdString();
    table.names << name;
  }
}

int Stack::columnFor(const QString &name, int repeat) {
  const QString key = QString::fromStdString(foldedText(name.toStdString())) + '\n' + QString::number(repeat);
  if (!mColumns.contains(key)) {
    mColumns[key] = mTable.columnCount();
    mTable.names << name;
  }
  return mColumns[key];
}

Cells::Slot Stack::share(std::string_view text) {
  Cells &cells = mTable.cells;
  cells.text += text;
  cells.bounds.push_back(static_cast<uint32_t>(cells.text.size()));
  return {static_cast<uint32_t>(cells.bounds.size() - 2), 0};
}

void Stack::add(Block block) {
  const Table &own = block.table;
  if (own.rowCount() == 0) return mEmptyFiles.append(block.file);
  Cells &cells = mTable.cells;
  if (cells.blocks.empty()) {
    mTable.separator = own.separator;
    mTable.crs = own.crs;
    mTable.chosenName = own.chosenName;
    share({});  // cell 0 serves the columns that a block lacks
  }
  if (own.crs != mTable.crs || (!cells.blocks.empty() && own.points.empty() != mTable.points.empty()))
    refuse(tr("'%1' and '%2' differ in their CRS or geometry. Save them alike.").arg(mFiles[0], block.file));
  checkTableBytes(std::ssize(cells.text) + std::ssize(own.cells.text) + std::ssize(cells.bounds) +
                  std::ssize(own.cells.bounds));

  Columns columns;
  QHash<QString, int> repeats;
  for (const QString &name : own.names) columns.push_back(columnFor(name, repeats[name.toLower()]++));
  std::vector<Cells::Slot> layout(mTable.columnCount());
  for (const auto &[column, text] : block.shared) layout[columns[column]] = share(text);
  for (uint32_t k = 0; k < block.running.size(); ++k) layout[columns[block.running[k]]] = {k, 1};
  for (const int column : columns)
    if (layout[column].cell == 0 && layout[column].isOwn == 0) mDropped << column;
  for (const auto &[column, units] : own.units)
    if (QStringList &known = mTable.units[columns[column]]; !units[0].isEmpty() && !known.contains(units[0]))
      known << units[0];
  for (const int column : own.chosen)
    if (std::ranges::count(mTable.chosen, columns[column]) == 0) mTable.chosen.push_back(columns[column]);
  if (own.xColumn != kNoColumn && own.yColumn != kNoColumn)
    std::tie(mTable.xColumn, mTable.yColumn) = std::pair(columns[own.xColumn], columns[own.yColumn]);

  const auto firstCell = static_cast<uint32_t>(cells.bounds.size() - 1),
             firstByte = static_cast<uint32_t>(cells.text.size());
  cells.text += own.cells.text;
  for (size_t k = 1; k < own.cells.bounds.size(); ++k)
    cells.bounds.push_back(firstByte + own.cells.bounds[k]);
  for (const Cells::Row &row : own.cells.rows)
    cells.rows.push_back({firstCell + row.first, static_cast<uint32_t>(cells.blocks.size())});
  cells.blocks.push_back(std::move(layout));
  mTable.points.insert(mTable.points.end(), own.points.begin(), own.points.end());
  mFiles << block.file;
  mHeaders.push_back(std::move(columns));
}

// A file of the same kind has one of the usual columns of time, or where there are none, half the usual ones.
void Stack::checkAlike() const {
  std::vector<size_t> counts(mTable.columnCount());
  for (const Columns &header : mHeaders)
    for (const int column : header) ++counts[column];
  const Roles roles(mTable.names);
  Columns usual, usualTimes;
  for (int column = 0; column < mTable.columnCount(); ++column) {
    if (2 * counts[column] <= mHeaders.size()) continue;
    usual.push_back(column);
    if (isTimeRole(roles[column])) usualTimes.push_back(column);
  }
  for (int block = static_cast<int>(mHeaders.size()) - 1; block >= 0; --block) {
    const auto isHad = [&](int column) { return std::ranges::count(mHeaders[block], column) > 0; };
    if (usualTimes.empty() ? 2 * std::ranges::count_if(usual, isHad) >= std::max<Index>(1, std::ssize(usual))
                           : std::ranges::any_of(usualTimes, isHad))
      continue;
    refuse(
        tr("'%1' is unlike the others: it has the fields %2. Choose the files of one kind with a pattern, as "
           "in data/rain_*.csv or data.zip/rain_*.csv. A list of stations goes in INPUT, and their values in "
           "TABLE.")
            .arg(mFiles[block].isEmpty() ? tr("block %1").arg(block + 1) : mFiles[block],
                 firstNames(mTable.namesOf(mHeaders[block]), 6)));
  }
}

Table Stack::finish(Feedback &feedback) {
  mEmptyFiles.removeDuplicates();
  mEmptyFiles.removeAll({});
  if (!mEmptyFiles.isEmpty()) {
    logWarning(feedback, tr("%1 file(s) have a header with no rows of data: %2.")
                             .arg(QString::number(mEmptyFiles.size()), firstNames(mEmptyFiles)));
  }
  checkAlike();
  for (const int column : std::as_const(mDropped)) mTable.names[column].clear();
  if (mFiles.isEmpty() || mFiles[0].isEmpty()) return std::move(mTable);

  static const QRegularExpression suffix(R"(\.[[:alpha:]]\w{0,4}(\.gz)?$)",
                                         QRegularExpression::CaseInsensitiveOption);
  mTable.fileColumn = mTable.keyColumn = mTable.columnCount();
  mTable.names << (mTable.find("file") == kNoColumn ? "file" : "source_file");
  for (int block = 0; block < mFiles.size(); ++block) {
    const Cells::Slot name = share(mFiles[block].remove(suffix).toStdString());
    mTable.cells.blocks[block].resize(mTable.columnCount());
    mTable.cells.blocks[block].back() = name;
  }
  return std::move(mTable);
}

}  // namespace curvekrige::input
