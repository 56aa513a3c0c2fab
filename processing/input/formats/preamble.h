// What the lines above a header say about the rows below it.
#pragma once

#include "processing/input/formats/part.h"

namespace curvekrige::input {

/// Gives the part the id, place, variable and unit that lines such as "Latitude: 52.1" tell, where its table
/// has no such column. A list of stations among the lines is joined to the rows by their ids. A legend may
/// name the number for a trace. Tabs separate a line's cells.
void applyPreamble(Part &part, const QStringList &lines, const ReadSettings &settings, Feedback &feedback);

}  // namespace curvekrige::input
