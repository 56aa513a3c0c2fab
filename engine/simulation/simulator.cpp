#include "curvekrige/simulation/simulator.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/prediction/localfeatures.h"
#include "curvekrige/simulation/loadings.h"
#include "curvekrige/simulation/rainfields.h"
#include "curvekrige/simulation/stream.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {
namespace {

// Round choices that bound memory, at 160 MB and 800 MB.
constexpr Index kMostValuesAPlace = 20'000'000, kMostStationValues = 100'000'000;

constexpr double kGaugeError = 0.05;  // of the semivariance at the gauges' spacing

void checkSize(const SimulationOptions &options, Index slices) {
  if (options.realisations < 1) throw InputError("REALIZATIONS must be 1 or more.");
  if (options.realisations * slices > kMostValuesAPlace)
    throw InputError(concat(options.realisations, " realisations of ", slices, " slices exceed the limit of ",
                            kMostValuesAPlace,
                            " values a place. Lower REALIZATIONS, or choose fewer SLICES."));
}

// Each realisation's scores, times the loadings, to its slices.
void addLoaded(const Matrix &scores, const Matrix &loadings, Matrix &values) {
  const Index count = loadings.rows(), slices = loadings.cols();
  for (Index r = 0; r * slices < values.cols(); ++r)
    multiply(scores.middleCols(r * count, count), loadings, values.middleCols(r * slices, slices),
             {.update = ProductOptions::Update::Add});
}

const Model &required(const std::shared_ptr<const Model> &model) {
  if (!model) throw InputError("Conditional simulation needs a fitted model.");
  if (!model->direction.isEmpty())
    throw InputError(
        "Directions cannot be simulated. Simulate their eastward and northward components instead.");
  return *model;
}

// One of the variables that a block predicts, as if there were no others.
Block aloneOf(const Block &block, Index variable, Index stations) {
  if (block.process.sets.size() == 1) return block;
  Block alone = block;
  const Vector &errors = block.process.errors;
  alone.process =
      Process::of(block.process.model.at(variable, variable),
                  errors.size() > 0 ? Vector(errors.segment(variable * stations, stations)) : Vector());
  alone.data = std::make_shared<Matrix>(block.data->middleRows(variable * stations, stations));
  if (block.loadings.size() > 0)
    alone.loadings = block.loadings.middleRows(variable * block.data->cols(), block.data->cols());
  alone.profile = block.profile.row(variable);
  return alone;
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
  addCovariates(feedback);
  if (!model->rain.isEmpty()) {
    addRainSource(feedback);
    return;
  }
  for (const Block &whole : model->blocks) {
    for (Index variable = 0; variable < whole.profile.rows(); ++variable) {
      const Block block = aloneOf(whole, variable, stations.rows());
      if (block.process.model.entries[0].sill() == 0) continue;
      const std::shared_ptr<const Kriging> kriging = Kriging::create(model->network, block.process, feedback);
      addKrigingSource(block.process, kriging,
                       errorLoadings(*model, block, *kriging, predictor.wrappedSlices(), feedback), feedback);
    }
  }
  const bool hasHoles =
      (model->errors.varianceInHoles(model->times, predictor.wrappedSlices()).array() > 0).any();
  if (model->errors.own || hasHoles) addGapSource(feedback);
}

void Simulator::addKrigingSource(const Process &process, std::shared_ptr<const Kriging> kriging,
                                 Matrix loadings, Feedback &feedback) {
  const Model &model = mPredictor.value().model();
  const Points &stations = model.network->stations();
  const Index columns = loadings.rows() * realisations();
  if (columns == 0) return;
  if (columns * stations.rows() > kMostStationValues)
    throw InputError(concat("Tying ", realisations(), " realisations of ", loadings.rows(), " components to ",
                            stations.rows(), " stations needs too much memory. Lower REALIZATIONS to ",
                            kMostStationValues / stations.rows() / loadings.rows(),
                            ", or choose fewer SLICES."));
  Source &source = addSource(process.model.entries[0], std::move(loadings), model.network->diameter(),
                             std::ssize(model.blocks), feedback);
  Matrix values(stations.rows(), columns);
  Quiet quiet(feedback);
  parallelChunks(stations.rows(), 256, quiet, [&](Index first, Index count) {
    values.middleRows(first, count) =
        source.fields.at(stations.middleRows(first, count),
                         model.network->options().covariates.middleRows(first, count), feedback);
  });
  addMeasurementErrors(process.errors, values, feedback);
  source.atStations = kriging->prepare(std::move(values));
  source.kriging = std::move(kriging);
}

// The gauges get a small error, so that one in a gap still has a score. The source has no loadings, since
// persistentScores() takes their place.
void Simulator::addRainSource(Feedback &feedback) {
  const Model &model = mPredictor.value().model();
  const Variogram variogram =
      withShowers(leadVariogram(model), model.rain.spacing, model.network->diameter());
  const double near = variogram.semivarianceAt(model.rain.spacing);
  const Process process =
      Process::of(variogram.scaled(1 / near), kGaugeError * model.rain.reliability.cwiseInverse());
  addKrigingSource(process, Kriging::create(model.network, process, feedback), Matrix(mSlices + 1, 0),
                   feedback);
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
  Index size = std::clamp<Index>(10'000'000 / (width * realisations()), 1, 256);
  for (const auto &[k, own] : mCovariates) size = std::min(size, own->batchSize());
  return size;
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

// `variances` are those of the simulated kriging errors.
Matrix Simulator::factorsOf(const Latent &latent, const Matrix &variances) const {
  const Predictor &predictor = mPredictor.value();
  const Model &model = predictor.model();
  Matrix wanted = Matrix::Ones(variances.rows(), variances.cols());
  if (model.rain.isEmpty()) {
    wanted = predictor
                 .deviation({.krigingVariance = latent.krigingVariance,
                             .driftVariance = latent.driftVariance,
                             .localFactors = latent.localFactors})
                 .cwiseAbs2();
    if (!mOptions.withUnexplained)
      wanted -= predictor.deviation({.krigingVariance = 0 * variances, .localFactors = latent.localFactors})
                    .cwiseAbs2();
  }
  return (variances.array() > 0).select((wanted.array().max(0) / variances.array()).sqrt(), 0);
}

Matrix Simulator::errorScores(const Targets &targets, const Covariates &covariates, const Latent &latent,
                              const Feedback &feedback) const {
  const Predictor &predictor = mPredictor.value();
  const bool isRain = !predictor.model().rain.isEmpty();
  const Points points = snapped(targets.points);
  Matrix values = Matrix::Zero(points.rows(), mSlices * realisations()),
         variances = Matrix::Zero(points.rows(), mSlices), gapScores;
  for (const Source &source : mSources) {
    Matrix scores = source.fields.at(points, covariates.fixed, feedback);
    if (source.isOfGaps) {
      gapScores = std::move(scores);
      continue;
    }
    const Kriging::Result kriged = source.kriging->predict(targets, source.atStations, true, feedback);
    scores -= kriged.values;
    if (isRain) {
      variances = kriged.variances.replicate(1, mSlices);
      for (Index r = 0; r < realisations(); ++r)
        values.middleCols(r * mSlices, mSlices) = persistentScores(
            predictor.model(), predictor.slices(), scores.middleCols(r * (mSlices + 1), mSlices + 1));
      continue;
    }
    variances += kriged.variances * source.loadings.colwise().squaredNorm();
    addLoaded(scores, source.loadings, values);
  }

  const Matrix factors = factorsOf(latent, variances),
               deviations = isRain ? Matrix::Ones(points.rows(), mSlices) : predictor.deviation(latent);
  const Matrix gapDeviations = latent.observationVariance.cwiseSqrt();
  for (Index r = 0; r < realisations(); ++r) {
    auto realisation = values.middleCols(r * mSlices, mSlices);
    realisation = realisation.cwiseProduct(factors);
    if (const Index count = gapScores.cols() / realisations(); count > 0 && gapDeviations.size() > 0)
      realisation += product(gapScores.middleCols(r * count, count), mSources.back().loadings)
                         .cwiseProduct(gapDeviations);
    realisation = (deviations.array() > 0).select(realisation.cwiseQuotient(deviations), 0);
  }
  return values;
}

Matrix Simulator::conditional(const ConstMatrixRef &xy, const Covariates &covariates,
                              const Feedback &feedback) const {
  const Predictor &predictor = mPredictor.value();
  const Targets targets = predictor.locate(xy, covariates);
  const Latent latent = predictor.latent(targets, covariates,
                                         predictor.model().rain.isEmpty() || !mCovariates.empty(), feedback);
  Matrix values = mCovariates.empty() ? errorScores(targets, covariates, latent, feedback)
                                      : scoresWithCovariates(xy, targets, covariates, latent, feedback);
  const Distribution distribution = predictor.distribution(latent);
  for (Index r = 0; r < realisations(); ++r)
    values.middleCols(r * mSlices, mSlices) = distribution.atScores(values.middleCols(r * mSlices, mSlices));
  return values;
}

Matrix Simulator::simulate(const ConstMatrixRef &xy, const Covariates &covariates,
                           const Feedback &feedback) const {
  if (mPredictor) return conditional(xy, covariates, feedback);
  const Points points = mSpace.embed(xy);
  Matrix values = mMean.replicate(xy.rows(), realisations());
  for (const Source &source : mSources)
    addLoaded(source.fields.at(points, feedback), source.loadings, values);
  mTransform.backward(values);
  return values;
}

}  // namespace curvekrige
