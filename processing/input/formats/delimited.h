// Text files of any kind that the plugin reads itself.
#pragma once

#include <QSet>

#include "processing/input/formats/part.h"

namespace curvekrige::input {

/// A part for each header in the file. `records` picks rows by OGR's feature ids.
std::vector<Part> readText(std::string bytes, const ReadSettings &settings,
                           const std::optional<QSet<qint64>> &records, Feedback &feedback);

}  // namespace curvekrige::input
