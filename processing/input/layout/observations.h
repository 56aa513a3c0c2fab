// Values as every layout yields them, before they form a matrix.
#pragma once

#include <cmath>
#include <span>
#include <unordered_map>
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
  /// By time, where the values cover spans; else empty. A date is then its span's start, and a depth its
  /// middle.
  std::vector<double> ends;
  std::vector<double> usual;     ///< As Slices has them, where they are settled already
  QString timeName;              ///< Of the field or the fields that gave the times
  QString valueName;             ///< Of the field of values, if it is one
  bool areStampedAtEnd = false;  ///< Where the times show that, and have no `ends` yet
  double span = 0;               ///< As Slices has it, once the spans are settled

  void setTimes(const Slices &slices);
  /// Whether the times are depths: by their name, or by a unit of length where the name is of no height.
  bool isProfile() const;
  /// Makes the times increasing, and distinct but for their ends.
  void sortTimes();
  /// Sorts the records by station and time, and returns each station's.
  std::vector<std::span<Record>> byStation();
};

inline qint64 millisecondsOf(double days) { return std::llround(days * 86400e3); }
inline double daysOf(qint64 milliseconds) { return static_cast<double>(milliseconds) / 86400e3; }

/// Numbers distinct spans of dated time, to the millisecond, in the order first seen.
class SpanList {
public:
  int add(double start, double end);
  /// Replaces the times and the ends. The records must already have their numbers from add().
  void moveInto(Readings &observations);

private:
  struct Hash {
    size_t operator()(const std::pair<qint64, qint64> &span) const {
      return std::hash<qint64>()(span.first) * 31 + std::hash<qint64>()(span.second);
    }
  };

  std::unordered_map<std::pair<qint64, qint64>, int, Hash> mNumbers;
  std::vector<double> mStarts, mEnds;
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
