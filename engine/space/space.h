// From map coordinates to the Euclidean space where distances are measured.
//
// On an ellipsoid of semi-major axis a and flattening f, with e² = f (2 - f), a place lies at
//
//   N (cos lat cos lon, cos lat sin lon, (1 - e²) sin lat),   N = a / sqrt(1 - e² sin² lat),
//
// and is then shifted and turned to the origin's east, north and up (IOGP Guidance Note 7-2, geocentric and
// topocentric conversions). The default ellipsoid is WGS 84. With chords, every variogram that is valid in
// three dimensions is valid on the Earth. A chord is 0.1% shorter than an arc of 1,000 km.
//
// With barriers, places are embedded so that distances go round those: see docs/barriers.md.
//
// Supported: part of curvekrige.h.
#pragma once

#include <memory>

#include "curvekrige/core/types.h"

namespace curvekrige {

class Waters;

/// A plane, or an ellipsoid on which distances are chords. Either way the embedded axes are east, north and
/// up at the origin, so directions and trends mean the same in both.
struct Space {
  double originX = 0, originY = 0;  ///< Degrees on an ellipsoid
  double semiMajor = 0;             ///< Metres; 0 for a plane
  double flattening = 0;
  double degreesPerUnit = 1;  ///< Of geographic coordinates
  /// Where it is set, distances run through this water, and the axes are only roughly east, north and up.
  std::shared_ptr<const Waters> waters;

  /// A plane with its origin amid the coordinates (a row each).
  static Space planar(const ConstMatrixRef &xy);
  /// An ellipsoid with its origin amid the longitudes and latitudes, also across the date line.
  static Space geographic(const ConstMatrixRef &lonLat, double semiMajor = 6378137,
                          double flattening = 1 / 298.257223563, double degreesPerUnit = 1);

  bool isGeographic() const { return semiMajor > 0; }
  /// The same without its waters, for lengths on the map.
  Space straight() const { return {originX, originY, semiMajor, flattening, degreesPerUnit}; }
  /// `xy` has a row per place: x and y, or longitude and latitude. A place off the globe, or out of the
  /// water, gives kNoData.
  Points embed(const ConstMatrixRef &xy) const;
};

/// The diagonal of the bounding box.
double diameter(const Points &points);

/// Points no further apart than this are at one place, where the nugget is shared. The factor is a round
/// choice, well above rounding error.
inline double samePlaceDistance(const Points &stations) { return 1e-10 * diameter(stations); }

/// Splits the points into `parts` compact groups of nearly equal size, by cuts across the longest side.
std::vector<Indices> partition(const Points &points, Index parts);

}  // namespace curvekrige
