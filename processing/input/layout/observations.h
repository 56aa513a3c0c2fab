// Values as every layout yields them, before they form a matrix.
#pragma once

#include <vector>

#include "processing/input/data/sites.h"
#include "processing/input/data/variable.h"
#include "processing/input/table/table.h"

namespace curvekrige::input {

struct Record {
  int station;
  int time;      ///< A position in Readings::times
  double value;  ///< kNoData where the source lists a gap
};

struct Readings {
  TimeAxis axis;
  std::vector<double> times;  ///< In any order, and perhaps repeated
  std::vector<Record> records;
  double daysPerUnit = 0;  ///< Where a name says that numbered times are hours or days
  Columns columns;         ///< Those that the curves came from
  Columns timeColumns;     ///< Of those, the ones that hold times
  Variable variable;
  std::vector<double> bottoms;  ///< By time, where the times are the middles of intervals; else empty
  std::vector<double> usual;    ///< As Slices has them, where they are settled already
  QString timeName;             ///< Of the field or the fields that gave the times

  void setTimes(const Slices &slices);
  /// Whether the times are depths: by their name, or by a unit of length where the name is of no height.
  bool isProfile() const;
  /// Makes the times increasing, and distinct but for their bottoms.
  void sortTimes();
};

/// Which station each row of a table belongs to.
struct RowStations {
  QStringList ids;
  std::vector<int> ofRow;  ///< -1 for a row to leave out
  Indices firstRows;       ///< By station; -1 for one with no row
  bool areNamed = true;    ///< Otherwise only their places tell the stations apart

  /// Whether most stations have several rows.
  bool repeat() const;
  /// Whether some station's rows differ in this column. Gaps are not counted.
  bool vary(const Table &table, int column) const;
};

/// Whether a third of the rows are `isBlank`, but not the first: the table then gives a station only once.
template <typename Test>
bool carriesDown(const Table &table, const Test &isBlank) {
  const Indices rows = table.sampleRows(600);
  return !isBlank(0) && 3 * std::ranges::count_if(rows, isBlank) >= std::ssize(rows);
}

/// Hours or days for a name or prefix that says so, else 0.
double daysPerUnitNamed(const QString &name);

}  // namespace curvekrige::input
