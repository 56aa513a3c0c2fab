#include "processing/parameters/distances.h"

#include "processing/parameters/grid.h"

namespace curvekrige {

void declareDistances(Declaration &declaration) {
  declaration.add(kDistance);
  declaration.add(kBarriers);
}

DistanceOptions readDistances(const Arguments &arguments) {
  if (arguments.declares(kStraightDistance)) return {arguments[kStraightDistance]};
  DistanceOptions options{arguments[kDistance]};
  if (options.kind == Distance::Within) options.within = openMask(arguments);
  if (std::optional<input::FeatureSnapshot> barriers = arguments[kBarriers])
    options.barriers = {std::move(*barriers), arguments.context().transformContext()};
  if (options.kind == Distance::Within && !options.hasWaters())
    refuse(
        tr("DISTANCE=within needs the polygons that paths must stay inside. Give the water in MASK, or the "
           "land in BARRIERS."));
  return options;
}

}  // namespace curvekrige
