// Where the parameters of a run point to.
#pragma once

#include <QString>
#include <vector>

#include "processing/run.h"

namespace curvekrige {

struct Location {
  enum class Kind {
    File,
    Folder,
    Layer,     ///< A named layer of a GeoPackage or SpatiaLite file
    Provider,  ///< A memory layer, a database table, or a layer to append to
  };

  QString parameter;
  Kind kind = Kind::File;
  QString path;  ///< Absolute, with links resolved. For Kind::Provider, the text as given
  QString layer;
  QString source;  ///< What the results call it

  /// Whether writing here would harm `other`.
  bool overlaps(const Location &other) const;
};

/// Resolves a destination parameter that is set, and refuses a place that cannot be written.
Location locateOutput(const Run &run, const QString &parameter);
/// The files that the run's other parameters name.
std::vector<Location> locateInputs(const Run &run);

}  // namespace curvekrige
