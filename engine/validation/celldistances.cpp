#include "curvekrige/validation/celldistances.h"

#include <numbers>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kernels/product.h"
#include "curvekrige/space/neighbours.h"

namespace curvekrige {
namespace {

// Round choices, which give the distances' quantiles to a few per cent.
constexpr Index kHullSides = 32, kHullStations = 5000, kPlacesAQuadrant = 500, kStationsAnOutlier = 50;

// Seen from above, about their centre, and along their principal axes, so that a transect has a thin box.
Points onPrincipalAxes(const Points &stations) {
  const Matrix flat = centred(stations.leftCols(2));
  const double angle =
      std::atan2(2 * flat.col(0).dot(flat.col(1)), flat.col(0).squaredNorm() - flat.col(1).squaredNorm()) / 2;
  Points turned = Points::Zero(stations.rows(), 3);
  turned.col(0) = std::cos(angle) * flat.col(0) + std::sin(angle) * flat.col(1);
  turned.col(1) = std::cos(angle) * flat.col(1) - std::sin(angle) * flat.col(0);
  return turned;
}

// A place is inside if, in each direction, it goes no further than the stations do.
struct Hull {
  explicit Hull(const Matrix &xy) : directions(2, kHullSides), reaches(kHullSides) {
    const Eigen::RowVector2d size = xy.cwiseAbs().colwise().maxCoeff();
    const Index outliers = (xy.rows() + kStationsAnOutlier / 2) / kStationsAnOutlier;
    for (Index k = 0; k < kHullSides; ++k) {
      const double angle = 2 * std::numbers::pi * static_cast<double>(k) / kHullSides;
      directions.col(k) << std::cos(angle) / (size[0] + 1e-300), std::sin(angle) / (size[1] + 1e-9 * size[0]);
      Vector along = product(xy, directions.col(k));
      std::nth_element(along.begin(), along.begin() + outliers, along.end(), std::greater());
      reaches[k] = along[outliers] + 1e-6;
    }
    const auto reachOf = [&](Index quarter, Index axis) {
      return reaches[quarter * kHullSides / 4] / directions(axis, quarter * kHullSides / 4);
    };
    centre << (reachOf(0, 0) + reachOf(2, 0)) / 2, (reachOf(1, 1) + reachOf(3, 1)) / 2;
    halfBox << reachOf(0, 0) - centre[0], reachOf(1, 1) - centre[1];
  }

  bool holds(const Eigen::RowVector2d &place) const {
    return (place.lazyProduct(directions).array() <= reaches.array()).all();
  }

  Matrix directions;
  Eigen::RowVectorXd reaches;
  Eigen::RowVector2d centre, halfBox;
};

}  // namespace

std::vector<double> cellDistances(const Points &stations) {
  const Points flat = onPrincipalAxes(stations);
  const Hull hull(selectRows(flat.leftCols(2), sampleIndices(flat.rows(), kHullStations)));
  const NeighbourIndex index(flat);
  std::vector<Neighbour> found;
  std::vector<double> distances;
  // A golden-ratio lattice, mirrored in both axes so that their signs do not matter.
  for (Index k = 0; k < 4 * kPlacesAQuadrant; ++k) {
    const Index number = k / 4;
    const double step = static_cast<double>(number) + 0.5;
    const Eigen::RowVector2d unit((k % 2 == 0 ? 1 : -1) * step / kPlacesAQuadrant,
                                  (k % 4 < 2 ? 1 : -1) * std::fmod(step * std::numbers::phi, 1));
    const Eigen::RowVector2d place = hull.centre + unit.cwiseProduct(hull.halfBox);
    if (!hull.holds(place)) continue;
    index.find({place[0], place[1], 0}, {.count = 1}, found);
    if (!found.empty()) distances.push_back(std::sqrt(found[0].squaredDistance));
  }
  std::ranges::sort(distances);
  return distances;
}

}  // namespace curvekrige
