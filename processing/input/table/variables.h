// VARIABLE: one of the several things that a table measures.
#pragma once

#include "processing/input/table/roles.h"

namespace curvekrige::input {

/// Ignores case and accents, and takes * for any text.
class NamePattern {
public:
  explicit NamePattern(const QString &pattern);
  bool matches(const QString &text) const;

private:
  QStringList mPieces;  ///< Folded, between the stars
};

/// The columns that `variable` names, with or without their unit. Flags are left out.
Columns columnsNamed(const QStringList &names, const QString &variable);

/// Sets the table's `chosen` columns, or leaves the rows that name the variable. Refuses a VARIABLE that
/// finds nothing or several things, unless the settings do not bind and it finds nothing.
void chooseVariable(Table &table, const ReadSettings &settings, Feedback &feedback);

/// What one file of many can shed before they are stacked, since chooseVariable() would pass over it.
struct Surplus {
  std::vector<bool> columns, rows;
};
Surplus findSurplus(const Table &table, const ReadSettings &settings);

}  // namespace curvekrige::input
