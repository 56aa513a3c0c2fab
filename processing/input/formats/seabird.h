// Sea-Bird's .cnv files of casts, which name their columns in comments.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace curvekrige::input {

/// The same cast as delimited text, with its place above the header. Nothing for another kind of file.
std::optional<std::string> seaBirdToTabs(std::string_view text);

}  // namespace curvekrige::input
