#include "processing/explore/smoothedlayer.h"

#include "curvekrige/curves/gaps.h"
#include "processing/common/text.h"
#include "processing/input/data/distance.h"

namespace curvekrige {

SmoothedLayer smoothLayer(const CurveLayer &layer, const SmoothingOptions &options, Feedback &progress) {
  Phase filling(progress, 0, 0.4), choosing(progress, 0.4, 1);
  const Sites &sites = layer.sites;
  const Vector &times = layer.slices.times;
  const Matrix filled =
      fillGaps(spaceOf(sites.xy, sites.crs, Distance::Auto).embed(sites.xy), times, layer.values, filling);
  const Smoother smoother = chooseSmoother(times, layer.values, filled, options, choosing);
  logInfo(progress, tr("Curves: %1.").arg(QString::fromStdString(smoother.describe())));
  return {smoother, smoother.apply(filled)};
}

}  // namespace curvekrige
