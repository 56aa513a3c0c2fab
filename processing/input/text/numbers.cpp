#include "processing/input/text/numbers.h"

#include <QRegularExpression>
#include <QStringList>
#include <array>
#include <cmath>
#include "curvekrige/core/compat.h"

#include "curvekrige/core/types.h"
#include "processing/input/data/messages.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

constexpr size_t kLongestNumber = 100;

/// Such as -12.5, which most cells are. Its digits and the power of ten are both exact doubles, so their
/// quotient is rounded correctly. kNoData for any other text.
double parseShort(std::string_view text) {
  constexpr std::array kPowers{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                               1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
  if (text.empty() || text.size() > kPowers.size() || !isDigit(text.back())) return kNoData;
  const bool isNegative = text[0] == '-';
  qint64 digits = 0;
  size_t decimals = 0;
  for (size_t k = isNegative ? 1 : 0; k < text.size(); ++k) {
    if (isDigit(text[k])) {
      digits = 10 * digits + (text[k] - '0');
    } else if (text[k] == '.' && decimals == 0) {
      decimals = text.size() - 1 - k;
    } else {
      return kNoData;
    }
  }
  const double size = static_cast<double>(digits) / kPowers[decimals];
  return isNegative ? -size : size;
}

std::optional<double> parsePlain(std::string_view text) {
  double number = parseShort(text);
  if (!std::isnan(number)) return number;
  const auto [end, error] = compat::readNumber(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(number)) return std::nullopt;
  return number;
}

/// Whether the text is digits in groups of three that `mark` separates.
bool isGrouped(std::string_view text, char mark) {
  const size_t first = text.find(mark);
  if (first == 0 || first > 3 || text[0] == '0' || (text.size() - first) % 4 != 0) return false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (i >= first && (i - first) % 4 == 0 ? text[i] != mark : !isDigit(text[i])) return false;
  }
  return true;
}

std::string_view withoutSign(std::string_view text) {
  return text.starts_with('-') || text.starts_with('+') ? text.substr(1) : text;
}

std::optional<double> parseWith(std::string_view text, char decimal) {
  const std::string_view digits = withoutSign(text);
  if (digits.empty() || !(isDigit(digits[0]) || digits[0] == decimal)) return std::nullopt;
  const std::string_view whole = digits.substr(0, digits.find(decimal));
  std::string plain(digits);
  if (const size_t at = whole.find_first_of(",. '"); at != std::string_view::npos) {
    if (!isGrouped(whole, whole[at])) return std::nullopt;
    plain = whole;
    std::erase(plain, whole[at]);
    plain += digits.substr(whole.size());
  }
  std::ranges::replace(plain, decimal, '.');
  if (digits.substr(whole.size()).find(decimal == ',' ? '.' : ',') != std::string_view::npos)
    return std::nullopt;
  const std::optional<double> number = parsePlain(plain);
  return number && text[0] == '-' ? -*number : number;
}

}  // namespace

bool isGapText(std::string_view text) {
  if (text.empty()) return true;
  if (text.size() > 12 || isDigit(text.back())) return false;
  const std::string word(trimmed(foldedText(text)));
  return word.empty() || word == "no data" || (word.starts_with('#') && word.ends_with('!')) ||
         isAmong(word,
                 "na n/a n.a. <na> nan -nan null none nil nd n.d. n/d s/d nodata missing - -- --- . .. ? "
                 "\\n #n/a #nv #name?");
}

bool isNonDetectText(std::string_view text) {
  if (text.empty() || text.size() > 40 || isDigit(text.back())) return false;
  std::string word = foldedText(text);
  std::erase_if(word, [](char c) { return std::string_view(" -_*.()").find(c) != kNowhere; });
  if (word.starts_with("nd<")) word.erase(0, 2);
  return word.starts_with("below") || isAmong(word,
                                              "notdetected nondetect nondetected undetected bdl bld blq bql "
                                              "<lod <loq <dl <mdl <rl <ld <lq <bg <nwg");
}

std::string_view withoutBound(std::string_view text) {
  if (text.empty() || (isDigit(text[0]) && isDigit(text.back()))) return text;
  std::string_view rest = text;
  const auto take = [&](std::initializer_list<std::string_view> starts) {
    for (const std::string_view start : starts) {
      if (!rest.starts_with(start)) continue;
      rest = trimmed(rest.substr(start.size()));
      return true;
    }
    return false;
  };
  const auto drop = [&](std::string_view end) {
    const bool has = rest.ends_with(end);
    if (has) rest = trimmed(rest.substr(0, rest.size() - end.size()));
    return has;
  };
  const bool hasWord = take({"ND", "nd", "Nd", "N.D.", "n.d.", "BDL", "bdl"});
  const bool hasBracket = hasWord && take({"(", "["}) && (drop(")") || drop("]"));
  const bool hasSign = take({"<=", "<", "≤"}) || (!hasWord && take({">=", ">", "≥"}));
  const bool hasQualifier = drop(" U") || drop(" UJ");
  return hasSign || hasBracket || hasQualifier ? rest : text;
}

bool isTraceText(std::string_view text) {
  return !text.empty() && text.size() <= 5 && !isDigit(text.back()) &&
         isAmong(foldedText(text), "t tr trace");
}

bool isCustomaryMark(double value) {
  const double size = std::abs(value);
  if (!(size >= 99)) return false;
  if (size >= 1e20) return true;
  constexpr double kMarks[] = {99,     99.9,    99.99, 99.999,  999,    999.9,   999.99, 999.999, 9999,
                               9999.9, 9999.99, 99999, 99999.9, 999999, 9999999, 32767,  32768,   65535};
  return std::ranges::any_of(kMarks, [&](double mark) { return std::abs(size - mark) <= 1e-7 * mark; });
}

std::optional<double> parseNumber(std::string_view text, DecimalMark mark) {
  if (text.size() > kLongestNumber) return std::nullopt;
  const bool isComma = mark == DecimalMark::Comma;
  if (!isComma) {
    if (const auto number = parsePlain(text)) return number;
  }
  const std::string plain = plainText(text);
  const auto number = parseWith(trimmed(plain), isComma ? ',' : '.');
  return number ? number : parseWith(trimmed(plain), isComma ? '.' : ',');
}

std::optional<double> parseDegrees(std::string_view text) {
  static const QRegularExpression pattern(
      R"(^([NSEW+-]?)\s*(\d+(?:\.\d+)?)(?:[^\dA-Z.+-]+(\d+(?:\.\d+)?))?(?:[^\dA-Z.+-]+(\d+(?:\.\d+)?))?[^\dA-Z]*([NSEW]?)$)");
  if (text.size() > kLongestNumber) return std::nullopt;
  const QRegularExpressionMatch match =
      pattern.match(fromUtf8(text).toUpper().replace(',', '.').replace(QChar(0x2212), '-'));
  const double minutes = match.captured(3).toDouble(), seconds = match.captured(4).toDouble();
  if (!match.hasMatch() || minutes >= 60 || seconds >= 60) return std::nullopt;
  const QString sides = match.captured(1) + match.captured(5);
  const bool isNegative = sides.contains('-') || sides.contains('S') || sides.contains('W');
  return (isNegative ? -1 : 1) * (match.captured(2).toDouble() + minutes / 60 + seconds / 3600);
}

void NumberSurvey::add(std::string_view text) {
  if (text.size() > kLongestNumber || isGapText(text)) return;
  const std::string plain = plainText(withoutBound(text));
  const size_t end = std::min(plain.find_first_not_of("0123456789+-.,' "), plain.size());
  const bool hasUnit = end < plain.size() && !parseNumber(plain);
  const std::string_view number = trimmed(std::string_view(plain).substr(0, hasUnit ? end : plain.size()));
  const auto byPoint = parseWith(number, '.'), byComma = parseWith(number, ',');
  if (!byPoint && !byComma) return;
  const std::string unit = hasUnit && !isDigit(plain.back()) ? plain.substr(end) : std::string();
  if (mNumbers++ == 0) mUnit = unit;
  if (unit != mUnit) mUnit.clear();
  if (!byPoint || !byComma) {
    ++(byPoint ? mPoints : mCommas);
  } else if (*byPoint != *byComma) {
    ++(number.find(',') == std::string_view::npos ? mOpenPoints : mOpenCommas);
  } else {
    mHundreds += std::abs(*byPoint) >= 100 && std::abs(*byPoint) < 1000;
  }
}

DecimalMark NumberSurvey::mark() const {
  if (mPoints + mCommas == 0) return DecimalMark::Unknown;
  return mCommas > mPoints ? DecimalMark::Comma : DecimalMark::Point;
}

DecimalMark NumberSurvey::guess(char separator) const {
  // 987 beside 1,234 suggests thousands, and semicolons suggest a decimal comma.
  if (mOpenCommas == 0) {
    return separator == ';' && mOpenPoints > 0 && mHundreds > 0 ? DecimalMark::Unknown : DecimalMark::Point;
  }
  if (separator == ';') return DecimalMark::Comma;
  return separator == ',' && mHundreds > 0 ? DecimalMark::Point : DecimalMark::Unknown;
}

void NumberFormat::addGapMarks(const QString &marks) {
  static const QRegularExpression anySeparator("[,\\s]+");
  const bool isComma = mark == DecimalMark::Comma;
  const bool isOneNumber = isComma && parseNumber(marks.toStdString(), mark);
  const QStringList items =
      isOneNumber || marks.contains(';') ? marks.split(';') : marks.split(anySeparator) << marks;
  for (const QString &item : items) {
    const std::string text = item.trimmed().toStdString();
    gapTexts.push_back(foldedText(text));
    if (const auto number = parseNumber(text, item.contains(',') ? mark : DecimalMark::Point))
      gapNumbers.push_back(*number);
  }
}

std::optional<double> NumberFormat::parse(std::string_view text) const {
  if (text.empty()) return kNoData;
  // The marks are compared as floats, since files often store them so.
  const auto unlessMark = [&](double value) {
    const auto isMark = [&](double gap) { return std::abs(value - gap) <= 6e-8 * std::abs(gap); };
    return std::ranges::any_of(gapNumbers, isMark) ? kNoData : value;
  };
  // A point can stand for thousands only before three digits.
  if (mark == DecimalMark::Point || text.size() <= 4 || text[text.size() - 4] != '.')
    if (const double value = parseShort(text); !std::isnan(value)) return unlessMark(value);
  std::optional<double> number = parseNumber(text, mark);
  if (!number && !unit.empty()) {
    const std::string plain = plainText(text);
    if (plain.ends_with(unit)) number = parseNumber(plain.substr(0, plain.size() - unit.size()), mark);
  }
  if (!number) {
    const bool isGap = isGapText(text) || std::ranges::count(gapTexts, foldedText(text)) > 0;
    return isGap ? std::optional(kNoData) : std::nullopt;
  }
  if (mark == DecimalMark::Unknown && text.size() > 4 &&
      parseNumber(text, DecimalMark::Comma).value_or(*number) != *number) {
    refuse(tr("The mark in '%1' may stand for decimals or for thousands. Set DECIMAL_MARK.")
               .arg(fromUtf8(text)));
  }
  return unlessMark(*number);
}

}  // namespace curvekrige::input
