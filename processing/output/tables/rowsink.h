// The back ends of TableWriter.
#pragma once

#include <limits>

#include "processing/output/files/staging.h"
#include "processing/output/tables/table.h"

class QgsGeometry;

namespace curvekrige {

/// What a kind of table can hold.
struct TableFormat {
  static constexpr qint64 kAny = std::numeric_limits<qint64>::max();

  QString driver;  ///< GDAL's name, "memory", or "database"
  qint64 fields = kAny, rows = kAny, textBytes = kAny;
  bool hasGeometry = true;

  /// Refuses an unknown extension.
  static TableFormat of(const Location &location);
};

/// The columns that stand in for a point's geometry; -1 where there are none.
struct CoordinateColumns {
  int x = -1, y = -1;
};

class RowSink {
public:
  virtual ~RowSink() = default;
  /// Values have their field's type, or are NULL.
  virtual void add(const Attributes &row, const QgsGeometry &geometry) = 0;
  virtual void close() = 0;
};

/// Writes numbers in full, and a .csvt and .prj that give the columns' types and the CRS.
std::unique_ptr<RowSink> csvSink(const StagedOutput &output, const TableSpec &spec,
                                 CoordinateColumns columns);
std::unique_ptr<RowSink> ogrSink(const StagedOutput &output, const TableSpec &spec, const QString &driver,
                                 Feedback &feedback);
/// Keeps the rows, and hands them to QGIS when the run has succeeded.
std::unique_ptr<RowSink> providerSink(StagedOutput &output, const TableSpec &spec);

/// The shortest text that reads back as the same number.
void appendNumber(QByteArray &text, double number);
/// Dates as ISO 8601 in UTC; lists and maps as JSON.
QString toText(const QVariant &value);

}  // namespace curvekrige
