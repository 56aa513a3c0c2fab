#include "processing/input/text/strings.h"

#include <array>
#include <charconv>
#include <cmath>

#include "processing/input/data/messages.h"

namespace curvekrige::input {

std::vector<std::string_view> linesOf(std::string_view text) {
  std::vector<std::string_view> lines;
  for (size_t first = 0, end = 0; first < text.size(); first = end + 1) {
    for (end = first; end < text.size() && text[end] != '\n' && text[end] != '\r';) ++end;
    lines.push_back(text.substr(first, end - first));
  }
  return lines;
}

bool isAmong(std::string_view word, std::string_view words) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (size_t at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
    const size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) return true;
  }
  return false;
}

std::string plainText(std::string_view text) {
  if (isAscii(text)) return std::string(text);
  QString plain;
  for (const QChar c : fromUtf8(text).normalized(QString::NormalizationForm_KD)) {
    if (c.category() == QChar::Mark_NonSpacing || c.category() == QChar::Other_Format) continue;
    const bool isDash = c.unicode() == 0x2212 || c.category() == QChar::Punctuation_Dash;
    plain += isDash ? QChar('-') : c;
  }
  return plain.normalized(QString::NormalizationForm_C).toStdString();
}

std::string foldedText(std::string_view text) {
  if (!isAscii(text)) return QString::fromStdString(plainText(text)).toLower().toStdString();
  std::string folded(text);
  for (char &c : folded) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return folded;
}

std::string numberText(double number) {
  std::array<char, 32> buffer{};
  char *const first = buffer.data(), *const last = first + buffer.size();
  // Whole numbers may be ids or dates, so 100000 must not become 1e+05.
  const bool isWhole = std::abs(number) < 1e15 && number == std::floor(number);
  return {first, isWhole ? std::to_chars(first, last, static_cast<long long>(number)).ptr
                         : std::to_chars(first, last, number).ptr};
}

}  // namespace curvekrige::input
