#include "processing/design/domain.h"

#include <QtMath>

#include "curvekrige/core/statistics.h"
#include "curvekrige/design/representatives.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/waters.h"
#include "processing/design/area.h"
#include "processing/input/readers/reader.h"

namespace curvekrige {
namespace {

Places placesOf(const Matrix &inputs, const std::vector<Term> &terms) {
  if (inputs.rows() == 0) return {};
  return {inputs.leftCols(kFirstCovariate),
          design(terms, inputs),
          {},
          inputs.rightCols(inputs.cols() - kFirstCovariate)};
}

// Without stations, the first layer that has a CRS sets it.
Sites readPoints(const std::optional<LayerInput> &layer, Sites &stations, Feedback &feedback) {
  if (!layer) return {};
  Sites points = readSites(*layer, stations.crs, feedback);
  if (stations.size() == 0) stations.crs = points.crs;
  return points;
}

void checkQuestion(const DesignOptions &options) {
  if (options.budget && (options.costField.isEmpty() || !options.candidates))
    refuse(
        tr("BUDGET needs the cost of each site. Give CANDIDATES, and their field of costs in COST_FIELD."));
  if (!options.budget && !options.costField.isEmpty())
    refuse(tr("COST_FIELD needs the most that may be spent. Set BUDGET."));
  if (!options.adds() && options.remove == 0)
    refuse(tr("There is nothing to design. Set ADD, REMOVE or both to 1 or more, or set BUDGET."));
  if (options.remove > 0 && !options.stations)
    refuse(tr("REMOVE needs stations to close. Give them in INPUT."));
  if (options.criterion == Criterion::Threshold && !options.threshold)
    refuse(tr("CRITERION=threshold needs the limit, in the data's units. Set THRESHOLD."));
}

// Points that were spread over the area are many, and need no word if they fall on land.
void keepInWater(const std::shared_ptr<const Waters> &waters, Sites &points, bool isGiven,
                 const QString &noun, Feedback &feedback) {
  if (!waters || points.size() == 0) return;
  Indices wet = isGiven ? moveIntoWaters(waters, points, noun, feedback) : allIndices(points.size());
  std::erase_if(wet, [&](Index i) { return waters->pieceAt(points.xy.row(i)) < 0; });
  if (wet.empty())
    refuse(tr("None of the %1 lies inside MASK and outside BARRIERS. Check their CRS.").arg(noun));
  points = selectSites(points, wet);
}

}  // namespace

DesignDomain::DesignDomain(const DesignOptions &options, Feedback &feedback) {
  problem.add = options.add;
  problem.remove = options.remove;
  problem.budget = options.budget;
  checkQuestion(options);
  problem.spacing = options.spacing;
  problem.criterion = options.criterion;
  problem.estimateMean = options.fit.estimateMean;

  network = readExistingNetwork(options, feedback);
  Sites &stations = network.sites;
  problem.kept = keptStations(options, stations);
  if (options.adds()) candidates = readPoints(options.candidates, stations, feedback);
  targets = readPoints(options.targets, stations, feedback);
  if (candidates.size() > 0 && !options.observations.distance.within)
    candidates = insideMask(options.grid.mask, candidates, feedback);
  if (options.budget) candidates = withCosts(candidates, options.costField, feedback);
  const bool candidatesFromArea = problem.add > 0 && !options.candidates;
  if (options.needsGrid() || candidatesFromArea || !options.targets) {
    if (candidatesFromArea || !options.targets) requireMappable(network.drift);
    const Matrix anchors = stacked(stacked(stations.xy, candidates.xy), targets.xy);
    if (anchors.rows() == 0 && !options.grid.namesArea())
      refuse(tr("A design needs an area. Give MASK or EXTENT, or points in CANDIDATES or TARGETS."));
    grid = makeGrid(followingDrift(options.grid, network.drift), anchors, stations.crs, feedback);
    stations.crs = grid->stationCrs;
    if (candidatesFromArea || !options.targets) grid = areaOf(options.grid, *grid, anchors, feedback);
    if (candidatesFromArea) candidates = areaCandidates(options, *grid, feedback);
    if (!options.targets) targets = areaTargets(options, *grid, feedback);
  }

  if (stations.size() == 0)
    stations.waters = watersWithoutStations(options.observations.distance, crs(), feedback);
  keepInWater(stations.waters, candidates, !candidatesFromArea, tr("candidates"), feedback);
  keepInWater(stations.waters, targets, options.targets.has_value(), tr("targets"), feedback);
  mSpace = stations.size() > 0 ? network.observations.space
                               : spaceOf(targets.xy, crs(), options.observations.distance.kind);
  mSpace.waters = stations.waters;
  mSampler.emplace(network.drift, crs(), network.observations.primary.times, feedback);
  const Matrix atStations =
      stations.size() > 0 ? inputsOf(stations.xy, network.observations.covariates) : Matrix();
  const Matrix atCandidates = inputsAt(candidates, tr("candidates"), feedback),
               atTargets = inputsAt(targets, tr("targets"), feedback);
  const Matrix all = stacked(stacked(atStations, atCandidates), atTargets);
  mTerms = polynomialTerms(options.fit.trend, all.leftCols(kFirstCovariate));
  for (Index k = kFirstCovariate; k < all.cols(); ++k) mTerms.push_back({.inputs = {k, k}});
  for (Term &term : mTerms) term = term.fittedTo(all);
  problem.stations = placesOf(atStations, mTerms);
  problem.candidates = placesOf(atCandidates, mTerms);
  if (options.budget) problem.costs = positiveField(candidates, options.costField);

  Vector weights = readWeights(options, targets, feedback);
  if (!options.targets && problem.criterion != Criterion::Worst && grid.value().crs.isGeographic() &&
      mSpace.isGeographic())  // cells narrow to the poles
    weights.array() *= (qDegreesToRadians(mSpace.degreesPerUnit) * targets.xy.col(1).array()).cos();
  Indices counted;
  for (Index t = 0; t < weights.size(); ++t)
    if (weights[t] > 0) counted.push_back(t);
  const Places places = placesOf(atTargets, mTerms).rows(counted);
  const MergedTargets merged = representatives(
      places.points, selectRows(weights, counted),
      !options.targets && options.weights ? areaTargetCount(options) : std::max<Index>(1, places.size()),
      problem.criterion == Criterion::Worst);
  targets = selectSites(selectSites(targets, counted), merged.rows);
  problem.targets = places.rows(merged.rows);
  problem.weights = merged.weights;
  logInfo(feedback, tr("%1 stations, %2 candidates and %3 targets.")
                        .arg(stations.size())
                        .arg(candidates.size())
                        .arg(problem.targets.size()));
}

void DesignDomain::keepInDrift(const Indices &covariates) {
  Indices kept;
  std::vector<Term> terms;
  for (Index k = 0; k < std::ssize(mTerms); ++k) {
    const Index column = mTerms[k].inputs[0] - kFirstCovariate;
    if (column >= 0 && column < network.observations.covariates.fixed.cols() &&
        std::ranges::count(covariates, column) == 0)
      continue;
    kept.push_back(k);
    terms.push_back(mTerms[k]);
  }
  mTerms = std::move(terms);
  for (Places *places : {&problem.stations, &problem.candidates, &problem.targets})
    if (places->size() > 0) places->drift = selectColumns(places->drift, kept);
}

// A covariate that varies in time counts by its mean.
Matrix DesignDomain::inputsOf(const Matrix &xy, const Covariates &covariates) const {
  Matrix inputs = sideBySide(mSpace.embed(xy), covariates.fixed);
  for (const Matrix &series : covariates.varying)
    inputs = sideBySide(inputs, Vector(series.rowwise().mean()));
  return inputs;
}

Matrix DesignDomain::inputsAt(Sites &sites, const QString &noun, Feedback &feedback) const {
  if (sites.size() == 0) return {};
  const DriftSampler &sampler = mSampler.value();
  Matrix inputs;
  const Matrix fields = sampler.fieldsOf(sites);
  constexpr Index kBatch = 4096;  // a covariate may have thousands of bands
  for (Index first = 0; first < sites.size(); first += kBatch) {
    feedback.throwIfCancelled();
    const Index count = std::min(kBatch, sites.size() - first);
    const Matrix xy = sites.xy.middleRows(first, count);
    inputs = stacked(inputs, inputsOf(xy, sampler.at(xy, fields.middleRows(first, count), false, feedback)));
  }
  Indices known;
  for (Index i = 0; i < inputs.rows(); ++i)
    if (inputs.row(i).allFinite()) known.push_back(i);
  if (known.empty())
    refuse(tr("The covariates have no data at any of the %1. Check their extent and CRS.").arg(noun));
  if (std::ssize(known) < sites.size()) {
    logWarning(feedback, tr("%1 of the %2 %3 are left out, because a covariate has no data there.")
                             .arg(sites.size() - std::ssize(known))
                             .arg(sites.size())
                             .arg(noun));
    sites = selectSites(sites, known);
  }
  return selectRows(inputs, known);
}

Places DesignDomain::placesAt(const Matrix &xy, const Feedback &feedback) const {
  return placesOf(inputsOf(xy, mSampler.value().at(xy, {}, false, feedback)), mTerms);
}

}  // namespace curvekrige
