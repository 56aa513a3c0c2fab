#include "processing/input/readers/fielduses.h"

#include "processing/input/data/messages.h"
#include "processing/input/table/flags.h"
#include "processing/input/table/roles.h"

namespace curvekrige::input {

void addFieldUses(std::vector<FieldUse> &uses, const QString &label, const Table &table,
                  const UsedColumns &used) {
  std::vector<QString> byColumn(table.columnCount(), tr("not used"));
  const auto mark = [&](const Columns &columns, const QString &use) {
    for (const int column : columns)
      if (column != kNoColumn) byColumn[column] = use;
  };
  for (const QString &name : used.attributes) mark({table.find(name)}, tr("attribute of the station"));
  if (const Readings *readings = used.readings) {
    const Roles roles(table.names);
    mark(roles.all(Role::Variable), tr("name of the variable"));
    if (!readings->variable.unit.isEmpty()) mark({roles.first(Role::Unit)}, tr("unit"));
    mark({roles.first(Role::Limit)}, tr("limit of detection"));
    const bool isLong = readings->columns.size() == readings->timeColumns.size() + 1;
    for (const FlagColumn &flags : findFlags(table.names))
      if (flags.owner == kNoColumn ? isLong : std::ranges::count(readings->columns, flags.owner) > 0)
        mark({flags.column}, tr("quality flag"));
    mark(readings->columns, tr("values"));
    mark(readings->timeColumns, readings->axis.isDated() ? tr("time") : tr("position along the curve"));
  }
  mark(used.places, tr("place"));
  mark({used.id}, tr("station id"));

  for (int first = 0, end = 0; first < table.columnCount(); first = end) {
    QStringList names;
    for (; end < table.columnCount() && byColumn[end] == byColumn[first]; ++end)
      if (!table.names[end].isEmpty()) names << table.names[end];
    if (names.isEmpty()) continue;
    uses.push_back({label, firstNames(names, 6), byColumn[first],
                    excerpt(fromUtf8(table.example(table.find(names[0]))))});
  }
}

}  // namespace curvekrige::input
