// Lists held in one cell.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace curvekrige::input {

/// Whether the text opens as a list does: [1, 2], {1,2}, c(1, 2) or OGR's (2:1,2).
bool looksLikeArray(std::string_view text);

/// The items of a list, without quotes. Semicolons, else commas, else spaces separate them, and the brackets
/// are optional. Nothing if a bracket or quote is left open, or lists are nested.
std::optional<std::vector<std::string_view>> splitArray(std::string_view text);

}  // namespace curvekrige::input
