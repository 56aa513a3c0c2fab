#include "curvekrige/design/board.h"

#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/design/purse.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/space/space.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {
namespace {

// Round choices that bound time and memory.
constexpr Index kMostStations = 5000, kMostCandidates = 50000, kFewestMergedTargets = 200;
constexpr Index kMostEntries = 60'000'000;  // of targets × sites × components, at 8 bytes each

void checkShapes(const DesignProblem &problem) {
  requireCountOrNone(problem.weights.size(), problem.targets.size(), "The weights need an entry per target");
  for (const Places *places : {&problem.targets, &problem.stations, &problem.candidates}) {
    if (places->size() == 0) continue;
    requireDriftRows(places->drift, places->size());
    if (problem.targets.size() > 0)
      requireCount(places->drift.cols(), problem.targets.drift.cols(),
                   "Stations and candidates need the targets' drift terms");
  }
  if (problem.budget) {
    requireCount(problem.costs.size(), problem.candidates.size(), "The costs need an entry per candidate");
    if (!problem.costs.allFinite() || (problem.costs.array() < 0).any() || !(*problem.budget >= 0))
      throw InputError("BUDGET and the candidates' costs must be 0 or more.");
  }
  for (const Index station : problem.kept)
    if (station < 0 || station >= problem.stations.size())
      throw InputError(concat("Station ", station, " cannot be kept: there are ", problem.stations.size(),
                              ", numbered from 0."));
}

void checkRequest(const DesignProblem &problem) {
  const Index stations = problem.stations.size();
  if (problem.add < 0 || problem.remove < 0 || (problem.add + problem.remove == 0 && !problem.budget))
    throw InputError("There is nothing to design. Set ADD, REMOVE or both to 1 or more.");
  if (stations + problem.add > kMostStations)
    throw InputError(concat("The network would have ", stations + problem.add, " stations, and the limit is ",
                            kMostStations, ". Design it a region at a time."));
  if (problem.candidates.size() > kMostCandidates)
    throw InputError(concat("There are ", problem.candidates.size(), " candidates, and the limit is ",
                            kMostCandidates, ". Thin CANDIDATES."));
  if (problem.add > problem.candidates.size() && !problem.budget)
    throw InputError(concat("ADD asks for ", problem.add, " stations, and there are only ",
                            problem.candidates.size(), " candidates. Lower ADD, or give more candidates."));
  for (const Places *places : {&problem.stations, &problem.candidates, &problem.targets})
    if (!places->points.allFinite() || !places->drift.allFinite())
      throw InputError("Every station, candidate and target needs finite coordinates and covariates.");
  for (const Variogram &variogram : problem.components) {
    requireDirect(variogram);
    if (!variogram.isBounded() && !problem.estimateMean)
      throw InputError(
          "The power model has no sill, which MEAN=sample needs. Use another model, or MEAN=estimated.");
  }
}

WeightedPlaces weighedTargets(const DesignProblem &problem) {
  const Vector weights = problem.weights.size() > 0 ? problem.weights : Vector::Ones(problem.targets.size());
  if (!weights.allFinite() || (weights.array() < 0).any())
    throw InputError("A target has a negative or infinite weight. Weights must be 0 or more.");
  Indices counted;
  for (Index t = 0; t < weights.size(); ++t)
    if (weights[t] > 0) counted.push_back(t);
  if (counted.empty())
    throw InputError("No target has a weight above 0. Check the targets and their weights.");
  return {problem.targets.rows(counted), selectRows(weights, counted)};
}

// Those that are clear of the fixed stations, and of those at one place only the cheapest, or the first.
Indices usableCandidates(const DesignProblem &problem, const Points &fixed, double spacing,
                         double samePlace) {
  const Points &candidates = problem.candidates.points;
  const auto rank = [&](Index c) { return std::pair(problem.budget ? problem.costs[c] : 0, c); };
  Indices usable;
  if (candidates.rows() == 0) return usable;
  const NeighbourIndex others(candidates);
  std::vector<Neighbour> found;
  for (Index c = 0; c < candidates.rows(); ++c) {
    others.find(candidates.row(c), {.radius = samePlace}, found);
    if (std::ranges::any_of(found, [&](const Neighbour &twin) { return rank(twin.index) < rank(c); }))
      continue;
    if (((fixed.rowwise() - candidates.row(c)).rowwise().squaredNorm().array() >= spacing * spacing).all())
      usable.push_back(c);
  }
  return usable;
}

// The most stations that the budget buys. Candidates that cost more than all of it are taken out.
Index mostAffordable(const DesignProblem &problem, double budget, Indices &usable) {
  Vector costs = problem.costs(usable);
  std::ranges::sort(costs);
  if (costs.size() == 0)
    throw InputError("No candidate is clear of the stations. Lower MIN_SPACING, or give more candidates.");
  if (!isWithin(costs[0], budget))
    throw InputError(concat("BUDGET is ", budget,
                            ", and the cheapest candidate that is clear of the stations costs ", costs[0],
                            ". Raise it, or check COST_FIELD."));
  std::erase_if(usable, [&](Index c) { return !isWithin(problem.costs[c], budget); });
  const Index most =
      std::min(costs.size(), problem.add > 0 ? problem.add : kMostStations - problem.stations.size());
  Index count = 0;
  for (double total = 0; count < most && isWithin(total + costs[count], budget); ++count)
    total += costs[count];
  return count;
}

}  // namespace

FieldModel DesignProblem::model() const {
  FieldModel model{{}, estimateMean, diameter((stations + candidates + targets).points)};
  if (model.diameter == 0) model.diameter = 1;
  for (const Variogram &variogram : components)
    if (variogram.sill() > 0) model.components.push_back(variogram);
  return model;
}

Board::Board(const DesignProblem &problem, Feedback &feedback)
    : add(problem.add), remove(problem.remove), criterion(problem.criterion) {
  checkShapes(problem);
  checkRequest(problem);
  model = problem.model();
  if (model.components.empty())
    throw InputError(
        "The variogram has no variance, so all networks are equally good. Give a VARIOGRAM with a sill.");
  targets = weighedTargets(problem);
  const double samePlace = 1e-10 * model.diameter;
  spacing = std::max(problem.spacing * (1 - 1e-9), samePlace);  // a grid of just that spacing meets it

  Indices staying;
  for (const Index i : allIndices(problem.stations.size()))
    (remove == 0 || std::ranges::count(problem.kept, i) > 0 ? staying : origins).push_back(i);
  closable = std::ssize(origins);
  if (remove > closable)
    throw InputError(concat("REMOVE asks to close ", remove, " stations, and only ", closable, " of the ",
                            problem.stations.size(), " may close. Lower REMOVE, or keep fewer."));
  fixed = problem.stations.rows(staying);
  Indices usable;
  if (add > 0 || problem.budget) usable = usableCandidates(problem, fixed.points, spacing, samePlace);
  if (problem.budget) add = mostAffordable(problem, *problem.budget, usable);
  const Index terms = problem.targets.drift.cols() + (model.estimateMean ? 1 : 0),
              remaining = problem.stations.size() + add - remove;
  if (remaining < terms)
    throw InputError(concat("The network would have ", remaining, " stations, and needs ", terms,
                            " to estimate the mean and any drift. Raise ", problem.budget ? "BUDGET" : "ADD",
                            " or lower REMOVE."));
  if (fixed.size() == 0) fixed.drift.resize(0, problem.targets.drift.cols());
  sites = problem.stations.rows(origins);
  if (add > 0) {
    if (std::ssize(usable) < add)
      throw InputError(concat("ADD asks for ", add, " stations, and only ", usable.size(), " of the ",
                              problem.candidates.size(), " candidates are at distinct places ",
                              problem.spacing > 0 ? "at least MIN_SPACING from the stations. Lower it or ADD"
                                                  : "with no station. Lower ADD",
                              ", or give more candidates."));
    sites = sites + problem.candidates.rows(usable);
    origins.insert(origins.end(), usable.begin(), usable.end());
  }

  const Index most =
      std::max(kFewestMergedTargets, kMostEntries / sites.size() / std::ssize(model.components));
  if (targets.places.size() > most) {
    feedback.info(concat("To bound the memory, the ", targets.places.size(), " targets are merged into ",
                         most, " groups of neighbours. The variances given are those of the groups."));
    targets = mergeTargets(targets, most, criterion == Criterion::Worst);
  }
  targets.weights /= criterion == Criterion::Worst ? targets.weights.maxCoeff() : targets.weights.sum();
}

}  // namespace curvekrige
