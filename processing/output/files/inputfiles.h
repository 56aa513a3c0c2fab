// The files that a source reads, so that no output replaces one.
#pragma once

#include <optional>

#include "processing/output/files/location.h"

namespace curvekrige {

/// What a source of QGIS or GDAL names on disk: a file, a layer of one, an archive that holds it, or a folder
/// or pattern. Nothing for a source elsewhere. `owner` names it in messages.
std::optional<Location> locateSource(const QString &owner, QString source);

/// The files that are read with it: sidecars, a virtual file's sources, and the members of a folder or
/// pattern, with theirs in turn. This opens files, so ask only when something is at stake.
std::vector<Location> filesReadWith(const Location &input);

}  // namespace curvekrige
