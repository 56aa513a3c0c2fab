#include "curvekrige/simulation/simulator.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/simulation/loadings.h"
#include "curvekrige/simulation/stream.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {
namespace {

// Round choices that bound memory, at 160 MB and 800 MB.
constexpr Index kMostValuesAPlace = 20'000'000, kMostStationValues = 100'000'000;

void checkSize(const SimulationOptions &options, Index slices) {
  if (options.realisations < 1) throw InputError("REALIZATIONS must be 1 or more.");
  if (options.realisations * slices > kMostValuesAPlace)
    throw InputError(concat(options.realisations, " realisations of ", slices, " slices exceed the limit of ",
                            kMostValuesAPlace,
                            " values a place. Lower REALIZATIONS, or choose fewer SLICES."));
}

const Model &required(const std::shared_ptr<const Model> &model) {
  if (!model) throw InputError("Conditional simulation needs a fitted model.");
  return *model;
}

}  // namespace

Simulator::Simulator(const FreeField &field, const SimulationOptions &options, Feedback &feedback)
    : mOptions(options),
      mSlices(field.functions.cols()),
      mSpace(field.space),
      mTransform(field.transform),
      mMean(field.mean) {
  requireCount(field.mean.size(), mSlices, "The mean curve needs an entry per slice");
  checkSize(options, std::max(mSlices, field.functions.rows()));
  const Index count = std::ssize(field.variograms), functions = field.functions.rows();
  if (count < 1 || count > functions)
    throw InputError(concat("VARIOGRAM has ", count, " models for ", functions,
                            " basis functions. Give at most one for each, or raise NBASIS."));
  for (Index k = 0; k < count; ++k) {
    requireDirect(field.variograms[k]);
    if (field.variograms[k].covariates() > 0)
      throw InputError(
          "VARIOGRAM reads a covariate, which needs stations. Give them in INPUT, or take z1 and the like "
          "out.");
    if (!field.variograms[k].isBounded())
      throw InputError(
          "The power model is unbounded: it has no sill, so without stations the field has no level to vary "
          "about. Use a model with a sill in VARIOGRAM, or give stations in INPUT.");
    addSource(field.variograms[k], field.functions.middleRows(k, k + 1 < count ? 1 : functions - k),
              kInfinity, count, feedback);
  }
}

Simulator::Simulator(const std::shared_ptr<const Model> &model, const Vector &slices,
                     const SimulationOptions &options, Feedback &feedback)
    : mOptions(options), mSlices(slices.size()), mSpace(required(model).space), mTransform(model->transform) {
  checkSize(options, mSlices);
  const Predictor &predictor = mPredictor.emplace(model, slices, feedback);
  const Points &stations = model->network->stations();
  mStations = std::make_shared<NeighbourIndex>(stations);
  Quiet quiet(feedback);
  for (const Block &block : model->blocks) {
    if (block.process.sets.size() > 1) throw InputError("A cokriging model cannot be simulated.");
    const Variogram &variogram = block.process.model.entries[0];
    if (block.profile.size() == 0 || variogram.sill() == 0) continue;
    const std::shared_ptr<const Kriging> kriging = Kriging::create(model->network, block.process, feedback);
    Matrix loadings = errorLoadings(*model, block, *kriging, predictor.wrappedSlices(), feedback);
    const Index columns = loadings.rows() * realisations();
    if (columns == 0) continue;
    if (columns * stations.rows() > kMostStationValues)
      throw InputError(
          concat("Tying ", realisations(), " realisations of ", loadings.rows(), " components to ",
                 stations.rows(), " stations needs too much memory. Lower REALIZATIONS to ",
                 kMostStationValues / stations.rows() / loadings.rows(), ", or choose fewer SLICES."));
    Source &source = addSource(variogram, std::move(loadings), model->network->diameter(),
                               std::ssize(model->blocks), feedback);
    Matrix values(stations.rows(), columns);
    parallelChunks(stations.rows(), 256, quiet, [&](Index first, Index count) {
      values.middleRows(first, count) =
          source.fields.at(stations.middleRows(first, count),
                           model->network->options().covariates.middleRows(first, count), feedback);
    });
    addMeasurementErrors(block.process.errors, values, feedback);
    source.kriging = kriging;
    source.atStations = kriging->prepare(std::move(values));
  }
  const bool hasHoles =
      (model->errors.varianceInHoles(model->times, predictor.wrappedSlices()).array() > 0).any();
  if (model->errors.own || hasHoles) addGapSource(feedback);
}

// A faulty station has no weight, so its error is not drawn.
void Simulator::addMeasurementErrors(const Vector &variances, Matrix &atStations, Feedback &feedback) const {
  if (variances.size() == 0) return;
  const RandomStream stream = RandomStream(mOptions.seed).branch(mSources.size() - 1).branch(1);
  for (Index column = 0; column < atStations.cols(); ++column) {
    feedback.throwIfCancelled();
    RandomStream draws = stream.branch(column);
    for (Index i = 0; i < variances.size(); ++i)
      atStations(i, column) += draws.normal() * (std::isinf(variances[i]) ? 0 : std::sqrt(variances[i]));
  }
}

// Half of it changes from one station to the next, as their own parts do, and half across the network. Along
// the curve it is correlated like the kriging errors.
void Simulator::addGapSource(Feedback &feedback) {
  Matrix loadings(0, mSlices);
  for (const Source &source : mSources) loadings = stacked(loadings, source.loadings);
  if (loadings.rows() == 0) loadings = Matrix::Zero(1, mSlices);
  for (auto column : loadings.colwise()) {
    if (column.norm() == 0) column[0] = 1;
    column.normalize();
  }
  const Network &network = *mPredictor.value().model().network;
  const Variogram unit{0,
                       {{.sill = 0.5, .scale = typicalSpacing(network.stations())},
                        {.sill = 0.5, .scale = network.diameter() / 3}}};
  addSource(unit, std::move(loadings), network.diameter(), std::ssize(mSources) + 1, feedback).isOfGaps =
      true;
}

Simulator::Source &Simulator::addSource(const Variogram &variogram, Matrix loadings, double reach,
                                        Index sources, Feedback &feedback) {
  RandomFields::Options options{.count = loadings.rows() * realisations(),
                                .seed = RandomStream(mOptions.seed).branch(mSources.size())(),
                                .reach = reach};
  options.cacheBytes /= static_cast<double>(sources);
  return mSources.emplace_back(Source{RandomFields(variogram, options, feedback), std::move(loadings)});
}

Index Simulator::batchSize() const {
  Index width = mSlices;
  for (const Source &source : mSources) width = std::max(width, source.loadings.rows());
  return std::clamp<Index>(10'000'000 / (width * realisations()), 1, 256);
}

// A place within rounding of a station takes that station's nugget.
Points Simulator::snapped(Points points) const {
  const Points &stations = mPredictor.value().model().network->stations();
  const NeighbourIndex::Query query{1, samePlaceDistance(stations)};
  std::vector<Neighbour> found;
  for (auto point : points.rowwise()) {
    if (!point.allFinite()) continue;
    mStations->find(point, query, found);
    if (!found.empty()) point = stations.row(found[0].index);
  }
  return points;
}

Matrix Simulator::simulate(const ConstMatrixRef &xy, const Covariates &covariates,
                           const Feedback &feedback) const {
  const Targets targets = mPredictor ? mPredictor->locate(xy, covariates) : Targets{mSpace.embed(xy)};
  const Points points = mPredictor ? snapped(targets.points) : targets.points;
  const Latent latent = mPredictor ? mPredictor->latent(targets, covariates, true, feedback)
                                   : Latent{mMean.replicate(xy.rows(), 1)};
  const Matrix gapDeviations = latent.observationVariance.cwiseSqrt(),
               localFactors = latent.localFactors.cwiseSqrt();
  Matrix values = latent.values.replicate(1, realisations());
  for (const Source &source : mSources) {
    Matrix scores = source.fields.at(points, covariates.fixed, feedback);
    if (source.kriging) scores -= source.kriging->predict(targets, source.atStations, false, feedback).values;
    const Index count = source.loadings.rows();
    for (Index r = 0; r < realisations(); ++r) {
      const auto own = scores.middleCols(r * count, count);
      auto realisation = values.middleCols(r * mSlices, mSlices);
      if (const Matrix &factors = source.isOfGaps ? gapDeviations : localFactors; factors.size() > 0)
        realisation += product(own, source.loadings).cwiseProduct(factors);
      else if (!source.isOfGaps)
        multiply(own, source.loadings, realisation, {.update = ProductOptions::Update::Add});
    }
  }
  mTransform.backward(values);
  return values;
}

}  // namespace curvekrige
