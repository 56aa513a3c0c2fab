#include "processing/input/layout/observations.h"

#include "processing/input/data/messages.h"
#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {

void Readings::sortTimes() {
  if (std::ranges::adjacent_find(times, std::greater_equal()) == times.end()) return;
  std::vector<double> sorted = times;
  std::ranges::sort(sorted);
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  std::vector<int> moved;
  moved.reserve(times.size());
  for (const double time : times)
    moved.push_back(static_cast<int>(std::ranges::lower_bound(sorted, time) - sorted.begin()));
  for (Record &record : records) record.time = moved[record.time];
  times = std::move(sorted);
}

bool RowStations::repeat() const {
  const auto isUsed = [](auto index) { return index >= 0; };
  return 2 * std::ranges::count_if(ofRow, isUsed) > 3 * std::ranges::count_if(firstRows, isUsed);
}

bool RowStations::vary(const Table &table, int column) const {
  std::vector<std::string_view> seen(firstRows.size());
  for (Index row = 0; row < table.rowCount(); ++row) {
    const std::string_view text = table.at(row, column);
    if (ofRow[row] < 0 || text == seen[ofRow[row]] || isGapText(text)) continue;
    if (!seen[ofRow[row]].empty()) return true;
    seen[ofRow[row]] = text;
  }
  return false;
}

ValueReader::ValueReader(const Table &table, const Columns &columns, const ReadSettings &settings,
                         Feedback &feedback)
    : ValueReader(table, table.numberFormat(columns, settings), feedback) {}

ValueReader::ValueReader(const Table &table, NumberFormat format, Feedback &feedback)
    : mTable(table), mFormat(std::move(format)), mTypedFormat(mFormat) {
  mTypedFormat.mark = DecimalMark::Point;
  for (int column = 0; column < table.columnCount(); ++column) mIsTyped.push_back(table.isTyped(column));
  if (mFormat.mark == DecimalMark::Comma) logInfo(feedback, tr("Numbers are read with a decimal comma."));
  if (!mFormat.unit.empty())
    logInfo(feedback, tr("The unit '%1' after the numbers is ignored.").arg(fromUtf8(mFormat.unit)));
}

double ValueReader::read(std::string_view text, const QString &station, int column) const {
  const std::optional<double> value = (mIsTyped[column] ? mTypedFormat : mFormat).parse(text);
  if (!value) {
    refuse(tr("Station '%1' has the text '%2' in the field '%3'. Correct it to a number, or list it in "
              "NODATA if it "
              "marks a gap.")
               .arg(station, excerpt(fromUtf8(text)), mTable.names[column]));
  }
  return *value;
}

double daysPerUnitNamed(const QString &name) {
  const std::vector<std::string> words = nameWords(name);
  if (words.empty()) return 0;
  const Role role = roleOf(QString::fromStdString(words.back()));
  if (role == Role::Hour || words.back() == "h") return 1.0 / 24;
  return role == Role::Day || role == Role::DayOfYear || isAmong(words.back(), "d days") ? 1 : 0;
}

}  // namespace curvekrige::input
