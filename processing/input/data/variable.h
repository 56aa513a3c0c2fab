// What the values of a curve measure.
#pragma once

#include <QString>
#include <optional>

namespace curvekrige {

/// Either part is empty where the source does not tell it.
struct Variable {
  QString name, unit;
  /// By VARIABLE, or by a source that says so in so many words. Only such a name replaces `value` in NetCDF,
  /// on which scripts rely.
  bool isDeclared = false;
  /// How a period's value comes of its slices, as CF's cell methods say it: "sum". Empty for plain slices.
  QString method;

  /// Parts a heading such as "Temperature [degC]".
  static Variable fromHeading(const QString &heading);
  /// For values in another unit, such as probabilities.
  Variable withoutUnit() const { return {name, {}, isDeclared, method}; }
  /// "TMAX (°C)", with `unnamed` in place of a missing name.
  QString label(const QString &unnamed = {}) const;
};

/// The spelling for people: °C for degC and degree_Celsius. A unit that is not listed stays as it is.
QString readableUnit(const QString &unit);
/// The spelling of UDUNITS, for NetCDF.
QString cfUnit(const QString &unit);
/// Whether the text reads as a unit of measure, and not as the name of a plot or a stratum.
bool looksLikeUnit(const QString &text);
/// Whether two spellings mean one unit, as µg/m³ and ug/m3 do.
bool isSameUnit(const QString &one, const QString &other);
/// What turns a number in one unit into one in the other, as 0.001 does from µg/l to mg/l. Nothing unless
/// both are lengths, or concentrations that are alike but for their prefixes.
std::optional<double> conversionFactor(const QString &from, const QString &to);

}  // namespace curvekrige
