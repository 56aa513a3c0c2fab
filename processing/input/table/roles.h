// What a column holds, as far as its name tells.
#pragma once

#include "processing/input/table/table.h"

namespace curvekrige::input {

enum class Role {
  None,
  Id,
  OtherId,
  X,
  Y,
  Longitude,
  Latitude,
  Geometry,
  Date,
  Time,
  Year,
  Month,
  Day,
  DayOfYear,
  Hour,
  Minute,
  Depth,
  Top,
  Bottom,
  Position,
  Value,
  Values,
  Times,
  Variable,
};

/// A name's folded words, without what stands in brackets. camelCase is split.
std::vector<std::string> nameWords(const QString &name);

/// Ignores case, accents, punctuation and a unit.
Role roleOf(const QString &name);

/// The unit that ends a name, as in depth_cm or "Depth (m)".
QString unitOf(const QString &name);

/// The role of each column.
class Roles {
public:
  explicit Roles(const QStringList &names);
  Role operator[](int column) const { return mRoles[column]; }
  int first(Role role) const;
  Columns all(Role role) const;

private:
  std::vector<Role> mRoles;
};

}  // namespace curvekrige::input
