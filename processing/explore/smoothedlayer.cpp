#include "processing/explore/smoothedlayer.h"

#include "processing/common/text.h"
#include "processing/input/data/distance.h"

namespace curvekrige {

SmoothedLayer smoothLayer(const CurveLayer &layer, const SmoothingOptions &options, Feedback &progress) {
  Phase filling(progress, 0, 0.4), choosing(progress, 0.4, 1);
  const Sites &sites = layer.sites;
  const Vector &times = layer.slices.times;
  const Points stations = spaceOf(sites.xy, sites.crs, Distance::Auto).embed(sites.xy);
  RecordWithIntervals record =
      fillGapsWithIntervals(stations, times, layer.values, layer.slices.labels(), filling);
  if (const Matrix errors = layer.sharedErrors(); errors.size() > 0) record.sd += errors;
  const Matrix &filled = record.values;
  const Smoother smoother = chooseSmoother(times, layer.values, filled, options, choosing);
  logInfo(progress, tr("Curves: %1.").arg(QString::fromStdString(smoother.describe())));
  Curves curves = smoother.apply(filled);
  return {smoother, std::move(curves), std::move(record)};
}

}  // namespace curvekrige
