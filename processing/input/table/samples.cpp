#include "processing/input/table/samples.h"

#include <QRegularExpression>

#include "processing/input/data/messages.h"
#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"
#include "processing/input/text/textindex.h"

namespace curvekrige::input {
namespace {

bool isControlSample(const QString &type) {
  static const QRegularExpression artificial(
      R"(\b(blanks?|spiked?|calibration|(negative|positive) control)\b)"),
      repeated("replicate|duplicate|split|re-analysis|blind|sensitivity");
  const QString text = type.toLower().replace('_', ' ');
  return text.contains(artificial) || (text.startsWith("quality control") && !text.contains(repeated));
}

void dropControlSamples(Table &table, int column, Feedback &feedback) {
  TextIndex types;
  std::vector<bool> isControl, isRemoved(table.rowCount());
  QStringList names;
  for (Index row = 0; row < table.rowCount(); ++row) {
    const int type = types.add(table.at(row, column));
    if (type == std::ssize(isControl)) {
      isControl.push_back(isControlSample(table.text(row, column)));
      if (isControl.back()) names << table.text(row, column);
    }
    isRemoved[row] = isControl[type];
  }
  if (names.isEmpty()) return;
  const Index count = std::ranges::count(isRemoved, true);
  if (count == table.rowCount()) {
    refuse(tr("By '%1', every row is a check and no sample of a site: %2. To read them, name that field in "
              "FILTER.")
               .arg(table.names[column], firstNames(names)));
  }
  logWarning(feedback, tr("%1 row(s) are checks and no samples of a site, by '%2', and are left out: %3.")
                           .arg(QString::number(count), table.names[column], firstNames(names)));
  table.removeRows(isRemoved);
}

/// Hidroweb gives a month at level 1 as it was read, and again at level 2 once it is revised.
void dropSuperseded(Table &table, int level, Feedback &feedback) {
  const Roles roles(table.names);
  Columns keys{roles.firstId(), roles.first(Role::Date)};
  if (std::ranges::count(keys, kNoColumn) > 0) return;
  TextIndex records;
  std::vector<std::string_view> highest;
  std::vector<int> ofRow;
  for (Index row = 0; row < table.rowCount(); ++row) {
    const int record = ofRow.emplace_back(
        records.add(std::string(table.at(row, keys[0])).append("\n").append(table.at(row, keys[1]))));
    highest.resize(records.size());
    highest[record] = std::max(highest[record], table.at(row, level));
  }
  std::vector<bool> isRemoved(table.rowCount());
  for (Index row = 0; row < table.rowCount(); ++row)
    isRemoved[row] = table.at(row, level) < highest[ofRow[row]];
  if (const Index count = std::ranges::count(isRemoved, true); count > 0) {
    logWarning(feedback, tr("%1 row(s) have a revised copy with a higher '%2', and are left out.")
                             .arg(QString::number(count), table.names[level]));
    table.removeRows(isRemoved);
  }
}

}  // namespace

void dropNonSamples(Table &table, const ReadSettings &settings, Feedback &feedback) {
  static const QRegularExpression likely("type|consist", QRegularExpression::CaseInsensitiveOption);
  for (int column = 0; column < table.columnCount(); ++column) {
    const QString &name = table.names[column];
    if (!name.contains(likely) || settings.filter.contains(name, Qt::CaseInsensitive)) continue;
    if (isAmong(nameKey(name), "activitytypecode activitytype sampletype sampletypecode qctype"))
      dropControlSamples(table, column, feedback);
    if (nameKey(name) == "nivelconsistencia") dropSuperseded(table, column, feedback);
  }
}

}  // namespace curvekrige::input
