// Zones of like cells in a stack of rasters. See docs/zones.md.
//
// 1. Each cell gets scores on a few principal components (cells.h).
// 2. A square of cells is chosen whose mean best predicts the held-out cell at its centre (squares.h).
// 3. The kmeans method of cluster.h groups those means at a sample of the cells, and chooses the number.
// 4. Each cell takes a zone (labelling.h), from the smallest square whose noise leaves few cells in doubt.
// 5. Small patches join their neighbours (patches.h).
#pragma once

#include <optional>

#include "curvekrige/zoning/labelling.h"

namespace curvekrige {

struct ZoningOptions {
  std::optional<Index> zones;  ///< Unset: chosen
  /// Of a patch, in the unit of the cells' areas. Unset: that of the square of step 4, and at least 3 × 3
  /// cells, but a smaller patch that borders on no other stays.
  std::optional<double> leastArea;
  std::uint64_t seed = 1;
};

struct Zoning {
  struct Zone {
    Index cells = 0, patches = 0;
    double area = 0;
    double firmness = 0;  ///< The mean silhouette of its cells, from 0 to 1
  };

  CellLabels labels;         ///< The zones are numbered by their mean of the first variable, from the lowest
  std::vector<Zone> zones;   ///< None is empty
  Matrix means, deviations;  ///< Zones by bands, of the cells' own values; kNoData where they have none
  Eigen::ArrayXf lowestSound, highestSound;  ///< By band: those leave out the spikes beyond these
  Vector counts, criteria;                   ///< The numbers of zones tried, and the mean silhouette of each
  Index radius = 0;                          ///< Of the square of step 4
};

/// Each zone's mean over a variable's bands, from its `means` in each. To be comparable, that is over the
/// bands that all zones have, if there are any.
Vector levelsOfZones(const Matrix &means);

/// The same source and seed give the same zones, whatever the threads and the windows. Reads the source three
/// times, and holds 25 bytes a cell.
Zoning findZones(const CellSource &source, const ZoningOptions &options, Feedback &feedback);

}  // namespace curvekrige
