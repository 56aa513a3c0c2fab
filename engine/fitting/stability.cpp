#include "curvekrige/fitting/stability.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {
namespace {

// Round choices. Twins lie within this share of the usual spacing. A map is wild, or tame, if a nugget of 1%
// moves it by these shares of the data's range.
constexpr double kTwinSpacings = 0.01, kWildShare = 0.5, kTameShare = 0.1;

/// Halfway from each of these stations to its nearest few, where twins throw a smooth model furthest out.
Targets betweenStations(const Network &network, const Indices &stations,
                        const std::vector<Indices> &nearest) {
  Indices from, to;
  for (const Index station : stations) {
    for (const Index other : nearest[station]) {
      from.push_back(station);
      to.push_back(other);
    }
  }
  const auto halfway = [&](const ConstMatrixRef &values) {
    return values.size() > 0 ? Matrix((selectRows(values, from) + selectRows(values, to)) / 2)
                             : Matrix(std::ssize(from), 0);
  };
  return network.locate(halfway(network.stations()), halfway(network.options().drift),
                        halfway(network.options().covariates));
}

/// The stations that have a twin.
Indices stationsWithTwins(const Points &stations, const std::vector<Indices> &nearest) {
  Indices twins = allIndices(stations.rows());
  const auto distance = [&](Index i, Index other) { return (stations.row(other) - stations.row(i)).norm(); };
  std::vector<double> spans;
  for (const Index i : twins) spans.push_back(distance(i, nearest[i].back()));
  const double reach = kTwinSpacings * quantile(spans, 0.5);
  std::erase_if(twins, [&](Index i) { return distance(i, nearest[i].front()) > reach; });
  return twins;
}

}  // namespace

Variogram stabilised(const Variogram &variogram, const Problem &problem, const Matrix &data,
                     Feedback &feedback, const Vector &stationErrors) {
  requireDirect(variogram);
  if (std::ranges::none_of(variogram.structures, &Structure::isSmooth)) return variogram;
  const Network &network = problem.network();
  const double level = variogram.semivarianceAt(network.diameter());
  constexpr double kNearlySingular =
      1e-3;  // a station that the others predict to within this share of `level`
  if (variogram.nugget >= kNearlySingular * level) return variogram;

  const Matrix some = selectColumns(data, sampleIndices(data.cols(), problem.budget().stabilitySlices));
  const HeldOutPredictor heldOut(problem.baseModel().network,
                                 sampleIndices(data.rows(), problem.budget().stabilityStations),
                                 problem.leaveOneOut);
  const Targets targets = heldOut.targets();
  const auto withNugget = [&](double share) { return variogram + Variogram{.nugget = share * level}; };
  struct Trial {
    double error = kInfinity, smallestVariance = 0;
    Matrix map;  // empty if the system is singular
  };
  const auto trial = [&](double share, const Targets *between) {
    try {
      const auto kriging = Kriging::create(problem.baseModel().network,
                                           Process::of(withNugget(share), stationErrors), feedback);
      const Kriging::Data prepared = kriging->prepare(some);
      const Kriging::Result result = kriging->predict(targets, prepared, true, feedback);
      const Matrix errors = result.values - selectRows(some, heldOut.stations());
      Trial found;
      found.smallestVariance =
          result.variances.array().isNaN().select(kInfinity, result.variances).minCoeff();
      if (found.smallestVariance > 0) found.error = errors.array().isNaN().select(0, errors).norm();
      if (between) found.map = kriging->predict(*between, prepared, false, feedback).values;
      return found;
    } catch (const SingularError &) {
      return Trial();
    }
  };
  const std::vector<Indices> nearest = nearestOthers(network.stations(), 3, feedback);
  const Indices twins = stationsWithTwins(network.stations(), nearest);
  if (twins.empty() && trial(0, nullptr).smallestVariance > kNearlySingular * level) return variogram;

  // Held-out twins predict each other well however wild the map is, so the map is tried too.
  Indices tried = heldOut.stations();
  for (const Index k : sampleIndices(std::ssize(twins), std::ssize(heldOut.stations())))
    tried.push_back(twins[k]);
  const Targets between = betweenStations(network, tried, nearest);
  constexpr std::array shares{0.0, 1e-8, 1e-6, 1e-4, 1e-3, 1e-2, 1e-1};
  std::array<Trial, shares.size()> trials;
  std::ranges::transform(shares, trials.begin(), [&](double share) { return trial(share, &between); });
  const Matrix &calm = trials[shares.size() - 2].map;
  const double range = (some.colwise().maxCoeff() - some.colwise().minCoeff()).maxCoeff();
  const auto strays = [&](const Trial &one, double share) {
    return one.map.size() != calm.size() || ((one.map - calm).array().abs() > share * range).any();
  };
  const double best = std::ranges::min_element(trials.begin() + 1, trials.end(), {}, &Trial::error)->error;
  if (trials[0].error <= 2 * best && !strays(trials[0], twins.empty() ? kWildShare : kTameShare)) {
    const bool isStated = !problem.options.given.empty() && !problem.options.wereFitted;
    if (!twins.empty() && isStated && !(stationErrors.array() > 0).any())
      feedback.warn(concat("The model ", toText(variogram, 4), " has no nugget, and ", twins.size(),
                           " stations lie almost at the place of another. Their small differences then bend "
                           "the map far around them. Add a nugget to VARIOGRAM."));
    return variogram;
  }
  size_t chosen = 1;
  while (chosen + 1 < shares.size() &&
         (trials.at(chosen).error > 1.1 * best || strays(trials.at(chosen), kTameShare)))
    ++chosen;
  Variogram cured = withNugget(shares.at(chosen));
  feedback.warn(concat("The model ", toText(variogram, 4),
                       " is nearly singular on stations this close, and would predict wild "
                       "values. It was regularised with a nugget: ",
                       toText(cured, 4), "."));
  return cured;
}

}  // namespace curvekrige
