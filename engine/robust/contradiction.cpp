#include "curvekrige/robust/contradiction.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/robust/polish.h"
#include "curvekrige/space/neighbours.h"

namespace curvekrige {
namespace {

// Round choices. Differences grow with distance to a power between a rough field's 1/2 and a smooth one's 1.
constexpr Index kNeighbours = 9;
constexpr double kGrowth = 0.75;

}  // namespace

Neighbourhoods::Neighbourhoods(const Points &stations, const Indices &trusted, const Feedback &feedback)
    : nearest(stations.rows()), isolation(stations.rows()), remoteness(stations.rows()) {
  const NeighbourIndex index(selectRows(stations, trusted));
  // In a small network, nine would reach right across it.
  const Index count = std::clamp<Index>(std::ssize(trusted) / 3, 3, kNeighbours);
  Quiet quiet(feedback);
  parallelChunks(stations.rows(), 1024, quiet, [&](Index first, Index size) {
    std::vector<Neighbour> found;
    for (Index i = first; i < first + size; ++i) {
      index.find(stations.row(i), {.count = count, .labels = &trusted, .skip = i}, found);
      for (const Neighbour &neighbour : found) nearest[i].push_back(trusted[neighbour.index]);
      isolation[i] = std::sqrt(found[found.size() / 2].squaredDistance);
      remoteness[i] = std::sqrt(found[0].squaredDistance);
    }
  });
  const Eigen::RowVector3d centre(medianOf(stations.col(0)), medianOf(stations.col(1)),
                                  medianOf(stations.col(2)));
  const double radius = medianOf((stations.rowwise() - centre).rowwise().norm());
  remoteness *= radius > 0 ? 1 / radius : 0;
  const double usual = medianOf(isolation);
  isolation = usual > 0 ? Vector((isolation / usual).cwiseMax(1)) : Vector::Ones(stations.rows());
}

Vector Neighbourhoods::localDeviations(const Vector &errors) const {
  Vector result = robustDeviation(errors) * isolation.array().pow(kGrowth);
  for (Index i = 0; i < errors.size(); ++i)
    result[i] = std::fmax(result[i], robustDeviation(selectRows(errors, nearest[i])));
  return result;
}

bool isPartOfPatch(const Points &stations, const Indices &nearest, const Vector &values, double expected,
                   Index station) {
  Indices members{station}, others;
  for (const Index other : nearest)
    ((values[other] - expected) / (values[station] - expected) > 1.0 / 3 ? members : others).push_back(other);
  if (members.size() < 3) return false;
  const Eigen::RowVector3d centre = selectRows(stations, members).colwise().mean();
  const auto distance = [&](Index i) { return (stations.row(i) - centre).norm(); };
  const double radius = distance(std::ranges::max(members, {}, distance));
  return 3 * std::ranges::count_if(others, [&](Index i) { return distance(i) < radius; }) <
         std::ssize(members);
}

}  // namespace curvekrige
