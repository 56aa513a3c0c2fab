// Finds the fields whose names are times: jan to dec, d001 to d365, ndvi_20240111 and so on.
#pragma once

#include "processing/input/table/table.h"
#include "processing/input/time/timetexts.h"

namespace curvekrige::input {

/// Names that differ only in a time.
struct FieldFamily {
  QString prefix, suffix;  ///< Folded
  Columns columns;
  std::vector<std::string> times;  ///< The part of each name between them

  Index size() const { return std::ssize(columns); }
  /// What the names share, where that may be the variable's.
  QString stem() const { return prefix.isEmpty() ? suffix : prefix; }
  std::optional<Slices> slices(const QString &dateFormat, Feedback &feedback) const;
};

/// The largest family among these columns. It is empty if no name holds a time.
FieldFamily largestFamily(const QStringList &names, const Columns &columns);

/// Fields whose times a shapefile has cut off, as in ndvi_20240, ndvi_202_1, ndvi_202_2.
Columns truncatedFamily(const QStringList &names);

}  // namespace curvekrige::input
