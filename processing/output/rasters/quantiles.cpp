#include "processing/output/rasters/quantiles.h"

namespace curvekrige {

QStringList quantileNames(const std::vector<double> &probabilities) {
  QStringList names;
  for (const double level : probabilities)
    names << (level < 0.1 ? "q0" : "q") + QString::number(100 * level).replace('.', '_');
  return names;
}

Bands groupedBands(const SliceGroups &groups) {
  if (groups.names.size() <= 1) return groups.slices;
  return groups;
}

}  // namespace curvekrige
