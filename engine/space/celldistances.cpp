#include "curvekrige/space/celldistances.h"

#include <numbers>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kernels/product.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/space/waters.h"

namespace curvekrige {
namespace {

// Round choices, which give the distances' quantiles to a few per cent.
constexpr Index kHullSides = 32, kHullStations = 1000, kLatticeSide = 50, kStationsAnOutlier = 50;
constexpr double kJoinedShare = 0.9;

double principalAngle(const Matrix &flat) {
  return std::atan2(2 * flat.col(0).dot(flat.col(1)), flat.col(0).squaredNorm() - flat.col(1).squaredNorm()) /
         2;
}

// About their centre, and along their principal axes, so that a transect has a thin box.
Points onPrincipalAxes(const ConstMatrixRef &xy) {
  const Matrix flat = centred(xy);
  const double angle = principalAngle(flat);
  Points turned = Points::Zero(xy.rows(), 3);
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

// By Prim's spanning tree, from the station nearest to the centre.
double longestLink(const Matrix &xy) {
  Eigen::ArrayXd squares = xy.rowwise().squaredNorm(), joined = Eigen::ArrayXd::Zero(xy.rows());
  double longest = 0;
  for (Index count = 0; static_cast<double>(count) < kJoinedShare * static_cast<double>(xy.rows()); ++count) {
    Index next = 0;
    const double link = (squares + joined).minCoeff(&next);
    joined[next] = kInfinity;
    const Eigen::ArrayXd fromNext = (xy.rowwise() - xy.row(next)).rowwise().squaredNorm();
    squares = count > 0 ? squares.min(fromNext) : fromNext;
    if (count > 0) longest = std::max(longest, link);
  }
  return std::sqrt(longest);
}

// From -1 to 1. The golden ratio keeps the places off the lines of gridded stations, and they are mirrored in
// both axes, so that the axes' signs do not matter.
double latticeCoordinate(Index along, Index across) {
  const auto fromMiddle = [](Index k) { return static_cast<double>(k) + 0.5 - kLatticeSide / 2.0; };
  const double step = std::abs(fromMiddle(along)) - 0.5,
               jitter =
                   std::fmod((step * kLatticeSide + std::abs(fromMiddle(across))) * std::numbers::phi, 1);
  return std::copysign(2 * (step + jitter) / kLatticeSide, fromMiddle(along));
}

// Sets all to infinity that is joined to the border by distances above `link`.
void floodBays(Matrix &distances, double link) {
  std::vector<std::pair<Index, Index>> shore;
  for (Index k = 0; k < kLatticeSide; ++k)
    shore.insert(shore.end(), {{k, 0}, {0, k}, {k, kLatticeSide - 1}, {kLatticeSide - 1, k}});
  Eigen::ArrayXX<bool> isOpen = distances.array() > link;
  while (!shore.empty()) {
    const auto [i, j] = shore.back();
    shore.pop_back();
    if (std::min(i, j) < 0 || std::max(i, j) >= kLatticeSide || !isOpen(i, j)) continue;
    isOpen(i, j) = false;
    distances(i, j) = kInfinity;
    shore.insert(shore.end(), {{i - 1, j}, {i + 1, j}, {i, j - 1}, {i, j + 1}});
  }
}

struct Cells {
  Matrix places;  // in the coordinates of onPrincipalAxes()
  std::vector<double> distances;
};

Cells cellsAmong(const Points &flat) {
  const Matrix some = selectRows(flat.leftCols(2), sampleIndices(flat.rows(), kHullStations));
  const Hull hull(some);
  const NeighbourIndex index(flat);
  std::vector<Neighbour> found;
  Matrix lattice = Matrix::Constant(kLatticeSide, kLatticeSide, kInfinity), places(lattice.size(), 2);
  for (Index i = 0; i < kLatticeSide; ++i) {
    for (Index j = 0; j < kLatticeSide; ++j) {
      const Eigen::RowVector2d unit(latticeCoordinate(i, j), latticeCoordinate(j, i)),
          place = hull.centre + unit.cwiseProduct(hull.halfBox);
      places.row(j * kLatticeSide + i) = place;
      if (!hull.holds(place)) continue;
      index.find({place[0], place[1], 0}, {.count = 1}, found);
      if (!found.empty()) lattice(i, j) = std::sqrt(found[0].squaredDistance);
    }
  }
  floodBays(lattice, longestLink(some));
  Indices inside = allIndices(lattice.size());
  std::erase_if(inside, [&](Index k) { return lattice(k) == kInfinity; });
  const Vector distances = lattice.reshaped()(inside);
  return {selectRows(places, inside), {distances.begin(), distances.end()}};
}

}  // namespace

Matrix cellPlaces(const Matrix &xy) {
  const double angle = principalAngle(centred(xy));
  const Matrix back{{std::cos(angle), std::sin(angle)}, {-std::sin(angle), std::cos(angle)}};
  return product(cellsAmong(onPrincipalAxes(xy)).places, back).rowwise() + xy.colwise().mean();
}

std::vector<double> cellDistances(const Points &stations, const Space &space) {
  std::vector<double> distances;
  if (space.waters) {
    const NeighbourIndex index(stations);
    std::vector<Neighbour> found;
    for (const auto &cell : space.waters->parts().cells.rowwise()) {
      index.find(cell, {.count = 1}, found);
      if (!found.empty()) distances.push_back(std::sqrt(found[0].squaredDistance));
    }
  } else {
    distances = cellsAmong(onPrincipalAxes(stations.leftCols(2))).distances;
  }
  std::ranges::sort(distances);
  return distances;
}

}  // namespace curvekrige
