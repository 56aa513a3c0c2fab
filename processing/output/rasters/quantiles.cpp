#include "processing/output/rasters/quantiles.h"

namespace curvekrige {

QStringList quantileNames(const std::vector<double> &probabilities) {
  QStringList names;
  for (const double level : probabilities)
    names << (level < 0.1 ? "q0" : "q") + QString::number(100 * level).replace('.', '_');
  return names;
}

Bands groupedBands(const QStringList &groups, const Slices &slices) {
  if (groups.size() <= 1) return slices;
  QStringList names;
  for (const QString &group : groups)
    for (Index k = 0; k < slices.times.size(); ++k) names << group + ' ' + slices.name(k);
  return names;
}

}  // namespace curvekrige
