// Columns that judge the values beside them.
#pragma once

#include "processing/input/table/table.h"

namespace curvekrige::input {

/// In rising order of precedence, for a cell that holds several flags.
enum class Verdict { Good, Unknown, Doubtful, AboveLimit, BelowLimit, Failed };

struct FlagScheme;

struct FlagColumn {
  int column = kNoColumn;
  int owner = kNoColumn;  ///< The column that it judges; kNoColumn for the whole row
  const FlagScheme *scheme = nullptr;

  /// The part of a cell that speaks of quality.
  std::string_view flagIn(std::string_view cell) const;
  Verdict judge(std::string_view flag) const;
};

/// By their names: TMAX_ATTRIBUTES, temp_qc, Validity and so on. A column whose cells may have two forms is
/// listed for each.
std::vector<FlagColumn> findFlags(const QStringList &names);

/// Other columns that hold nothing but signs such as < and =, whatever their names.
std::vector<FlagColumn> findSigns(const Table &table);

/// Columns whose names speak of quality in no known scheme, and of no other column than `values`.
Columns strangeFlags(const QStringList &names, int values);

/// Where flags belong to the column before them, as Ocean Data View's do, puts that one's name before theirs.
void nameFlagsByOwner(QStringList &names);

/// Whether the header starts as that of an Ocean Data View spreadsheet.
bool isOdvHeader(const QStringList &names);

}  // namespace curvekrige::input
