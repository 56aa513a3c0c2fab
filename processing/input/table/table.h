// Any source's rows as text, so that one reader serves all formats.
#pragma once

#include <array>
#include <functional>
#include <map>

#include "processing/input/data/crs.h"
#include "processing/input/data/field.h"
#include "processing/input/table/settings.h"
#include "processing/input/text/cells.h"

namespace curvekrige::input {

using Columns = std::vector<int>;
inline constexpr int kNoColumn = -1;

struct Table {
  QString name;
  QStringList names;
  Cells cells;
  Fields types;        ///< Empty if the source has only text
  QString format;      ///< OGR's name for it, if it has one
  char separator = 0;  ///< Of a text file
  int keyColumn = kNoColumn;
  int fileColumn = kNoColumn;  ///< Of a table of many files: each row's, without its suffix
  std::map<int, QStringList>
      units;           ///< By column, from a row of units or from attributes. Files may disagree
  Columns chosen;      ///< Those that VARIABLE names
  QString chosenName;  ///< The variable's, where no column has it
  int xColumn = kNoColumn, yColumn = kNoColumn;  ///< Where a .csvt file names them
  Crs crs;
  std::vector<std::array<double, 2>> points;  ///< Empty without geometry
  std::vector<qint64> featureIds;             ///< Empty where they count from 1

  mutable std::optional<DecimalMark> overallMark;  ///< Surveyed when first needed

  Index rowCount() const { return cells.rowCount(); }
  int columnCount() const { return static_cast<int>(names.size()); }
  std::string_view at(Index row, int column) const { return cells.at(row, column); }
  QString text(Index row, int column) const;
  QString featureId(Index row) const;

  /// By the exact name, else ignoring case and spaces around it.
  int find(const QString &field) const;
  /// Refuses a missing field, naming the parameter.
  int require(const QString &field, const QString &parameter) const;
  QStringList namesOf(const Columns &columns) const;

  /// Rows spread over the table, for a quick look. Their spacing is uneven, to suit data that repeat in
  /// cycles.
  Indices sampleRows(Index most) const;
  /// The first cell of a sample that is no gap. A column that is nearly empty is searched further.
  std::string_view example(int column) const;
  /// Whether the source holds the column as numbers. Their text then has a decimal point.
  bool isTyped(int column) const { return !types.isEmpty() && types.at(column).isNumeric(); }
  /// Whether most of a column's filled cells are numbers.
  bool isNumeric(int column) const;
  /// How the text columns among these spell their numbers. The rest of the table settles what they leave
  /// open.
  NumberFormat numberFormat(const Columns &columns, const ReadSettings &settings) const;

  /// Gives a column new texts, at the cost of a copy of the table. It may be one that only has a name so far.
  void rewrite(int column, const std::function<std::string(Index)> &textAt);
  void removeRows(const std::vector<bool> &isRemoved);
};

}  // namespace curvekrige::input
