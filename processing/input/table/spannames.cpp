#include "processing/input/table/spannames.h"

#include <QRegularExpression>

#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"
#include "processing/input/time/tokens.h"

namespace curvekrige::input {
namespace {

constexpr std::string_view kStartWords =
    "start starting begin beginning from on beginn von anfang debut inicio inizio desde van";
constexpr std::string_view kEndWords = "end ending stop to until off ende bis fin fim fine hasta eind tot";

constexpr std::pair<double, std::string_view> kLengthUnits[] = {
    {1.0 / 1440, "min mins minute minutes"},
    {1.0 / 24, "h hr hrs hour hours hourly stunden heures horas ore"},
    {1, "d day days ndays daily tage jours dias giorni dagen"},
    {7, "week weeks weekly"}};

/// As nameWords(), and with DATETIMEEND and dateon parted too.
std::vector<std::string> edgeWords(const QString &name) {
  static const QRegularExpression tail("(?i)(?<=date|time)(?=(?:start|begin|from|on|end|stop|to|off)$)"),
      head("(?i)(?<=^start|^begin|^end)(?=date|datum|time)");
  return nameWords(QString(name).replace(tail, " ").replace(head, " "));
}

bool hasWord(const std::vector<std::string> &words, std::string_view list) {
  return std::ranges::any_of(words, [&](const std::string &word) { return isAmong(word, list); });
}

std::vector<std::string> withoutEdge(const QString &name) {
  std::vector<std::string> words = edgeWords(name);
  std::erase_if(
      words, [](const std::string &word) { return isAmong(word, kStartWords) || isAmong(word, kEndWords); });
  return words;
}

std::optional<double> daysOfUnit(std::string_view word) {
  for (const auto &[days, words] : kLengthUnits)
    if (isAmong(word, words)) return days;
  return std::nullopt;
}

}  // namespace

bool namesEnd(const QString &name) { return hasWord(edgeWords(name), kEndWords); }
bool namesStart(const QString &name) { return hasWord(edgeWords(name), kStartWords); }

int otherEdge(const QStringList &names, int column) {
  const bool isEnd = namesEnd(names[column]);
  const std::vector<std::string> rest = withoutEdge(names[column]);
  int bare = kNoColumn;
  for (int other = 0; other < names.size(); ++other) {
    if (other == column || !(isEnd ? namesStart(names[other]) : namesEnd(names[other]))) continue;
    const std::vector<std::string> own = withoutEdge(names[other]);
    if (own == rest) return other;
    if (own.empty()) bare = other;
  }
  return bare;
}

bool namesLength(const QString &name) {
  const std::vector<std::string> words = nameWords(name);
  const auto isPlain = [](const std::string &word) {
    return isAmong(word,
                   "n no nr num number of count total sample sampling obs observation rain precip time "
                   "period duration span interval length resolution agg type exposure collection "
                   "averaging accumulation accumulated accum covered measured in read") ||
           daysOfUnit(word);
  };
  const bool isOfTime =
      hasWord(words, "days ndays hours period duration span interval resolution averaging agg");
  const bool isTold =
      hasWord(words, "accumulation accumulated accum measured") && hasWord(words, "days ndays hours period");
  // Days of rain and hours of rain are variables.
  const bool isCounted = hasWord(words, "rain precip") && !hasWord(words, "period span interval");
  return isTold || (isOfTime && !isCounted && std::ranges::all_of(words, isPlain));
}

bool mayNameLength(const QString &name) {
  const std::vector<std::string> words = nameWords(name);
  return namesLength(name) ||
         hasWord(words, "dapr days ndays hours tage jours dias giorni dagen period periode periodo") ||
         (hasWord(words, "day hour") && hasWord(words, "count cnt n number"));
}

std::optional<double> daysOfUnitIn(const QString &name) {
  const std::vector<std::string> words = nameWords(QString(name).replace('(', ' ').replace('[', ' '));
  for (const std::string &word : words)
    if (const std::optional<double> days = daysOfUnit(word); days && word != "min") return days;
  return words.empty() ? std::nullopt : daysOfUnit(words.back());
}

std::optional<double> parseLength(std::string_view text) {
  const std::string folded = foldedText(text);
  double count = 1;
  for (const Token &token : tokenize(folded)) {
    if (token.isNumber) {
      count = token.before.ends_with('.') ? kNoData : parseNumber(token.text).value_or(kNoData);
    } else if (!isAmong(token.text, "p pt")) {
      const std::optional<double> unit =
          daysOfUnit(token.text == "m" && folded.starts_with("pt") ? "min" : token.text);
      return unit && count > 0 ? std::optional(count * *unit) : std::nullopt;
    }
  }
  return std::nullopt;
}

}  // namespace curvekrige::input
