// What the numbers along a curve stand for.
#pragma once

#include <QDateTime>
#include <QString>
#include <QVariant>

namespace curvekrige {

/// The engine sees times as plain numbers. Dated times are days since 1970-01-01 00:00 UTC.
struct TimeAxis {
  /// Saved models store these numbers.
  enum class Kind {
    Number = 0,     ///< Day numbers, depths, wavelengths
    MonthName = 1,  ///< 1 to 12
    Date = 2,
    DateTime = 3,
  };

  Kind kind = Kind::Number;
  QString unit;          ///< Of a number, where the field names told it: "cm"
  bool isDepth = false;  ///< Plots then run downward, and periods are layers

  bool isDated() const { return kind == Kind::Date || kind == Kind::DateTime; }
  /// For people and band names: "Jan", "15.5", "2.5 cm", "2024-01-11", "2024-01-11T06:00:00Z".
  QString label(double time) const;
  /// For a plot's axis; empty where the ticks say it all.
  QString title() const;
  /// For a table's `time` column: a double (month names too), a QDate or a UTC QDateTime.
  QVariant value(double time) const;

  static QDateTime toDateTime(double time);
  static double fromDateTime(const QDateTime &moment);
};

}  // namespace curvekrige
