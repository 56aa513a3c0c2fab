// Distances that stay in the water, or go round barriers.
//
// The length of the shortest path is no valid distance for a covariance: kriging with it can give negative
// variances. So the water is unfolded into three dimensions, where straight lines are about as long as those
// paths (unfolding.h), and where every variogram is valid. A place's image is bilinear in its piece of the
// mesh (watermesh.h), so it is continuous in the water, and jumps across land.
//
// "Water" is whatever the paths may cross, be it an estuary or an aquifer between faults.
#pragma once

#include <optional>

#include "curvekrige/space/space.h"
#include "curvekrige/space/watermesh.h"

namespace curvekrige {

/// Immutable and thread-safe.
class Waters {
public:
  /// What a saved model stores. Lengths are on the ground.
  struct Parts {
    WaterMesh mesh;
    Points nodes;  ///< Their images; kNoData in a body of water that is not mapped
    Points cells;  ///< Images of places spread over the water among the stations, for cross-validation
    Eigen::Array2d unit{1, 1};  ///< The length of a unit of each map coordinate
    double turn = 0;            ///< After which x repeats: 360 for degrees, and 0 on a plane
    double tolerance = 0;       ///< A place this near to the water counts as in it
    double reach = 0;           ///< A point this near to the water may be moved into it
  };

  struct Landing {
    Eigen::RowVector2d xy;
    double distance = 0;  ///< 0 for a place in the water
  };

  /// Throws InputError unless the parts fit together.
  explicit Waters(Parts parts);

  const Parts &parts() const { return mParts; }
  /// The body of connected water that a piece is part of, from 0.
  Index bodyOf(Index piece) const { return mBodies[piece]; }
  /// By body, on the ground.
  const Vector &areas() const { return mAreas; }
  /// kNoData for a place on land, or in water that is not mapped.
  Points embed(const ConstMatrixRef &xy) const;
  /// The piece of the mesh that a place lies in; -1 on land.
  Index pieceAt(const Eigen::RowVector2d &xy) const;
  /// The nearest place in the water, if it is within `reach`. Different places land at different ones.
  /// A puddle is passed over if the place is further from it than the side of a square of its area.
  std::optional<Landing> nearest(const Eigen::RowVector2d &xy, double reach) const;

private:
  Eigen::Array2d unwrapped(const Eigen::RowVector2d &xy) const;
  Index pieceWithin(const Eigen::Array2d &place, double tolerance) const;

  Parts mParts;
  std::vector<int> mFirstPieces, mFirstVertices;  // by cell, and one past the last
  Indices mBodies;                                // by piece
  Vector mAreas;
};

}  // namespace curvekrige
