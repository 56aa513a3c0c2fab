// Rows of one variable in several units.
#pragma once

#include "processing/input/table/roles.h"

namespace curvekrige::input {

/// The column that gives each row's unit for these values, if there is one.
int unitColumn(const Table &table, const Roles &roles, const Columns &values);

/// Whether UNIT names a unit that all of these can be turned into. Beside SCALE or OFFSET it names their
/// result instead.
bool convertsToUnit(const QStringList &units, const ReadSettings &settings);

/// Turns each row's numbers into UNIT, where the rows or their limits differ in their units.
class UnitConverter {
public:
  UnitConverter(const Table &table, const Roles &roles, const Columns &values, const ReadSettings &settings);

  bool converts() const { return mConverts; }
  /// A value of the row, in UNIT. Refuses a row whose unit is missing or of another kind.
  double convert(double value, Index row);
  /// A limit of detection, in the unit of its row's value.
  double inRowUnit(double limit, Index row);
  void summarise(Feedback &feedback) const;

private:
  std::string_view unitAt(Index row) const;
  double factorAt(Index row) { return factorOf(unitAt(row)); }
  double factorOf(std::string_view unit);

  const Table &mTable;
  const ReadSettings &mSettings;
  int mUnit, mLimitUnit;
  bool mConverts = false;
  std::map<std::string, double, std::less<>> mFactors;
  Index mConverted = 0, mMarks = 0;
};

}  // namespace curvekrige::input
