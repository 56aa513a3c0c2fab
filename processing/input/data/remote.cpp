#include "processing/input/data/remote.h"

#include <numbers>

#include "curvekrige/core/statistics.h"

namespace curvekrige {
namespace {

/// From the median of the places in `among`: through the globe for degrees, so that 180° is no edge.
Vector distancesFromMiddle(const Matrix &xy, const Crs &crs, const Indices &among) {
  Matrix points = xy;
  if (crs.isGeographic()) {
    const Eigen::ArrayXXd angles = xy * (std::numbers::pi / 180);
    points.resize(xy.rows(), 3);
    points << angles.col(1).cos() * angles.col(0).cos(), angles.col(1).cos() * angles.col(0).sin(),
        angles.col(1).sin();
  }
  for (auto axis : points.colwise()) {
    const Vector some = axis(among);
    axis.array() -= quantile({some.begin(), some.end()}, 0.5);
  }
  return points.rowwise().norm();
}

Indices finitePlaces(const Matrix &xy) {
  Indices placed = allIndices(xy.rows());
  std::erase_if(placed, [&](Index i) { return !xy.row(i).allFinite(); });
  return placed;
}

}  // namespace

Indices placedAtZero(const Matrix &xy, const Crs &crs) {
  Indices zeros, others;
  for (const Index i : finitePlaces(xy)) ((xy.row(i).array() == 0).any() ? zeros : others).push_back(i);
  if (zeros.empty() || others.size() < std::max<size_t>(4, 3 * zeros.size())) return {};
  const Indices remote = remotePlaces(xy(others, Eigen::all), crs);
  for (auto far = remote.rbegin(); far != remote.rend(); ++far) others.erase(others.begin() + *far);
  const Vector distances = distancesFromMiddle(xy, crs, others);
  // Hardly any station lies in the Gulf of Guinea, while a site's own grid may well start at a well.
  const double radius = distances(others).maxCoeff();
  std::erase_if(zeros, [&](Index i) {
    return distances[i] <= (crs.isGeographic() && xy.row(i).isZero(0) ? 1.25 : 3) * radius;
  });
  return zeros;
}

Indices remotePlaces(const Matrix &xy, const Crs &crs) {
  constexpr Index kFewestLeft = 6;
  Indices order = finitePlaces(xy);
  if (std::ssize(order) <= kFewestLeft) return {};
  const Vector distances = distancesFromMiddle(xy, crs, order);
  Index count = std::max(std::min<Index>(3, std::ssize(order) / 6), std::ssize(order) / 20);
  std::ranges::partial_sort(order, order.begin() + count + 1, std::greater(),
                            [&](Index i) { return distances[i]; });
  while (count > 0 &&
         !(distances[order[count]] > 0 && distances[order[count - 1]] > 5 * distances[order[count]]))
    --count;
  order.resize(count);
  std::ranges::sort(order);
  return order;
}

}  // namespace curvekrige
