// The job of cluster.
#pragma once

#include "curvekrige/cluster/cluster.h"
#include "curvekrige/curves/smoothing.h"
#include "processing/common/log.h"
#include "processing/input/readers/layerinput.h"
#include "processing/output/files/destination.h"
#include "processing/output/grid/options.h"
#include "processing/prediction/observations/waters.h"

namespace curvekrige {

struct RegionalisationOptions {
  LayerInput stations;
  std::optional<MaskSource> mask;  ///< Of the zones
  DistanceOptions distance;
  SmoothingOptions smoothing;
  ClusterOptions clustering;
  Destination members, zones, prototypes, report;
};

/// Returns the number of clusters.
int clusterStations(const RegionalisationOptions &options, Log &feedback);

}  // namespace curvekrige
