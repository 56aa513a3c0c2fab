#include "processing/explore/buildcurves.h"

#include "processing/output/tables/curvetable.h"

namespace curvekrige {

CurveCounts buildCurves(const input::CurveRequest &request, const Destination &output, Feedback &feedback) {
  Phase reading(feedback, 0, 0.7), writing(feedback, 0.7, 1);
  const CurveLayer layer = loadCurves(request, reading);

  CurveTableWriter writer(output, layer.sites, {.slices = layer.slices, .layout = CurveLayout::Array},
                          feedback);
  writer.addAll(writing,
                [&](Index first, Index count) -> Matrix { return layer.values.middleRows(first, count); });
  return {layer.sites.size(), layer.values.cols()};
}

}  // namespace curvekrige
