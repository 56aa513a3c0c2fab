// Text files with no header, whose layout is known by its shape.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "curvekrige/core/feedback.h"

namespace curvekrige::input {

/// For GHCN's daily, monthly, yearly and station files and for ISD-Lite, the same data as delimited text
/// under a header. Refuses a line that breaks the shape of the first.
std::optional<std::string> withKnownHeader(std::string_view text, Feedback &feedback);

}  // namespace curvekrige::input
