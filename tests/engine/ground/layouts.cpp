#include "tests/engine/ground/layouts.h"

#include <numbers>

namespace curvekrige::ground {
namespace {

using Place = Eigen::RowVector2d;

Place anywhere(RandomStream &random) {
  const double x = 100 * random.uniform();
  return {x, 100 * random.uniform()};
}

Place scattered(RandomStream &random) {
  const double x = random.normal();
  return {x, random.normal()};
}

bool isSurrounded(const Place &place, const Matrix &stations) {
  std::vector<double> angles;
  for (const auto &station : stations.rowwise())
    angles.push_back(std::atan2(station[1] - place[1], station[0] - place[0]));
  std::ranges::sort(angles);
  angles.push_back(angles[0] + 2 * std::numbers::pi);
  return std::ranges::adjacent_find(angles, [](double a, double b) { return b - a > std::numbers::pi; }) ==
         angles.end();
}

}  // namespace

Matrix layOutStations(Layout layout, Index count, RandomStream &random) {
  std::vector<Place> centres(layout == Layout::Holes ? 3 : 3 + static_cast<size_t>(std::sqrt(count) / 2));
  for (Place &centre : centres) centre = anywhere(random);
  const auto isInHole = [&](const Place &place) {
    return std::ranges::any_of(centres, [&](const Place &centre) { return (place - centre).norm() < 22; });
  };
  Matrix xy(count, 2);
  for (Index i = 0; i < count; ++i) {
    Place place = anywhere(random);
    if (layout == Layout::Clustered) place = centres[i % centres.size()] + 4 * scattered(random);
    if (layout == Layout::Paired && i % 2 == 1) place = xy.row(i - 1) + 0.01 * scattered(random);
    if (layout == Layout::Line) place[1] = 20 + 0.6 * place[0] + random.normal();
    while (layout == Layout::Holes && isInHole(place)) place = anywhere(random);
    xy.row(i) = place;
  }
  return xy;
}

Matrix placesAmong(const Matrix &stations, Index count, RandomStream &random) {
  const Place low = stations.colwise().minCoeff(), size = stations.colwise().maxCoeff() - low;
  Matrix xy(count, 2);
  for (Index i = 0; i < count;)
    if (const Place place = low + size.cwiseProduct(anywhere(random)) / 100; isSurrounded(place, stations))
      xy.row(i++) = place;
  return xy;
}

}  // namespace curvekrige::ground
