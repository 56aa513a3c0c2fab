// The water that distances run through: MASK under DISTANCE=within, less BARRIERS.
#pragma once

#include "processing/input/data/distance.h"
#include "processing/input/readers/layerinput.h"
#include "processing/output/grid/options.h"

namespace curvekrige {

struct DistanceOptions {
  Distance kind = Distance::Auto;
  std::optional<MaskSource> within;  ///< Set only under Distance::Within
  std::optional<MaskSource> barriers;

  bool keepsUnsampled = false;  ///< Whether water that is cut off from all stations still counts

  bool hasWaters() const { return within || barriers; }
};

/// If the options ask for any, gives the stations their waters and moves them in, as moveIntoWaters() does.
/// Returns the polygons of the water, or null.
Geometry findWaters(const DistanceOptions &options, CurveLayer &stations, Feedback &feedback);
/// For a job without stations. Null unless the options ask for any.
std::shared_ptr<const Waters> watersWithoutStations(const DistanceOptions &options, const Crs &crs,
                                                    Feedback &feedback);

/// Gives the sites these waters, which may be null. Those just ashore are moved into them, and those further
/// inland or in water that is not mapped are left where they are. All are named. Returns the rows of all that
/// are now in the water.
Indices moveIntoWaters(const std::shared_ptr<const Waters> &waters, Sites &sites, const QString &noun,
                       Feedback &feedback);
/// The same for stations, which are dropped if they are inland.
void moveIntoWaters(const std::shared_ptr<const Waters> &waters, CurveLayer &stations, Feedback &feedback);

/// The points in the stations' CRS, and moved into their waters. Those inland stay, and will have no data.
Sites readTargets(const LayerInput &layer, const Sites &stations, Feedback &feedback);

}  // namespace curvekrige
