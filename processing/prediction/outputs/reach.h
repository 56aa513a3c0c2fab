// Which places lie far outside a network of stations.
#pragma once

#include <optional>

#include "curvekrige/model/model.h"
#include "processing/output/rasters/rasters.h"

namespace curvekrige {

/// TRIM and TRIM_DISTANCE: cells far outside the network get no data.
struct Trimming {
  bool isOn = false;
  std::optional<double> distance;
};

/// Immutable and thread-safe.
class NetworkReach {
public:
  /// Without a `distance`, it is one at which hardly any place amid the stations is far. Faulty stations do
  /// not count.
  NetworkReach(const Model &model, std::optional<double> distance, const Feedback &feedback);

  /// In the model's units of length.
  double distance() const { return mDistance; }
  /// The rows of `xy`, in the stations' CRS, that are further than that from every station.
  Indices farOnes(const Matrix &xy) const;
  /// Takes the values from a tile's cells that are. Returns how many of those are written.
  Index trim(Tile &tile) const;
  void log(Index trimmed, Index cells, const Crs &stationCrs, Feedback &feedback) const;

private:
  Space mSpace;
  Points mStations;
  NeighbourIndex mIndex;
  double mDistance = 0;
};

}  // namespace curvekrige
