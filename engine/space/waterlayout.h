// Lays a mesh over the water, and unfolds each body of it.
//
// The cells are even over the stations, and grow with the distance from them, so that the mesh covers all the
// water and does not depend on what is mapped. Bodies of water that are not connected are then lifted apart,
// until the gap between two is as wide as the larger is long among the stations. So a place is always nearer
// to the stations of its own water than to any other.
#pragma once

#include <memory>

#include "curvekrige/space/waters.h"

namespace curvekrige {

/// The box over which the cells are even, in map coordinates.
struct Focus {
  Eigen::Array2d low, high;

  /// Around the places, with a margin.
  static Focus around(const Matrix &xy);
  double diagonal() const { return (high - low).matrix().norm(); }
  /// Lines that are barriers count as strips of land of this width, in map coordinates.
  double lineWidth() const { return 1e-6 * diagonal(); }
};

struct WaterLayout {
  std::shared_ptr<const Waters> waters;
  /// By station: the body of water that it lies in or beside, from 0; -1 if it is too far from all.
  Indices bodies;
  double unsampledShare = 0;  ///< Of the water's area within the focus, in bodies that have no station
  /// Among neighbouring stations, the 5% and 95% quantiles of the unfolded distance over the path's length.
  /// kNoData without any.
  std::array<double, 2> faithfulness{kNoData, kNoData};
};

/// What becomes of a body of water in which no station lies, where others have some.
enum class Unsampled {
  Blank,  ///< It is not mapped. Nothing is known of it, and kriging would only extrapolate
  Kept,   ///< For a design, which may put a station there
};

/// `stations` may have no rows. Their longitudes, and those of the focus and the water, must lie in one turn.
/// The result does not depend on the order of the stations or on the threads.
WaterLayout layOutWaters(const Space &space, const std::vector<Polygon> &water, const Focus &focus,
                         const Matrix &stations, Unsampled unsampled, Feedback &feedback);

}  // namespace curvekrige
