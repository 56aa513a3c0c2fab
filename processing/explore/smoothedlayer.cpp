#include "processing/explore/smoothedlayer.h"

#include "curvekrige/curves/gaps.h"
#include "processing/parameters/smoothing.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/text.h"

namespace curvekrige {

SmoothedLayer smoothLayer(Run &run, const CurveLayer &layer, Feedback &progress) {
  Phase filling(progress, 0, 0.4), choosing(progress, 0.4, 1);
  const Sites &sites = layer.sites;
  const Vector &times = layer.slices.times;
  const Matrix filled =
      fillGaps(readSpace(run, sites.xy, sites.crs).embed(sites.xy), times, layer.values, filling);
  const Smoother smoother = chooseSmoother(times, layer.values, filled, readSmoothing(run), choosing);
  run.info(tr("Curves: %1.").arg(QString::fromStdString(smoother.describe())));
  return {smoother, smoother.apply(filled)};
}

}  // namespace curvekrige
