// Splits a time's text into numbers and words.
#pragma once

#include <string_view>
#include <vector>

namespace curvekrige::input {

struct Token {
  std::string_view text;    ///< Digits, or letters
  std::string_view before;  ///< The punctuation and spaces since the last token
  bool isNumber = false;

  /// The digits' value, from `first` on; at most nine are read.
  int value(size_t first = 0, size_t count = 9) const;
  bool hasDigits(size_t fewest, size_t most) const {
    return isNumber && text.size() >= fewest && text.size() <= most;
  }
};

/// Characters beyond ASCII count as letters.
std::vector<Token> tokenize(std::string_view text);

/// 1 to 12 for a month's folded name or abbreviation in a common language, else 0.
int monthNumber(std::string_view word);

}  // namespace curvekrige::input
