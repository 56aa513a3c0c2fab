// The time of day that follows a date.
#pragma once

#include <optional>
#include <span>

#include "processing/input/time/tokens.h"

namespace curvekrige::input {

/// The seconds from midnight UTC for T06:30:15.5+01:00, 0630Z, 6h30, 6:30 pm or 24:00; 0 for no tokens.
std::optional<double> clockSeconds(std::span<const Token> tokens);

/// "-05:00" for EST and other abbreviations that agencies write beside a time; empty for another text. CST
/// is North America's.
std::string_view zoneOffset(std::string_view name);

}  // namespace curvekrige::input
