#include "processing/input/time/tokens.h"

#include <QLocale>
#include <map>

#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

using MonthTable = std::map<std::string, int, std::less<>>;

bool isLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c & 0x80) != 0; }

/// Where languages disagree on a word, the earlier one keeps it.
MonthTable makeMonthTable() {
  MonthTable table{{"sept", 9}, {"mrz", 3}, {"maerz", 3}, {"janner", 1}, {"setiembre", 9}, {"febr", 2}};
  for (const char *language : {"en", "es", "fr", "de", "pt", "it", "nl", "sv", "da", "nb", "pl", "cs", "sk",
                               "ro", "hu", "tr", "ru", "uk", "bg", "el", "id", "ca", "sl", "fi", "et"}) {
    const QLocale locale{QString(language)};
    for (int month = 1; month <= 12; ++month) {
      for (const auto length : {QLocale::LongFormat, QLocale::ShortFormat}) {
        for (QString name : {locale.monthName(month, length), locale.standaloneMonthName(month, length)}) {
          name.remove('.');
          if (name.size() < 3) continue;
          table.emplace(foldedText(name.toStdString()), month);
          // French has two months that begin with "jui".
          if (!name.startsWith("jui")) table.emplace(foldedText(name.left(3).toStdString()), month);
        }
      }
    }
  }
  return table;
}

}  // namespace

int Token::value(size_t first, size_t count) const {
  int number = 0;
  for (const char digit : text.substr(first, count)) number = 10 * number + (digit - '0');
  return number;
}

std::vector<Token> tokenize(std::string_view text) {
  std::vector<Token> tokens;
  tokens.reserve(10);
  size_t previous = 0;
  for (size_t at = 0; at < text.size();) {
    const size_t first = at;
    const bool isNumber = isDigit(text[at]);
    while (at < text.size() && (isNumber ? isDigit(text[at]) : isLetter(text[at]))) ++at;
    if (at == first) {
      ++at;
      continue;
    }
    tokens.push_back({text.substr(first, at - first), text.substr(previous, first - previous), isNumber});
    previous = at;
  }
  return tokens;
}

int monthNumber(std::string_view word) {
  if (word.size() < 3 || isDigit(word[0])) return 0;
  static const MonthTable table = makeMonthTable();
  const auto found = table.find(word);
  return found == table.end() ? 0 : found->second;
}

}  // namespace curvekrige::input
