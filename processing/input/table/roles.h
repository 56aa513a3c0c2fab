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
  Unit,
  Limit,  ///< Of detection
  LimitUnit,
  Zone,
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
  Kind,  ///< Names the variable in some tables, and describes the station in others
};

inline bool isIdRole(Role role) { return role == Role::Id || role == Role::OtherId; }
inline bool isTimeRole(Role role) { return role >= Role::Date && role <= Role::Position; }

/// A name's folded words, without what stands in brackets. camelCase is split.
std::vector<std::string> nameWords(const QString &name);

/// Those words, run together.
std::string nameKey(const QString &name);

/// Ignores case, accents, punctuation and a unit.
Role roleOf(const QString &name);

/// Whether the name ends in code, cd or id, so that its numbers are labels.
bool isCodeName(const QString &name);
bool isWaterYearName(const QString &name);
/// Of a depth, or of a pressure that stands for one.
bool isVerticalName(const QString &name);

/// The unit that ends a name, as in depth_cm or "Depth (m)".
QString unitOf(const QString &name);

/// The role of each column.
class Roles {
public:
  explicit Roles(const QStringList &names);
  Role operator[](int column) const { return mRoles[column]; }
  int first(Role role) const;
  Columns all(Role role) const;
  int firstId() const { return first(first(Role::Id) == kNoColumn ? Role::OtherId : Role::Id); }
  bool hasCoordinates() const;
  bool mayHoldValues(int column) const {
    return mRoles[column] == Role::None || mRoles[column] >= Role::Depth;
  }

private:
  std::vector<Role> mRoles;
};

}  // namespace curvekrige::input
