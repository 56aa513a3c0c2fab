#include "processing/input/table/header.h"

#include <QRegularExpression>
#include <cmath>

#include "processing/input/data/messages.h"
#include "processing/input/data/variable.h"
#include "processing/input/table/flags.h"
#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"
#include "processing/input/time/timetexts.h"

namespace curvekrige::input {
namespace {

constexpr Index kLongestPreamble = 200;

template <typename Test>
int countCells(const Cells &cells, Index row, Test test) {
  int count = 0;
  for (Index column = 0; column < cells.rows[row].size; ++column) count += test(cells.at(row, column));
  return count;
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
  return Roles(rowTexts(cells, row).mid(0, 30)).hasCoordinates();
}

bool isComment(const Cells &cells, Index row) { return isCommentText(cells.at(row, 0)); }

/// A row without numbers that names a time, above one with numbers.
bool headsSeries(const Cells &cells, Index row) {
  if (row + 1 >= cells.rowCount() || isComment(cells, row) || filledCells(cells, row) < 2 ||
      numberCells(cells, row) > 0)
    return false;
  const auto isTime = [](const QString &name) { return isTimeRole(roleOf(name)); };
  int numbers = 0;  // two rows of units may come first
  for (Index below = row + 1; below < std::min(row + 4, cells.rowCount()); ++below)
    numbers += numberCells(cells, below);
  return numbers > 0 && std::ranges::any_of(rowTexts(cells, row).mid(0, 30), isTime);
}

/// Whether a row that looks like a header, as a logger's line about itself does, fits the data worse than the
/// header of a series below it.
bool yieldsTo(const Cells &cells, Index row, Index header) {
  const Index data = std::min(header + 3, cells.rowCount() - 1);
  const auto width = [&](Index at) { return cells.rows[at].size; };
  if (cells.at(row, 0) == "TOA5") return header == row + 1;
  return width(row) != width(data) && width(header) == width(data) && !namesCoordinates(cells, row) &&
         filledCells(cells, row) != filledCells(cells, header);
}

/// Whether the row is a name and a value above the header of a series, which is no further than `last`.
bool isFactRow(const Cells &cells, Index row, Index last) {
  for (Index next = row; next <= last && !isDigit(cells.at(next, 0).empty() ? 'a' : cells.at(next, 0)[0]);
       ++next)
    if (headsSeries(cells, next)) return next > row;
  return false;
}

/// NumPy comments its header out. It is then the last full comment without numbers, or one that names the
/// coordinates.
Index commentedHeader(const Cells &cells, Index data, int most) {
  for (Index row = data - 1; row >= std::max<Index>(0, data - 3); --row) {
    const int filled = filledCells(cells, row);
    if (filled < most || 2 * numberCells(cells, data) < filled - 1) continue;
    for (Index above = row - 1; above >= std::max<Index>(0, row - 2) && !namesCoordinates(cells, row);
         --above)
      if (filledCells(cells, above) == filled && numberCells(cells, above + 1) > 0 &&
          namesCoordinates(cells, above))
        return above;
    // Its units may follow it.
    const bool areUnits =
        countCells(cells, row, [](std::string_view text) { return looksLikeUnit(fromUtf8(text)); }) > 1;
    return areUnits && row > 0 && filledCells(cells, row - 1) == filled ? row - 1 : row;
  }
  return -1;
}

/// The first row that is about as full as any. Titles, and rows of group names, are emptier.
Index firstFullRow(const Cells &cells) {
  Indices rows;
  for (Index row = 0; row < cells.rowCount() && std::ssize(rows) < kLongestPreamble; ++row)
    if (!isComment(cells, row)) rows.push_back(row);
  int most = 0;
  for (const Index row : rows) most = std::max(most, filledCells(cells, row));
  for (const Index row : rows) {
    if (const Index header = row > 0 && isComment(cells, row - 1) ? commentedHeader(cells, row, most) : -1;
        header >= 0)
      return header;
    const int filled = filledCells(cells, row);
    if (2 * filled > most && namesCoordinates(cells, row)) return row;
    // In a narrow table, "Latitude:,52.1" is as full as the header.
    const bool isFact =
        filled == 2 && (cells.at(row, 0).ends_with(':') || isFactRow(cells, row, rows.back()));
    if (!isFact && (4 * filled >= 3 * most || (filled > 1 && filled + 1 == most && cells.at(row, 0).empty())))
      return row + 1 < cells.rowCount() && !namesCoordinates(cells, row) && namesCoordinates(cells, row + 1)
                 ? row + 1
                 : row;
  }
  return 0;
}

/// Whether no cell names a role, and each is a number or a date just where the cells below it are.
bool looksLikeData(const Cells &cells, Index row) {
  const auto sortOf = [&](Index at, Index column) {
    const std::string_view text = cells.at(at, column);
    return isNumber(text)                                 ? TimeSort::Number
           : timeSort(foldedText(text)) == TimeSort::Date ? TimeSort::Date
                                                          : TimeSort::None;
  };
  if (row + 1 >= cells.rowCount() || isComment(cells, row) || cells.at(row, 0).empty() ||
      cells.rows[row].size > 50)
    return false;
  std::vector<double> numbers;
  bool hasDate = false;
  int finelyAlike = 0;
  const auto decimals = [](std::string_view text) {
    return text.size() - std::min(text.size(), text.find('.') + 1);
  };
  for (Index column = 0; column < cells.rows[row].size; ++column) {
    const std::string_view text = cells.at(row, column);
    if (isGapText(text) || isGapText(cells.at(row + 1, column))) continue;
    if (sortOf(row, column) != sortOf(row + 1, column) ||
        (column < 3 && roleOf(fromUtf8(text)) != Role::None))
      return false;
    if (isNumber(text)) numbers.push_back(parseNumber(text).value_or(0));
    finelyAlike += isNumber(text) && text.find('.') != kNowhere && decimals(text) > 1 &&
                   decimals(text) == decimals(cells.at(row + 1, column));
    hasDate = hasDate || sortOf(row, column) == TimeSort::Date;
  }
  // A header may list depths, which rise from zero.
  const bool isMeasured =
      std::ranges::any_of(numbers, [](double number) { return number != std::floor(number); }) &&
      (!std::ranges::is_sorted(numbers) || numbers[0] < 0 || (finelyAlike > 1 && numbers.size() < 4));
  const bool repeatsYear =
      numbers.size() > 3 && numbers[0] > 1700 && cells.at(row, 0) == cells.at(row + 1, 0);
  return !numbers.empty() && (hasDate || isMeasured || repeatsYear);
}

/// RDB follows its header with each column's width and type, as in 15s.
bool isFormats(const Cells &cells, Index row) {
  const auto isFormat = [](std::string_view text) {
    return text.size() > 1 && text.find_first_not_of("0123456789") == text.size() - 1 &&
           isAmong(foldedText(text.substr(text.size() - 1)), "s n d");
  };
  return cells.rows[row].size > 1 &&
         countCells(cells, row, isFormat) == static_cast<int>(cells.rows[row].size);
}

bool isRuler(const Cells &cells, Index row) {
  return countCells(cells, row, [](std::string_view text) {
           return text.size() > 2 && text.find_first_not_of("-=") == kNowhere;
         }) == filledCells(cells, row);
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
  if (text.empty() || (filledCells(cells, row) == 1 && isAmong(text, "END END_DATA EOF"))) return true;
  const bool isProse = text.find_first_of(":*`") != kNowhere || std::ranges::count(text, ' ') > 1;
  const auto hasDigit = [](std::string_view cell) { return std::ranges::any_of(cell, isDigit); };
  return isProse && !isDigit(text[0]) && !foldedText(text).starts_with("point") &&
         countCells(cells, row, hasDigit) == hasDigit(text);
}

/// Of two decimal columns side by side, one that goes beyond 90 can only be the longitude.
void nameByPosition(Table &table, Feedback &feedback) {
  const Cells &cells = table.cells;
  std::vector<double> sizes;
  for (Index row = 0; row < cells.rowCount(); ++row) {
    sizes.resize(std::max<size_t>(sizes.size(), cells.rows[row].size));
    for (size_t column = 0; column < std::min<size_t>(sizes.size(), 4); ++column)
      sizes[column] = std::max(sizes[column],
                               std::abs(parseNumber(cells.at(row, static_cast<Index>(column))).value_or(0)));
  }
  table.names.clear();
  for (size_t column = 0; column < sizes.size(); ++column) table.names << QString("field_%1").arg(column + 1);
  const auto isDecimal = [&](int column) {
    return isNumber(cells.at(0, column)) && cells.at(0, column).find('.') != kNowhere;
  };
  for (int column = 1; column < std::min(3, table.columnCount() - 1); ++column) {
    if (!isDecimal(column) || !isDecimal(column + 1)) continue;
    const auto [least, most] = std::minmax(sizes[column], sizes[column + 1]);
    if (least > 90 || most <= 90 || most > 360 || timeSort(foldedText(cells.at(0, 0))) == TimeSort::Date)
      break;
    table.names[0] = "id";
    table.names[column] = sizes[column] > 90 ? "longitude" : "latitude";
    table.names[column + 1] = sizes[column] > 90 ? "latitude" : "longitude";
    break;
  }
  // A year, then numbers that never pass 12, 31 and 24, are a time.
  const std::array<std::pair<const char *, double>, 4> parts{
      {{"year", 2400}, {"month", 12}, {"day", 31}, {"hour", 24}}};
  for (int k = 0;
       k < std::min(4, table.columnCount() - 1) && sizes[0] > 1700 && sizes[k] <= parts.at(k).second; ++k) {
    if (k > 1 && cells.at(0, k - 1) != cells.at(std::min<Index>(1, cells.rowCount() - 1), k - 1)) break;
    table.names[k] = parts.at(k).first;
  }
  logWarning(feedback, tr("There is no header, so the fields are named %1.").arg(firstNames(table.names, 6)));
}

void nameColumns(Table &table, Index header) {
  const Cells &cells = table.cells;
  table.names = rowTexts(cells, header);
  if (table.names[0].startsWith('#')) table.names[0] = table.names[0].mid(1).trimmed();
  // USGS starts each column's name with a number that differs from site to site.
  static const QRegularExpression series(R"(^\d+_(?=\d{5}))");
  if (header + 1 < cells.rowCount() && isFormats(cells, header + 1)) table.names.replaceInStrings(series, {});
  nameFlagsByOwner(table.names);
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

int filledCells(const Cells &cells, Index row) {
  return countCells(cells, row, [](std::string_view text) { return !text.empty(); });
}

int numberCells(const Cells &cells, Index row) { return countCells(cells, row, isNumber); }

bool isSameRow(const Cells &cells, Index row, Index other) {
  for (Index column = 0; column < cells.rows[other].size; ++column) {
    if (cells.at(row, column) != cells.at(other, column)) return false;
  }
  return true;
}

Index findHeader(const Cells &cells) {
  if (cells.rowCount() == 0) return -1;
  const Index header = firstFullRow(cells);
  if (header == 0 && looksLikeData(cells, 0)) return -1;
  if (headsSeries(cells, header) || isComment(cells, header)) return header;
  for (Index row = header + 1; row < std::min(cells.rowCount(), header + 30); ++row)
    if (headsSeries(cells, row) && yieldsTo(cells, header, row)) return row;
  // What looked like the header may only describe the stations of the series below.
  for (Index row = header + 2; row < std::min(cells.rowCount(), header + kLongestPreamble); ++row)
    if (headsSeries(cells, row) && !namesCoordinates(cells, row) && numberCells(cells, row - 1) > 0 &&
        (namesCoordinates(cells, header) || row - header < 20))
      return row;
  return header;
}

QStringList takeHeader(Table &table, Feedback &feedback) {
  const Cells &cells = table.cells;
  if (cells.rowCount() == 0) refuse(tr("The file is empty."));
  const Index header = findHeader(cells);
  header < 0 ? nameByPosition(table, feedback) : nameColumns(table, header);
  std::vector<bool> isRemoved(cells.rowCount());
  QStringList skipped;
  const auto skip = [&](Index row) {
    isRemoved[row] = true;
    if (!firstText(cells, row).empty()) skipped << fromUtf8(firstText(cells, row));
  };
  QStringList preamble;
  for (Index row = 0; row < header; ++row) {
    skip(row);
    if (filledCells(cells, row) > 0)
      preamble << rowTexts(cells, row).join(table.separator == ' ' ? ' ' : '\t').trimmed();
  }
  if (header >= 0) isRemoved[header] = true;
  for (Index row = header + 1; header >= 0 && row < std::min(header + 4, cells.rowCount()); ++row) {
    const bool isPlain = isFormats(cells, row) || isRuler(cells, row);
    if (!isPlain && (row == header + 3 || !isUnits(cells, row))) break;
    for (int column = 0; column < table.columnCount() && !isPlain; ++column) {
      const QString unit = table.text(row, column).remove(QRegularExpression(R"(^[(\[]|[)\]]$)"));
      if (looksLikeUnit(unit)) table.units.emplace(column, unit);
    }
    skip(row);
  }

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
    const bool isComment = first.starts_with("# ") || first.starts_with("//") ||
                           (first.starts_with('#') && filledCells(cells, row) == 1);
    const bool repeatsHeader = header >= 0 && (isSameRow(cells, row, header) ||
                                               (isRemoved[header + 1] && isSameRow(cells, row, header + 1)));
    if (first.empty() || isComment || repeatsHeader) skip(row);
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
  return preamble;
}

}  // namespace curvekrige::input
