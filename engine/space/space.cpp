#include "curvekrige/space/space.h"

#include <numbers>
#include <span>

#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/space/waters.h"

namespace curvekrige {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

void requireCoordinates(const ConstMatrixRef &xy) {
  if (xy.rows() > 0) requireAtLeast(xy.cols(), 2, "Coordinates need a row per place, with columns x and y");
}

// Geocentric coordinates, for a longitude in radians from the origin's meridian.
Eigen::Vector3d geocentric(const Space &space, double longitude, double latitude) {
  const double eccentricity2 = space.flattening * (2 - space.flattening), sine = std::sin(latitude);
  const double normal = space.semiMajor / std::sqrt(1 - eccentricity2 * sine * sine);
  const double radius = normal * std::cos(latitude);
  return {radius * std::cos(longitude), radius * std::sin(longitude), normal * (1 - eccentricity2) * sine};
}

void cutInto(const Points &points, std::span<Index> members, Index parts, std::vector<Indices> &groups) {
  if (parts == 1) {
    groups.emplace_back(members.begin(), members.end());
    std::sort(groups.back().begin(), groups.back().end());
    return;
  }
  Eigen::RowVector3d low = points.row(members[0]), high = low;
  for (const Index i : members) {
    low = low.cwiseMin(points.row(i));
    high = high.cwiseMax(points.row(i));
  }
  Index axis = 0;
  (high - low).maxCoeff(&axis);
  const Index cut = std::ssize(members) * (parts / 2) / parts;
  std::nth_element(members.begin(), members.begin() + cut, members.end(), [&](Index a, Index b) {
    return std::pair(points(a, axis), a) < std::pair(points(b, axis), b);
  });
  cutInto(points, members.first(cut), parts / 2, groups);
  cutInto(points, members.subspan(cut), parts - parts / 2, groups);
}

}  // namespace

Space Space::planar(const ConstMatrixRef &xy) {
  requireCoordinates(xy);
  if (xy.rows() == 0) return {};
  return {.originX = xy.col(0).mean(), .originY = xy.col(1).mean()};
}

Space Space::geographic(const ConstMatrixRef &lonLat, double semiMajor, double flattening,
                        double degreesPerUnit) {
  requireCoordinates(lonLat);
  Eigen::Vector3d centre = Eigen::Vector3d::Zero();
  const double radians = degreesPerUnit * kRadiansPerDegree;
  for (const auto &row : lonLat.rowwise())
    centre += geocentric({.semiMajor = 1}, row[0] * radians, row[1] * radians);
  return {std::atan2(centre.y(), centre.x()) / kRadiansPerDegree,
          std::atan2(centre.z(), centre.head<2>().norm()) / kRadiansPerDegree, semiMajor, flattening,
          degreesPerUnit};
}

Points Space::embed(const ConstMatrixRef &xy) const {
  requireCoordinates(xy);
  if (waters) return waters->embed(xy);
  Points points(xy.rows(), 3);
  if (!isGeographic()) {
    points.col(0) = xy.col(0).array() - originX;
    points.col(1) = xy.col(1).array() - originY;
    points.col(2).setZero();
    return points;
  }
  const double latitude = originY * kRadiansPerDegree, sine = std::sin(latitude), cosine = std::cos(latitude);
  const Eigen::Vector3d origin = geocentric(*this, 0, latitude);
  for (Index i = 0; i < xy.rows(); ++i) {
    const Eigen::Vector3d p = geocentric(*this, (xy(i, 0) * degreesPerUnit - originX) * kRadiansPerDegree,
                                         xy(i, 1) * degreesPerUnit * kRadiansPerDegree) -
                              origin;
    points.row(i) << p.y(), cosine * p.z() - sine * p.x(), cosine * p.x() + sine * p.z();
    if (std::abs(xy(i, 1) * degreesPerUnit) > 90 + 1e-9) points.row(i).setConstant(kNoData);
  }
  return points;
}

double diameter(const Points &points) {
  return points.rows() == 0 ? 0 : (points.colwise().maxCoeff() - points.colwise().minCoeff()).norm();
}

std::vector<Indices> partition(const Points &points, Index parts) {
  std::vector<Indices> groups;
  Indices members = allIndices(points.rows());
  cutInto(points, members, std::max<Index>(1, std::min(parts, points.rows())), groups);
  return groups;
}

}  // namespace curvekrige
