#include "processing/input/text/arrays.h"

#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

std::optional<std::string_view> withoutBrackets(std::string_view text) {
  if (!looksLikeArray(text)) return text;
  if (text[0] == 'c') text.remove_prefix(1);
  const char opening = text[0], closing = opening == '[' ? ']' : opening == '{' ? '}' : ')';
  if (text.size() < 2 || text.back() != closing) return std::nullopt;
  text = text.substr(1, text.size() - 2);
  const size_t colon = text.find_first_not_of("0123456789");
  if (opening == '(' && colon != kNowhere && text[colon] == ':') text.remove_prefix(colon + 1);
  return trimmed(text);
}

}  // namespace

bool looksLikeArray(std::string_view text) {
  return text.starts_with('[') || text.starts_with('{') || text.starts_with('(') || text.starts_with("c(");
}

std::optional<std::vector<std::string_view>> splitArray(std::string_view text) {
  const std::optional<std::string_view> inside = withoutBrackets(trimmed(text));
  if (!inside || inside->find('[') != kNowhere) return std::nullopt;
  std::string_view rest = *inside;
  std::vector<std::string_view> items;
  if (rest.empty()) return items;
  const std::string_view separators = rest.find(';') != kNowhere   ? ";"
                                      : rest.find(',') != kNowhere ? ","
                                                                   : " \t\r\n";
  while (true) {
    rest = trimmed(rest);
    const bool isQuoted = rest.starts_with('"') || rest.starts_with('\'');
    const size_t closing = isQuoted ? rest.find(rest[0], 1) : 0;
    if (closing == kNowhere) return std::nullopt;
    const size_t end = rest.find_first_of(separators, closing);
    const std::string_view item = trimmed(rest.substr(0, end));
    if (isQuoted && item.size() != closing + 1) return std::nullopt;
    items.push_back(isQuoted ? trimmed(item.substr(1, closing - 1)) : item);
    if (end == kNowhere) return items;
    rest.remove_prefix(end + 1);
  }
}

}  // namespace curvekrige::input
