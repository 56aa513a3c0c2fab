// Text files of any kind that the plugin reads itself.
#pragma once

#include <qgsfeatureid.h>

#include "processing/input/formats/part.h"

namespace curvekrige::input {

/// A part for each header in the file. `records` picks rows by OGR's feature ids.
std::vector<Part> readText(std::string bytes, const ReadSettings &settings,
                           const std::optional<QgsFeatureIds> &records, Feedback &feedback);

}  // namespace curvekrige::input
