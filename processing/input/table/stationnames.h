// What people call the stations, where a field says so beside their ids.
#pragma once

#include "processing/input/data/sites.h"

namespace curvekrige::input {

/// By id. A station whose name is empty or its id has no entry.
QHash<QString, QString> stationNames(const Sites &sites);

}  // namespace curvekrige::input
