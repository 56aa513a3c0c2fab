#include "processing/input/table/compoundids.h"

#include "processing/input/text/strings.h"

namespace curvekrige::input {

void addCompoundId(Table &table, const QString &stated) {
  const QString name = stated.isEmpty() ? "USAF+WBAN" : stated;
  if (table.find(name) != kNoColumn) return;
  Columns parts;
  for (const QString &field : name.split('+')) parts.push_back(table.find(field));
  if (std::ranges::count(parts, kNoColumn) > 0) return;
  // A spreadsheet drops the zeros that fill NOAA's codes to six and five digits.
  const std::array<size_t, 2> widths{6, 5};
  if (!table.types.isEmpty() && !table.types.append({name, QMetaType::QString})) return;
  table.names << name;
  table.rewrite(table.columnCount() - 1, [&](Index row) {
    std::string id;
    for (size_t k = 0; k < parts.size(); ++k) {
      const std::string_view part = table.at(row, parts[k]);
      if (k > 0) id += '-';
      if (stated.isEmpty()) id.append(widths.at(k) - std::min(widths.at(k), part.size()), '0');
      id += part;
    }
    return id.find_first_not_of('-') == kNowhere ? std::string() : id;
  });
}

bool holdsLongCodes(const Table &table, int column) {
  return std::ranges::all_of(table.sampleRows(50), [&](Index row) {
    const std::string_view text = table.at(row, column);
    return text.size() >= 5 && std::ranges::all_of(text, isDigit);
  });
}

}  // namespace curvekrige::input
