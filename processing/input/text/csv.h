// Delimited text. GDAL's reader is not used: it knows no UTF-16 or title rows, and stops at 2,000 columns.
#pragma once

#include "curvekrige/core/feedback.h"
#include "processing/input/text/cells.h"

namespace curvekrige::input {

/// Tab, semicolon, comma, bar or space: the one that a `sep=` line names, or else splits the lines most
/// evenly.
char findSeparator(std::string_view text);

/// Splits UTF-8 text into trimmed cells, reusing its memory. Empty lines make no row.
Cells splitCsv(std::string text, char separator, Feedback &feedback);

}  // namespace curvekrige::input
