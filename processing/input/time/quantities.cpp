#include "processing/input/time/quantities.h"

#include <map>

#include "processing/input/text/numbers.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

/// In nanometres, where the factors are whole.
double unitLength(const QString &unit) {
  static const std::map<QString, double> lengths{{"nm", 1},  {"µm", 1e3},  {"mm", 1e6},    {"cm", 1e7},
                                                 {"m", 1e9}, {"km", 1e12}, {"in", 2.54e7}, {"ft", 3.048e8}};
  const auto found = lengths.find(unit);
  return found == lengths.end() ? 0 : found->second;
}

/// R turns 0-5, 5-15 into 0.5, 5.15. They are intervals if each begins where the last one ends.
void restoreIntervals(const std::vector<std::string> &texts, std::vector<Quantity> &quantities) {
  if (texts.size() < 3) return;
  std::vector<Quantity> intervals;
  for (std::string text : texts) {
    std::ranges::replace(text, '.', '-');
    const std::optional<Quantity> interval = parseQuantity(text);
    if (!interval || interval->low == interval->high) return;
    intervals.push_back(*interval);
  }
  std::vector<Quantity> sorted = intervals;
  std::ranges::sort(sorted, {}, &Quantity::low);
  const auto parts = [](const Quantity &a, const Quantity &b) { return a.high != b.low; };
  if (std::ranges::adjacent_find(sorted, parts) == sorted.end()) quantities = intervals;
}

}  // namespace

QString unitNamed(std::string_view word) {
  if (isAmong(word, "nm mm cm m km in ft dbar mbar s ms min h"))
    return QString::fromStdString(std::string(word));
  if (isAmong(word, "um μm")) return "µm";
  return word == "hpa" ? "hPa" : word == "hz" ? "Hz" : "";
}

bool isDepthUnit(const QString &unit) { return isAmong(unit.toStdString(), "mm cm m in ft dbar"); }

std::optional<double> unitFactor(const QString &from, const QString &to) {
  if (from == to || from.isEmpty()) return 1;
  if (unitLength(from) == 0 || unitLength(to) == 0) return std::nullopt;
  return unitLength(from) / unitLength(to);
}

std::optional<Quantity> parseQuantity(std::string_view text) {
  const size_t last = text.find_last_of("0123456789");
  if (last == std::string_view::npos || text.size() > 64) return std::nullopt;
  const std::string_view tail = text.substr(last + 1);
  const std::string_view word = tail.substr(std::min(tail.find_first_not_of(" _."), tail.size()));
  const QString unit = unitNamed(word);
  if (unit.isEmpty() && !word.empty()) return std::nullopt;
  text = text.substr(0, last + 1);
  const auto number = [](std::string_view part) {
    return parseNumber(trimmed(part),
                       part.find('.') == std::string_view::npos ? DecimalMark::Comma : DecimalMark::Point);
  };
  if (const auto single = number(text)) return Quantity{*single, *single, unit};
  for (const std::string_view mark : {"-", "_", "to"}) {
    const size_t at = text.find(mark, 1);
    if (at == std::string_view::npos) continue;
    const auto low = number(text.substr(0, at)), high = number(text.substr(at + mark.size()));
    if (low && high && *low < *high) return Quantity{*low, *high, unit};
  }
  return std::nullopt;
}

std::optional<Slices> parseQuantities(const std::vector<std::string> &texts) {
  std::vector<Quantity> quantities;
  Slices slices{{}, Vector(texts.size())};
  QString &unit = slices.axis.unit;
  for (const std::string &text : texts) {
    const std::optional<Quantity> quantity = parseQuantity(text);
    if (!quantity) return std::nullopt;
    if (unit.isEmpty() || unitFactor(quantity->unit, unit).value_or(1) < 1) unit = quantity->unit;
    quantities.push_back(*quantity);
  }
  restoreIntervals(texts, quantities);
  if ((unit.isEmpty() || isDepthUnit(unit)) &&
      std::ranges::all_of(quantities, [](const Quantity &one) { return one.low < one.high; }))
    slices.ends.resize(slices.times.size());
  for (Index i = 0; i < slices.times.size(); ++i) {
    const std::optional<double> factor = unitFactor(quantities[i].unit, unit);
    if (!factor) return std::nullopt;
    slices.times[i] = *factor * (quantities[i].low / 2 + quantities[i].high / 2);
    if (slices.ends.size() > 0) slices.ends[i] = *factor * quantities[i].high;
  }
  return slices.times.allFinite() ? std::optional(slices) : std::nullopt;
}

}  // namespace curvekrige::input
