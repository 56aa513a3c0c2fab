// What a reader made of each field, for people to check.
#pragma once

#include "processing/input/layout/observations.h"

namespace curvekrige::input {

struct FieldUse {
  QString table, fields, use, example;  ///< A run of fields with one use shares an entry
};

struct UsedColumns {
  int id = kNoColumn;
  Columns places;
  QStringList attributes;
  const Readings *readings = nullptr;  ///< If the table holds the values
};

void addFieldUses(std::vector<FieldUse> &uses, const QString &label, const Table &table,
                  const UsedColumns &used);

}  // namespace curvekrige::input
