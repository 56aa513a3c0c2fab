// Text whose columns are lined up with spaces.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace curvekrige::input {

/// The same text with tabs between its columns, which are found by the positions that are blank in every
/// line of data. Nothing if the lines are not lined up, or if splitting them at spaces does as well.
std::optional<std::string> fixedWidthToTabs(std::string_view text);

}  // namespace curvekrige::input
