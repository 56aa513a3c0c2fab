#include "processing/design/brief.h"

#include <QtMath>

#include "curvekrige/core/linalg.h"
#include "processing/design/area.h"
#include "processing/input/reader.h"
#include "processing/parameters/spatialmodel.h"

namespace curvekrige {
namespace {

Places placesOf(const Matrix &inputs, const std::vector<Term> &terms) {
  if (inputs.rows() == 0) return {};
  return {inputs.leftCols(kFirstCovariate), design(terms, inputs)};
}

// Without stations, the first layer that has a CRS sets it.
Sites readPoints(Run &run, const QString &parameter, Sites &stations) {
  if (!run.isSet(parameter)) return {};
  Sites points = readSites(run, parameter, stations.crs);
  if (stations.size() == 0) stations.crs = points.crs;
  return points;
}

}  // namespace

Brief::Brief(Run &run, bool needsGrid) {
  problem.add = run.integer("ADD").value_or(0);
  problem.remove = run.integer("REMOVE").value_or(0);
  if (problem.add + problem.remove == 0)
    refuse(tr("There is nothing to design. Set ADD, REMOVE or both to 1 or more."));
  if (problem.remove > 0 && !run.isSet("INPUT"))
    refuse(tr("REMOVE needs stations to close. Give them in INPUT."));
  problem.spacing = run.number("MIN_SPACING").value_or(0);
  problem.criterion = static_cast<Criterion>(run.choiceIndex("CRITERION"));
  problem.estimateMean = run.choice("MEAN") != "sample";

  network = readStandingNetwork(run);
  Sites &stations = network.sites;
  problem.kept = readKept(run, stations);
  if (problem.add > 0) candidates = readPoints(run, "CANDIDATES", stations);
  Sites targets = readPoints(run, "TARGETS", stations);
  if (candidates.size() > 0) candidates = insideMask(run, candidates);
  const bool candidatesFromArea = problem.add > 0 && !run.isSet("CANDIDATES");
  if (needsGrid || candidatesFromArea || !run.isSet("TARGETS")) {
    if (candidatesFromArea || !run.isSet("TARGETS")) requireMappable(network.drift);
    const Matrix anchors = stacked(stacked(stations.xy, candidates.xy), targets.xy);
    if (anchors.rows() == 0 && !run.isSet("MASK") && !run.isSet("EXTENT") && !run.isSet("TEMPLATE"))
      refuse(tr("A design needs an area. Give MASK or EXTENT, or points in CANDIDATES or TARGETS."));
    grid = readGrid(run, anchors, stations.crs);
    stations.crs = grid->stationCrs;
    if (candidatesFromArea || !run.isSet("TARGETS")) grid = areaOf(run, *grid, anchors);
    if (candidatesFromArea) candidates = areaCandidates(run, *grid);
    if (!run.isSet("TARGETS")) targets = areaTargets(run, *grid);
  }

  mSpace = stations.size() > 0 ? network.observations.space : readSpace(run, targets.xy, crs());
  mSampler.emplace(network.drift, crs(), network.observations.primary.times, run);
  const Matrix atStations =
      stations.size() > 0 ? inputsOf(stations.xy, network.observations.covariates) : Matrix();
  const Matrix atCandidates = inputsAt(run, candidates, tr("candidates")),
               atTargets = inputsAt(run, targets, tr("targets"));
  const Matrix all = stacked(stacked(atStations, atCandidates), atTargets);
  mTerms = polynomialTerms(static_cast<Trend>(run.choiceIndex("TREND")), all.leftCols(kFirstCovariate));
  for (Index k = kFirstCovariate; k < all.cols(); ++k) mTerms.push_back({.inputs = {k, k}});
  for (Term &term : mTerms) term = term.fittedTo(all);
  problem.stations = placesOf(atStations, mTerms);
  problem.candidates = placesOf(atCandidates, mTerms);

  Vector weights = readWeights(run, targets);
  if (!run.isSet("TARGETS") && problem.criterion == Criterion::Mean && grid.value().crs.isGeographic() &&
      mSpace.isGeographic())  // cells narrow to the poles
    weights.array() *= (qDegreesToRadians(mSpace.degreesPerUnit) * targets.xy.col(1).array()).cos();
  Indices counted;
  for (Index t = 0; t < weights.size(); ++t)
    if (weights[t] > 0) counted.push_back(t);
  WeightedPlaces weighted{placesOf(atTargets, mTerms).rows(counted), selectRows(weights, counted)};
  if (!run.isSet("TARGETS") && run.isSet("WEIGHTS"))
    weighted = mergeTargets(weighted, areaTargetCount(run), problem.criterion == Criterion::Worst);
  problem.targets = std::move(weighted.places);
  problem.weights = std::move(weighted.weights);
  run.info(tr("%1 stations, %2 candidates and %3 targets.")
               .arg(stations.size())
               .arg(candidates.size())
               .arg(problem.targets.size()));
}

// A covariate that varies in time counts by its mean.
Matrix Brief::inputsOf(const Matrix &xy, const Covariates &covariates) const {
  Matrix inputs = sideBySide(mSpace.embed(xy), covariates.fixed);
  for (const Matrix &series : covariates.varying)
    inputs = sideBySide(inputs, Vector(series.rowwise().mean()));
  return inputs;
}

Matrix Brief::inputsAt(Run &run, Sites &sites, const QString &noun) const {
  if (sites.size() == 0) return {};
  const DriftSampler &sampler = mSampler.value();
  Matrix inputs;
  const Matrix fields = sampler.fieldsOf(sites);
  constexpr Index kBatch = 4096;  // a covariate may have thousands of bands
  for (Index first = 0; first < sites.size(); first += kBatch) {
    run.throwIfCancelled();
    const Index count = std::min(kBatch, sites.size() - first);
    const Matrix xy = sites.xy.middleRows(first, count);
    inputs = stacked(inputs, inputsOf(xy, sampler.at(xy, fields.middleRows(first, count), false, run)));
  }
  Indices known;
  for (Index i = 0; i < inputs.rows(); ++i)
    if (inputs.row(i).allFinite()) known.push_back(i);
  if (known.empty())
    refuse(tr("The covariates have no data at any of the %1. Check their extent and CRS.").arg(noun));
  if (std::ssize(known) < sites.size()) {
    run.warn(tr("%1 of the %2 %3 are left out, because a covariate has no data there.")
                 .arg(sites.size() - std::ssize(known))
                 .arg(sites.size())
                 .arg(noun));
    sites = selectSites(sites, known);
  }
  return selectRows(inputs, known);
}

Places Brief::placesAt(const Matrix &xy, const Feedback &feedback) const {
  return placesOf(inputsOf(xy, mSampler.value().at(xy, {}, false, feedback)), mTerms);
}

}  // namespace curvekrige
