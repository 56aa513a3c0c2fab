#include "processing/output/grid/samplepoints.h"

#include <qgsgeometry.h>

#include <map>

namespace curvekrige {
namespace {

constexpr int kPointsASide = 4;
constexpr double kMostASide = 20'000;

struct Point {
  double x, y;
  std::pair<Index, Index> square;
};

/// The lattice fits the part's box, so that a rectangle is covered evenly.
std::vector<Point> pointsWithin(const QgsGeometry &part, double side, Index mostASide) {
  const QgsRectangle box = part.boundingBox();
  const auto count = [&](double length) {
    return kPointsASide * std::clamp<Index>(std::lround(std::min(length / side, kMostASide)), 1, mostASide);
  };
  const Index columns = count(box.width()), rows = count(box.height());
  const double width = box.width() / static_cast<double>(columns),
               height = box.height() / static_cast<double>(rows);
  const auto firstFrom = [](double position, Index most) {
    return std::clamp<Index>(std::lround(std::ceil(position - 0.5)), 0, most);
  };
  const auto yOf = [&](Index row) { return box.yMinimum() + (static_cast<double>(row) + 0.5) * height; };
  std::vector<Indices> crossings(rows);
  for (const QgsPolylineXY &ring : part.asPolygon()) {
    for (int k = 1; k < ring.size(); ++k) {
      const QgsPointXY &a = ring[k - 1], &b = ring[k];
      const Index one = firstFrom((a.y() - box.yMinimum()) / height, rows),
                  other = firstFrom((b.y() - box.yMinimum()) / height, rows);
      for (Index row = std::min(one, other); row < std::max(one, other); ++row)
        crossings[row].push_back(firstFrom(
            (std::lerp(a.x(), b.x(), (yOf(row) - a.y()) / (b.y() - a.y())) - box.xMinimum()) / width,
            columns));
    }
  }
  std::vector<Point> points;
  for (Index row = 0; row < rows; ++row) {
    std::ranges::sort(crossings[row]);
    for (size_t k = 1; k < crossings[row].size(); k += 2)
      for (Index column = crossings[row][k - 1]; column < crossings[row][k]; ++column)
        points.push_back({box.xMinimum() + (static_cast<double>(column) + 0.5) * width,
                          yOf(row),
                          {row / kPointsASide, column / kPointsASide}});
  }
  return points;
}

}  // namespace

SamplePoints samplePolygon(const QgsGeometry &polygons, Index squares) {
  const double side = std::sqrt(polygons.area() / static_cast<double>(squares));
  std::vector<double> coordinates, areas;
  SamplePoints sample;
  for (const QgsGeometry &part : polygons.asGeometryCollection()) {
    if (!(part.area() > 0)) continue;
    std::vector<Point> points = pointsWithin(part, side, 2 * squares);
    if (points.empty()) {
      const QgsPointXY inside = part.pointOnSurface().asPoint();
      points.push_back({inside.x(), inside.y()});
    }
    std::map<std::pair<Index, Index>, Index> numbers;
    const double area = part.area() / static_cast<double>(points.size());
    for (const Point &point : points) {
      coordinates.insert(coordinates.end(), {point.x, point.y});
      areas.push_back(area);
      sample.squares.push_back(
          numbers.emplace(point.square, sample.squareCount + std::ssize(numbers)).first->second);
    }
    sample.squareCount += std::ssize(numbers);
  }
  sample.xy = Matrix::Map(coordinates.data(), 2, std::ssize(areas)).transpose();
  sample.areas = Vector::Map(areas.data(), std::ssize(areas));
  return sample;
}

}  // namespace curvekrige
