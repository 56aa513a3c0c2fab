#include "processing/input/time/clock.h"

#include <array>
#include <cmath>

#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

using Tokens = std::span<const Token>;

bool skipWord(Tokens &tokens, std::string_view words) {
  if (tokens.empty() || tokens[0].isNumber || !isAmong(tokens[0].text, words)) return false;
  tokens = tokens.subspan(1);
  return true;
}

bool isSigned(const Token &token) { return token.before.ends_with('+') || token.before.ends_with('-'); }

/// The seconds that a zone lies east of Greenwich. It must use up the tokens.
std::optional<int> zoneSeconds(Tokens tokens) {
  skipWord(tokens, "z utc gmt");
  if (tokens.empty()) return 0;
  const Token &first = tokens[0];
  if (!isSigned(first) || !(first.hasDigits(1, 2) || first.hasDigits(4, 4))) return std::nullopt;
  const bool hasMinutes = tokens.size() == 2 && first.hasDigits(1, 2) && tokens[1].hasDigits(2, 2);
  if (tokens.size() > 1 && !hasMinutes) return std::nullopt;
  const int hours = first.value(0, 2);
  const int minutes = hasMinutes ? tokens[1].value() : first.hasDigits(4, 4) ? first.value(2) : 0;
  if (hours > 14 || minutes > 59) return std::nullopt;
  return (first.before.ends_with('-') ? -60 : 60) * (60 * hours + minutes);
}

}  // namespace

std::optional<double> clockSeconds(Tokens tokens) {
  if (tokens.empty() || (tokens.size() == 1 && skipWord(tokens, "z utc gmt"))) return 0;
  skipWord(tokens, "t h");
  if (tokens.empty() || !tokens[0].hasDigits(1, 6) || tokens[0].before.ends_with('+')) return std::nullopt;

  std::array<int, 3> parts{};
  size_t count = 0;
  const Token &first = tokens[0];
  if (first.text.size() > 2 && first.text.size() % 2 != 0) return std::nullopt;
  for (size_t at = 0; at < first.text.size(); at += 2) parts[count++] = first.value(at, 2);
  tokens = tokens.subspan(1);
  skipWord(tokens, "h");
  // In 06-30-15 the dashes separate; in 06:30-05 the dash starts an offset.
  const bool isDashed = count == 1 && !tokens.empty() && tokens[0].before == "-" &&
                        (tokens.size() == 1 || tokens[1].before != ":");
  for (; count < 3 && !tokens.empty() && tokens[0].hasDigits(1, 2); tokens = tokens.subspan(1)) {
    if (isSigned(tokens[0]) && !(isDashed && tokens[0].before == "-")) break;
    parts[count++] = tokens[0].value();
  }
  double fraction = 0;
  if (count == 3 && !tokens.empty() && tokens[0].isNumber && isAmong(tokens[0].before, ". ,")) {
    fraction = tokens[0].value() / std::pow(10, std::min<size_t>(tokens[0].text.size(), 9));
    tokens = tokens.subspan(1);
  }

  const bool isAfternoon = skipWord(tokens, "pm p");
  if (isAfternoon || skipWord(tokens, "am a")) {
    skipWord(tokens, "m");
    if (parts[0] > 12) return std::nullopt;
    parts[0] = parts[0] % 12 + (isAfternoon ? 12 : 0);
  }
  const double seconds = 3600 * parts[0] + 60 * parts[1] + parts[2] + fraction;
  const std::optional<int> zone = zoneSeconds(tokens);
  if (!zone || parts[1] > 59 || parts[2] > 60 || seconds > 86400) return std::nullopt;
  return seconds - *zone;
}

std::string_view zoneOffset(std::string_view name) {
  constexpr std::pair<std::string_view, std::string_view> kZones[] = {
      {"+01:00", "CET MEZ"},  {"+02:00", "CEST MESZ EET"}, {"+03:00", "EEST"},    {"-03:00", "ADT"},
      {"-04:00", "AST EDT"},  {"-05:00", "EST CDT"},       {"-06:00", "CST MDT"}, {"-07:00", "MST PDT"},
      {"-08:00", "PST AKDT"}, {"-09:00", "AKST"},          {"-10:00", "HST"}};
  for (const auto &[offset, names] : kZones)
    if (isAmong(name, names)) return offset;
  return {};
}

}  // namespace curvekrige::input
