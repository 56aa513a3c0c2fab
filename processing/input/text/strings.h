// Small tools for UTF-8 text.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace curvekrige::input {

inline constexpr size_t kNowhere = std::string_view::npos;

inline bool isDigit(char c) { return c >= '0' && c <= '9'; }
inline bool isBlank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }
inline bool isAscii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && isBlank(text.front())) text.remove_prefix(1);
  while (!text.empty() && isBlank(text.back())) text.remove_suffix(1);
  return text;
}

/// Whether a line that starts so is a comment.
inline bool isCommentText(std::string_view text) { return text.starts_with('#') || text.starts_with("//"); }

/// Codes such as 007, and those too long for a double, are text.
inline bool isCodeText(std::string_view text) {
  return (text.size() > 1 && text[0] == '0' && isDigit(text[1])) ||
         (text.size() > 15 && std::ranges::all_of(text, isDigit));
}

/// Without their ends. A carriage return and a line feed leave an empty line between them.
std::vector<std::string_view> linesOf(std::string_view text);

/// Whether `word` is one of the `words`, which spaces separate.
bool isAmong(std::string_view word, std::string_view words);

/// Turns full-width characters, no-break spaces and typographic dashes into plain ones, and drops accents.
std::string plainText(std::string_view text);

/// plainText() in lower case.
std::string foldedText(std::string_view text);

/// The shortest text that reads back as the same number.
std::string numberText(double number);

}  // namespace curvekrige::input
