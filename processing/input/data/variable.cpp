#include "processing/input/data/variable.h"

#include <QMap>
#include <QRegularExpression>
#include <QStringList>

namespace curvekrige {
namespace {

struct Spellings {
  const char *readable, *cf, *others;
};

constexpr Spellings kUnits[] = {
    {"°C", "degC", "°c oc degc degreec degreesc degreecelsius degreescelsius celsius"},
    {"°F", "degF", "°f degf degreef degreesf degreefahrenheit degreesfahrenheit fahrenheit"},
    {"°", "degree", "° deg degree degrees"},
    {"K", "K", "kelvin degk"},
    {"m", "m", "meter meters metre metres"},
    {"cm", "cm", "centimeter centimeters centimetre centimetres"},
    {"mm", "mm", "millimeter millimeters millimetre millimetres"},
    {"ft", "ft", "foot feet"},
    {"in", "in", "inch inches"},
    {"dbar", "dbar", "decibar decibars"},
    {"µg/m³", "ug m-3", "ug/m3 ugm-3"},
};

QString plainUnit(const QString &unit) {
  static const QRegularExpression spacing(R"([\s_.^*])");
  return unit.normalized(QString::NormalizationForm_KC).toLower().replace(QChar(0x3BC), 'u').remove(spacing);
}

const Spellings *spellingsOf(const QString &unit) {
  const QString plain = plainUnit(unit);
  for (const Spellings &known : kUnits)
    if (QString(known.others).split(' ').contains(plain)) return &known;
  return nullptr;
}

/// A unit as a multiple of a base: mg/l as N is 0.001 of "g/lasn".
std::pair<double, QString> inBaseUnit(const QString &unit) {
  static const QMap<QString, std::pair<double, QString>> named{
      {"mm", {1e-3, "m"}},   {"cm", {1e-2, "m"}},   {"m", {1, "m"}},      {"ft", {0.3048, "m"}},
      {"in", {0.0254, "m"}}, {"ppm", {1e-6, "pp"}}, {"ppb", {1e-9, "pp"}}};
  static const QMap<QString, double> prefixes{{"", 1},     {"k", 1e3},  {"d", 0.1},  {"m", 1e-3},
                                              {"u", 1e-6}, {"n", 1e-9}, {"p", 1e-12}};
  static const QRegularExpression ratio(
      R"(^([kmunp]?)(g|mol|eq|bq|s)(?|/([kdm]?)(l|g|m3|cm)|([kdm]?)(l|g|cm)-1|()(m)-3)((?:as|@|[cnps]).*)?$)");
  const QString plain = plainUnit(readableUnit(unit));
  const QRegularExpressionMatch match = ratio.match(plain);
  if (!match.hasMatch()) return named.value(plain, {1, plain});
  const bool isCubic = match.captured(4).startsWith('m');
  const double per = prefixes[match.captured(3)];
  return {prefixes[match.captured(1)] / (isCubic ? 1000 * per * per * per : per),
          match.captured(2) + '/' + (isCubic ? "l" : match.captured(4)) + match.captured(5)};
}

}  // namespace

Variable Variable::fromHeading(const QString &heading) {
  static const QRegularExpression bracketed(R"(^(.*\S)\s*[(\[]([^()\[\]]+)[)\]]$)");
  const QRegularExpressionMatch match = bracketed.match(heading);
  if (!match.hasMatch() || !looksLikeUnit(match.captured(2))) return {heading, {}};
  return {match.captured(1), readableUnit(match.captured(2))};
}

QString Variable::label(const QString &unnamed) const {
  const QString shown = name.isEmpty() ? unnamed : name;
  return unit.isEmpty() ? shown : (shown + " (" + unit + ')').trimmed();
}

QString readableUnit(const QString &unit) {
  const Spellings *known = spellingsOf(unit);
  return known ? known->readable : unit.trimmed();
}

QString cfUnit(const QString &unit) {
  const Spellings *known = spellingsOf(unit);
  if (known) return known->cf;
  // Those of indices. A bare "days" would make xarray read a count as a duration.
  for (const auto &[word, symbol] :
       {std::pair("per year", "year-1"), {"days", "d"}, {"hours", "h"}, {"slices", ""}})
    if (unit == word || unit.endsWith(QString(' ') + word))
      return (cfUnit(unit.chopped(static_cast<int>(qstrlen(word))).trimmed()) + ' ' + symbol).trimmed();
  return unit.normalized(QString::NormalizationForm_KC).replace(QChar(0x3BC), 'u');
}

bool looksLikeUnit(const QString &text) {
  static const QRegularExpression form(
      R"([/°%‰]|^(?:[a-z]+\d?-[123]|[kcdmun]?[mgl][23]?|ft|in|pp[mbt]v?|[hk]?pa|[md]?bar|mb|psu|ntu|cfs|mph|knots?|kts?|[cfk])$)");
  return spellingsOf(text) != nullptr || form.match(plainUnit(text)).hasMatch();
}

std::optional<double> conversionFactor(const QString &from, const QString &to) {
  const auto [one, base] = inBaseUnit(from);
  const auto [other, otherBase] = inBaseUnit(to);
  return base == otherBase ? std::optional(one / other) : std::nullopt;
}

bool isSameUnit(const QString &one, const QString &other) {
  return plainUnit(readableUnit(one)) == plainUnit(readableUnit(other));
}

}  // namespace curvekrige
