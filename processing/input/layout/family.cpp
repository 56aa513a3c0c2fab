#include "processing/input/layout/family.h"

#include <QRegularExpression>
#include <map>

#include "processing/input/text/strings.h"
#include "processing/input/time/tokens.h"

namespace curvekrige::input {
namespace {

using Key = std::tuple<std::string, std::string, TimeSort>;

constexpr std::string_view kEnglishMonths = "jan feb mar apr may jun jul aug sep oct nov dec";

/// The name's tokens, with the month split off a word such as tmaxjan.
std::vector<Token> nameTokens(std::string_view name) {
  std::vector<Token> tokens;
  for (const Token &token : tokenize(name)) {
    const size_t stem = token.text.size() > 3 && !monthNumber(token.text) ? token.text.size() - 3 : 0;
    if (stem > 0 && isAmong(token.text.substr(stem), kEnglishMonths)) {
      tokens.insert(tokens.end(), {Token{token.text.substr(0, stem)}, Token{token.text.substr(stem)}});
    } else {
      tokens.push_back(token);
    }
  }
  return tokens;
}

/// Enters the name under every way to part it into a prefix, a time and a suffix.
void addReadings(const std::string &name, int column, std::map<Key, FieldFamily> &families) {
  constexpr size_t kLongestPrefix = 8, kLongestSuffix = 5;
  const std::vector<Token> tokens = nameTokens(name);
  for (size_t first = 0; first < std::min(tokens.size(), kLongestPrefix); ++first) {
    if (!tokens[first].isNumber && !monthNumber(tokens[first].text) && tokens[first].text != "q") continue;
    const bool isNegative = (first == 0 && tokens[0].before == "-") || tokens[first].before == "_-";
    const size_t begin = tokens[first].text.data() - name.data() - isNegative;
    for (size_t last = std::max(first + kLongestSuffix, tokens.size()) - kLongestSuffix; last < tokens.size();
         ++last) {
      const size_t end = tokens[last].text.data() + tokens[last].text.size() - name.data();
      const std::string time = name.substr(begin, end - begin);
      const TimeSort sort = timeSort(time);
      if (sort == TimeSort::None) continue;
      FieldFamily &family =
          families[{name.substr(0, begin), name.substr(end) == "." ? "" : name.substr(end), sort}];
      family.columns.push_back(column);
      family.times.push_back(time);
    }
  }
}

/// Some months are everyday words too: avg is August in Slovene, and set is September in Italian. They are
/// no months beside another name for the same one, and neither is avg among English names.
void dropFalseMonths(FieldFamily &family) {
  const std::vector<std::string> all = family.times;
  const bool isEnglish = std::ranges::all_of(all, [](const std::string &time) {
    return time == "avg" || isAmong(time.substr(0, 3), kEnglishMonths);
  });
  for (Index i = family.size() - 1; i >= 0; --i) {
    if (!isAmong(all[i], "avg set out pro sub tem gen led")) continue;
    const auto isRival = [&](const std::string &time) {
      return time != all[i] && monthNumber(time) == monthNumber(all[i]);
    };
    if (!isEnglish && std::ranges::none_of(all, isRival)) continue;
    family.times.erase(family.times.begin() + i);
    family.columns.erase(family.columns.begin() + i);
  }
}

/// In pm10_2020 and no2_05, the first number belongs to the prefix.
bool splitsPrefix(const std::string &prefix, const FieldFamily &family) {
  const std::vector<Token> tokens = tokenize(family.times[0]);
  if (prefix.empty() || prefix == "x" || !tokens[0].hasDigits(1, 2) || tokens.size() < 2) return false;
  const std::string start = family.times[0].substr(0, tokens[1].text.data() - family.times[0].data());
  const auto sharesStart = [&](const std::string &time) { return time.starts_with(start); };
  const bool isFullDate = tokens.size() > 2 && timeSort(family.times[0]) == TimeSort::Date;
  const bool isDecimal = tokens[1].before == "." && tokens[1].isNumber;
  return !isFullDate && !isDecimal && family.size() > 1 && std::ranges::all_of(family.times, sharesStart);
}

}  // namespace

std::optional<Slices> FieldFamily::slices(const QString &dateFormat, Feedback &feedback) const {
  const bool isBare = (prefix.isEmpty() || prefix == "x") && suffix.isEmpty();
  return tryTimeTexts(times, {dateFormat, isBare ? SerialDates::Likely : SerialDates::Never, prefix == "x"},
                      feedback);
}

FieldFamily largestFamily(const QStringList &names, const Columns &columns) {
  std::map<Key, FieldFamily> families;
  for (const int column : columns) addReadings(foldedText(names[column].toStdString()), column, families);
  FieldFamily best;
  size_t shortest = 0;
  for (auto &[key, family] : families) {
    const auto &[prefix, suffix, sort] = key;
    if (sort == TimeSort::Month) dropFalseMonths(family);
    const size_t rest = prefix.size() + suffix.size();
    const bool isBetter = family.size() > best.size() || (family.size() == best.size() && rest < shortest);
    if (!isBetter || splitsPrefix(prefix, family)) continue;
    best = std::move(family);
    best.prefix = QString::fromStdString(prefix);
    best.suffix = QString::fromStdString(suffix);
    shortest = rest;
  }
  return best;
}

Columns truncatedFamily(const QStringList &names) {
  constexpr int kLongestName = 10, kStem = 8;
  static const QRegularExpression year(R"((19|20)\d\d)");
  for (const QString &name : names) {
    if (name.size() != kLongestName || !name.endsWith("_1")) continue;
    Columns columns;
    for (int column = 0; column < names.size(); ++column) {
      if (names[column].size() == kLongestName && names[column].startsWith(name.left(kStem - 1)))
        columns.push_back(column);
    }
    // The first of them keeps its ten letters, and the rest are numbered from 1.
    const bool followsStump = names[columns[0]] != name && names[columns[0]].startsWith(name.left(kStem));
    if (columns.size() > 1 && (followsStump || name.contains(year))) return columns;
  }
  return {};
}

}  // namespace curvekrige::input
