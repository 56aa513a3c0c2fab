// Where each row of a table lies.
#pragma once

#include "processing/input/table/roles.h"

namespace curvekrige::input {

/// From the geometry, else from coordinate columns, else from a column of WKT.
class Locations {
public:
  /// Refuses a table that tells no places. The table must outlive this.
  Locations(const Table &table, const Roles &roles, const ReadSettings &settings, Feedback &feedback);

  /// kNoData for a row with no place. Stray text is refused.
  std::array<double, 2> at(Index row) const;
  /// Whether two rows spell their place alike.
  bool isSame(Index row, Index other) const;
  const Crs &crs() const { return mCrs; }
  /// Those that give the places.
  Columns used() const { return {mX, mY, mWkt}; }
  /// Every column of coordinates, used or not.
  const Columns &columns() const { return mColumns; }

private:
  void chooseColumns(const Roles &roles, const ReadSettings &settings);
  void chooseCrs(const Roles &roles, const ReadSettings &settings, Feedback &feedback);
  double coordinate(Index row, int column) const;

  const Table &mTable;
  int mX = kNoColumn, mY = kNoColumn, mWkt = kNoColumn;
  Columns mColumns;
  NumberFormat mFormat;  ///< Of planar coordinates
  bool mIsGeographic = false;
  bool mIsWest = false, mIsSouth = false;  ///< By the fields' names
  Crs mCrs;
};

}  // namespace curvekrige::input
