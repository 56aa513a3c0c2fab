// Text files in any common encoding.
#pragma once

#include <QString>
#include <string>

#include "curvekrige/core/feedback.h"

namespace curvekrige::input {

/// Returns UTF-8 without a byte-order mark. Unicode is recognised. Other bytes are read in `encoding`, or
/// else as Windows-1252 with a warning.
std::string decodeText(std::string bytes, const QString &encoding, Feedback &feedback);

}  // namespace curvekrige::input
