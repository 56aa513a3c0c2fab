// Writes rows to a table or vector output.
#pragma once

#include <memory>

#include "processing/input/data/crs.h"
#include "processing/input/data/field.h"
#include "processing/input/data/geometry.h"
#include "processing/output/files/destination.h"
#include "processing/output/styles/style.h"
#include "processing/output/tables/fields.h"

namespace curvekrige {

struct TableSpec {
  Fields fields;
  Shape shape = Shape::None;
  Crs crs;
  Style style;
};

/// Construct it before computing: a format that cannot hold the fields is refused then. If the output was
/// not asked for, every call does nothing. NaN is written as NULL. Not thread-safe.
class TableWriter {
public:
  TableWriter(const Destination &destination, TableSpec spec, Feedback &feedback);
  ~TableWriter();

  bool isWanted() const { return mState != nullptr; }
  /// Refuses now if the format cannot hold this many rows, or lists of this many items.
  void expect(qint64 rows, qint64 listLength = 0) const;

  void add(Attributes row);
  void add(Attributes row, double x, double y);
  void add(Attributes row, const Geometry &polygons);
  /// Closes the table and writes its style. A table that is not finished fails the run.
  void finish();
  /// With this style in place of the spec's.
  void finish(const QByteArray &style);

private:
  struct State;
  std::unique_ptr<State> mState;
};

}  // namespace curvekrige
