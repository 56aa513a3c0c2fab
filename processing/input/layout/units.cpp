#include "processing/input/layout/units.h"

#include <cmath>

#include "processing/input/data/messages.h"
#include "processing/input/data/variable.h"
#include "processing/input/text/textindex.h"

namespace curvekrige::input {

int unitColumn(const Table &table, const Roles &roles, const Columns &values) {
  for (const char *ending : {"_unit", "_units", " unit", " units"})
    if (const int own = values.size() == 1 ? table.find(table.names[values[0]] + ending) : kNoColumn;
        own != kNoColumn)
      return own;
  const int plain = table.find("unit");  // a curve layer's own
  return plain == kNoColumn ? roles.first(Role::Unit) : plain;
}

bool convertsToUnit(const QStringList &units, const ReadSettings &settings) {
  return !settings.unit.isEmpty() && settings.scale == 1 && settings.offset == 0 &&
         std::ranges::all_of(
             units, [&](const QString &unit) { return conversionFactor(unit, settings.unit).has_value(); });
}

UnitConverter::UnitConverter(const Table &table, const Roles &roles, const Columns &values,
                             const ReadSettings &settings)
    : mTable(table),
      mSettings(settings),
      mUnit(unitColumn(table, roles, values)),
      mLimitUnit(roles.first(Role::LimitUnit)) {
  if (mUnit == kNoColumn || !convertsToUnit({}, settings)) return;
  TextIndex texts;
  for (Index row = 0; row < table.rowCount(); ++row) {
    texts.add(table.at(row, mUnit));
    if (mLimitUnit != kNoColumn) texts.add(table.at(row, mLimitUnit));
  }
  QString first;
  for (const std::string &text : texts.texts()) {
    if (!conversionFactor(fromUtf8(text), settings.unit)) continue;
    if (first.isEmpty()) first = fromUtf8(text);
    mConverts = mConverts || !isSameUnit(first, fromUtf8(text));
  }
}

std::string_view UnitConverter::unitAt(Index row) const {
  const std::string_view own = mTable.at(row, mUnit);
  return isGapText(own) && mLimitUnit != kNoColumn ? mTable.at(row, mLimitUnit) : own;
}

double UnitConverter::factorOf(std::string_view unit) {
  if (const auto known = mFactors.find(unit); known != mFactors.end()) return known->second;
  const std::optional<double> factor = conversionFactor(fromUtf8(unit), mSettings.unit);
  if (!factor) {
    refuse(tr("The rows of '%1' are in several units, and one with '%2' cannot be turned into %3. Correct "
              "it, or "
              "leave it out with FILTER.")
               .arg(mTable.names[mUnit], excerpt(fromUtf8(unit)), mSettings.unit));
  }
  return mFactors[std::string(unit)] = *factor;
}

double UnitConverter::convert(double value, Index row) {
  if (!mConverts || std::isnan(value) || factorAt(row) == 1) return value;
  // Converted, a mark for a gap would pass for a value.
  const bool isMark = isCustomaryMark(value) && (value < 0 || value >= 9999);
  ++(isMark ? mMarks : mConverted);
  return isMark ? kNoData : value * factorAt(row);
}

double UnitConverter::inRowUnit(double limit, Index row) {
  if (mUnit == kNoColumn || mLimitUnit == kNoColumn || isGapText(mTable.at(row, mLimitUnit))) return limit;
  if (mConverts) return limit * factorOf(mTable.at(row, mLimitUnit)) / factorAt(row);
  const QString own = mTable.text(row, mLimitUnit),
                usual = fromUtf8(isGapText(mTable.at(row, mUnit)) ? mTable.example(mUnit)
                                                                  : mTable.at(row, mUnit));
  if (!usual.isEmpty() && !isSameUnit(own, usual) && mSettings.nonDetects <= NonDetects::Limit) {
    refuse((conversionFactor(own, usual)
                ? tr("A detection limit is in %1, and the values are in %2. Set UNIT to %2 to convert it, or "
                     "set "
                     "NONDETECTS to zero or gap.")
                : tr("A detection limit is in %1, and the values are in %2. Convert it, or set NONDETECTS to "
                     "zero or gap."))
               .arg(own, usual));
  }
  return limit;
}

void UnitConverter::summarise(Feedback &feedback) const {
  QStringList units;
  for (const auto &[unit, factor] : mFactors)
    if (factor != 1) units << fromUtf8(unit);
  if (!units.isEmpty()) {
    logInfo(feedback, tr("%1 value(s) are converted from %2 to %3.")
                          .arg(QString::number(mConverted), firstNames(units), mSettings.unit));
  }
  if (mMarks > 0)
    logWarning(feedback, tr("%1 mark(s) such as -9999 are not converted, and are read as gaps.").arg(mMarks));
}

}  // namespace curvekrige::input
