#include "curvekrige/prediction/predictor.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/kernels/linalg.h"

#include "curvekrige/laws/monotonelaw.h"
#include "curvekrige/prediction/covariateerrors.h"
#include "curvekrige/prediction/patchpredictor.h"
#include "curvekrige/prediction/prepared.h"

namespace curvekrige {
namespace {

constexpr ProductOptions kAdd{.update = ProductOptions::Update::Add};

// That which Wanted::patch promises, as a share of a standard error.
constexpr double kStrictTolerance = 1e-6;

Prediction summaries(const Distribution &distribution, const Wanted &wanted) {
  Prediction result;
  result.values = distribution.values(&result.bounded);
  if (wanted.deviation) result.sd = distribution.sd();
  if (wanted.interval) {
    result.lower = distribution.lower(wanted.confidence);
    result.upper = distribution.upper(wanted.confidence);
  }
  if (wanted.traceVariance) result.traceVariance = distribution.traceVariance();
  return result;
}

}  // namespace

Latent Latent::rows(const Indices &places) const {
  const auto some = [&](const ConstMatrixRef &all) {
    return all.size() > 0 ? selectRows(all, places) : Matrix();
  };
  Latent result{.isHeldOut = isHeldOut};
  for (const auto part : {&Latent::values, &Latent::krigingVariance, &Latent::driftVariance,
                          &Latent::surfaceRest, &Latent::observationVariance, &Latent::localFactors})
    result.*part = some(this->*part);
  for (const auto part : {&Latent::traceVariance, &Latent::ownVariance})
    if ((this->*part).size() > 0) result.*part = (this->*part)(places);
  for (const Matrix &rest : varyingRest) result.varyingRest.push_back(some(rest));
  for (const Matrix &effect : covariateEffects) result.covariateEffects.push_back(some(effect));
  return result;
}

void Latent::addObservationVariance(const ConstMatrixRef &variance) {
  if (observationVariance.size() == 0)
    observationVariance = variance;
  else
    observationVariance += variance;
}

void Latent::addErrorsOf(const Indices &stations, const ObservationErrors &errors) {
  if (errors.stations.size() == 0) return;
  const Vector own = selectRows(errors.stations, stations);
  addObservationVariance(Vector(own.array().isFinite().select(own, 0)).replicate(1, values.cols()));
}

Predictor::Predictor(std::shared_ptr<const Model> model, const Vector &slices, const Feedback &feedback,
                     const Budget &budget)
    : mModel(std::move(model)),
      mSuitsPatches(mModel->times.size() >= budget.patchTimes &&
                    mModel->times.size() <= budget.mostPatchTimes &&
                    mModel->network->stations().rows() >= budget.patchStations),
      mSlices(slices),
      mWrapped(slices),
      mCaches(std::make_shared<Caches>()) {
  const Vector &times = mModel->times;
  for (const double time : slices) {
    if (!mModel->covers(time))
      throw InputError(concat("The slice ", time, " lies outside the curves, which run from ", times[0],
                              " to ", times[times.size() - 1], ". Choose SLICES within them."));
  }
  if (mModel->period > 0) mWrapped = wrapped(slices, times, mModel->period);
  for (const Block &block : mModel->blocks)
    mKrigings.push_back(Kriging::create(mModel->network, block.process, feedback));
  mHoles = mModel->errors.varianceInHoles(times, mWrapped);
  if (!mModel->direction.isEmpty())
    mAlong = std::make_shared<Predictor>(mModel->direction.along, slices, feedback, budget);
  if (mModel->monotony != Monotony::None && mModel->covariates.varying.empty() &&
      (slices.size() != times.size() || slices != times))
    mWhole = std::make_shared<Predictor>(mModel, times, feedback, budget);
  if (!mModel->varying.isEmpty()) mCovariateErrors = std::make_shared<CovariateErrors>(mModel, mWrapped);
  if (mSuitsPatches)
    mPatches = std::make_shared<PatchPredictor>(mModel, mSlices, mWrapped, mKrigings,
                                                mAlong ? mAlong->mPatches : nullptr);
}

const Predictor::Prepared &Predictor::prepared() const {
  return mCaches->prepared.get([&] { return Prepared(*mModel, mWrapped, mKrigings, mSuitsPatches); });
}

bool Predictor::suitsPatches() const { return mSuitsPatches; }

void Predictor::expectPatches() {
  if (mPatches) mPatches->expect({}, Feedback());
}

const PatchPredictor &Predictor::patches() const {
  if (!mPatches) throw InputError("This model's record is too short for patches. Ask suitsPatches() first.");
  return *mPatches;
}

Matrix Predictor::atSlices(const ConstMatrixRef &byTime) const {
  return interpolate(byTime, mModel->times, mWrapped);
}

double Predictor::cost(const Wanted &wanted) const {
  const Network &network = *mModel->network;
  const auto slices = static_cast<double>(mSlices.size());
  double total = (mAlong ? mAlong->cost(wanted) : 0) + (mModel->rain.isEmpty() ? 0 : 500 * slices);
  for (const Block &block : mModel->blocks) {
    const Process &process = block.process;
    auto rows = static_cast<double>(block.data->rows());
    if (network.isLocal() && network.options().neighbours > 0)
      rows = std::min<double>(rows, network.options().neighbours * std::ssize(process.sets));
    const bool variance = wanted.needsVariance() && block.profile.size() > 0;
    const double columns = isShort(block) ? static_cast<double>(block.data->cols()) : slices;
    total += static_cast<double>(process.predicted()) * rows * (100 + 2 * columns + (variance ? rows : 0));
    if (variance && &block == mModel->blocks.data() && mModel->errors.own)
      total += 2 * rows * (rows + 2 * slices);
    total += (isShort(block) ? 2 * columns * slices : 0) + (network.isLocal() ? rows * rows * rows : 0);
  }
  return total;
}

Distribution Predictor::distribution(const ConstMatrixRef &xy, const Covariates &covariates,
                                     const Wanted &wanted, const Feedback &feedback) const {
  Targets targets = locate(xy, covariates);
  if (wanted.patch && mPatches)
    return mPatches->at(std::move(targets), covariates, wanted, feedback, kStrictTolerance).distribution();
  targets.isSurface = wanted.surface && mModel->filtersNugget;
  // Rain takes its spread from the gauges.
  if (mModel->rain.isEmpty() && (wanted.deviation || wanted.interval || mModel->needsVariance()))
    return distribution(latent(targets, covariates, true, feedback));
  Latent centres = krige(targets, covariates, wanted.traceVariance, feedback);
  centres.krigingVariance = Matrix();
  return distribution(std::move(centres));
}

Prediction Predictor::predict(const ConstMatrixRef &xy, const Covariates &covariates, const Wanted &wanted,
                              const Feedback &feedback) const {
  return summaries(distribution(xy, covariates, wanted, feedback), wanted);
}

Targets Predictor::locate(const ConstMatrixRef &xy, const Covariates &covariates) const {
  const auto fits = [&](const Matrix &values) {
    return values.rows() == xy.rows() && values.cols() == mSlices.size();
  };
  const auto isEmptyOrFits = [&](const Matrix &errors) { return errors.size() == 0 || fits(errors); };
  if (covariates.fixed.size() != xy.rows() * mModel->covariates.fixed.cols() ||
      (covariates.fixed.size() > 0 && covariates.fixed.rows() != xy.rows()) ||
      covariates.errors.size() > covariates.varying.size() ||
      !std::ranges::all_of(covariates.errors, isEmptyOrFits) ||
      covariates.varying.size() != mModel->covariates.varying.size() ||
      !std::ranges::all_of(covariates.varying, fits))
    throw InputError(
        "The covariates at the targets are not those that the model was fitted with. Give the same ones.");
  return locateFor(*mModel, mModel->space.embed(xy), covariates.fixed);
}

Latent Predictor::latent(const Targets &targets, const Covariates &covariates, bool withVariance,
                         const Feedback &feedback) const {
  Latent result = krige(targets, covariates, withVariance, feedback);
  if (withVariance) addLocalFactors(targets, result);
  return result;
}

void Predictor::addLocalFactors(const Targets &targets, Latent &latent) const {
  if (mModel->localVariance.isEmpty()) return;
  const auto make = [&] { return std::make_unique<LocalFeatures>(*mModel, mWrapped); };
  latent.localFactors = mCaches->local.get(make)->factors(targets, latent);
}

Latent Predictor::krige(const Targets &targets, const Covariates &covariates, bool withVariance,
                        const Feedback &feedback) const {
  const Index count = targets.points.rows();
  Latent latent{.isHeldOut = targets.folds != nullptr};
  if (withVariance) latent.traceVariance = Vector::Zero(count);
  const auto add = [&](Matrix values, Index first) {
    if (latent.values.size() == 0 && values.cols() == mSlices.size()) {
      latent.values = std::move(values);
      return;
    }
    if (latent.values.size() == 0) latent.values.setZero(count, mSlices.size());
    latent.values.middleCols(first, values.cols()) += values;
  };
  const Prepared &ready = prepared();
  Matrix weights = Matrix::Zero(count, ready.merged.rows());
  for (const Part &part : ready.parts) {
    const bool variance = withVariance && part.profile.size() > 0;
    if (part.count == 0 && !variance) continue;
    Kriging::Result kriged = part.kriging->predict(targets, part.data, variance, feedback);
    if (part.isMerged)
      weights += kriged.values;
    else
      add(part.loadings.rows() > 0 ? product(kriged.values, part.loadings) : std::move(kriged.values),
          part.first);
    if (!variance) continue;
    const auto variances = kriged.variances.leftCols(part.profile.rows());
    if (part.data.own.size() > 0) latent.addObservationVariance(kriged.variances.rightCols(mSlices.size()));
    if (latent.krigingVariance.size() == 0)
      latent.krigingVariance = product(variances, part.profile);
    else
      multiply(variances, part.profile, latent.krigingVariance, kAdd);
    for (const auto &column : variances.colwise()) latent.traceVariance += part.traceWeight * column;
  }
  if (ready.merged.size() > 0) add(product(weights, ready.merged), 0);
  if (latent.values.size() == 0) latent.values.setZero(count, mSlices.size());
  latent.values.rowwise() += ready.offset;
  if (!mModel->surface.isEmpty() || !mModel->varying.isEmpty())
    addRegression(targets, covariates, withVariance, latent, feedback);
  if (mWhole)
    latent.values = atSlices(mWhole->krige(targets, covariates, false, feedback).values);
  else if (mModel->monotony != Monotony::None)
    latent.values = rearranged(std::move(latent.values), risingOrder(mSlices, mModel->monotony));
  if (withVariance) {
    latent.ownVariance = latent.traceVariance;
    if ((mHoles.array() > 0).any()) latent.addObservationVariance(mHoles.transpose().replicate(count, 1));
    const Vector spans = quadratureWeights(mSlices);
    for (const Matrix *part : {&latent.driftVariance, &latent.observationVariance})
      if (part->size() > 0)
        latent.traceVariance += product(*part, quadratureWeights(mModel->times).sum() / spans.sum() * spans);
    if (targets.folds) latent.addErrorsOf(targets.heldOut, mModel->errors);
  }
  for (Index i = 0; i < count; ++i) {
    if (targets.points.row(i).allFinite()) continue;
    latent.values.row(i).setConstant(kNoData);
    if (withVariance) latent.krigingVariance.row(i).setConstant(latent.traceVariance[i] = kNoData);
  }
  if (!mModel->rain.isEmpty()) {
    latent.targets = {targets.points, {}, {}, targets.heldOut, targets.folds, targets.isSurface};
    latent.covariates.varying = covariates.varying;
  }
  if (mAlong)
    latent.along = std::make_shared<Latent>(latentAlong(targets, covariates, withVariance, feedback));
  return latent;
}

// The other component has a drift of its own.
Latent Predictor::latentAlong(const Targets &targets, const Covariates &covariates, bool withVariance,
                              const Feedback &feedback) const {
  const Model &along = mAlong->model();
  Targets own = targets.folds ? along.network->holdOut(targets.heldOut, *targets.folds)
                              : locateFor(along, targets.points, covariates.fixed);
  own.isSurface = targets.isSurface;
  return mAlong->latent(own, covariates, withVariance, feedback);
}

void Predictor::addRegression(const Targets &targets, const Covariates &covariates, bool withVariance,
                              Latent &latent, const Feedback &feedback) const {
  const auto kriged = [&](const Kriging::Data &data) {
    return mKrigings[0]->predict(targets, data, false, feedback).values;
  };
  if (withVariance) latent.driftVariance = Matrix::Zero(targets.points.rows(), mSlices.size());
  if (const Gam &surface = mModel->surface; !surface.isEmpty()) {
    const Matrix columns = surface.design(sideBySide(targets.points, covariates.fixed));
    multiply(columns, atSlices(surface.coefficients), latent.values, kAdd);
    if (withVariance) {
      latent.surfaceRest = columns - kriged(prepared().surface);
      latent.driftVariance =
          product(surfaceVariances(surface, latent.surfaceRest), atSlices(surface.noise.transpose()));
      if (!targets.heldOut.empty() && mModel->surfaceLeverages.size() > 0)
        latent.driftVariance.array().colwise() /= 1 - mModel->surfaceLeverages(targets.heldOut).array();
    }
  }
  if (const VaryingDrift &varying = mModel->varying; !varying.isEmpty()) {
    std::vector<Matrix> features = varying.features(covariates.varying);
    latent.values += combineFeatures(features, atSlices(varying.coefficients));
    if (!withVariance) return;
    for (size_t k = 0; k < features.size(); ++k) features[k] -= kriged(prepared().varying[k]);
    latent.driftVariance += varyingVariances(features, atSlices(varying.covariances));
    latent.varyingRest = std::move(features);
    CovariateErrors::addTo(latent, mCovariateErrors->effects(covariates, latent.traceVariance));
  }
}

Matrix Predictor::deviation(const Latent &latent) const {
  const Calibration &calibration = mModel->calibration;
  Matrix result = latent.krigingVariance;
  if (latent.driftVariance.size() > 0) result += latent.driftVariance.cwiseAbs();
  const Matrix unexplained = atSlices(calibration.unexplained.transpose()),
               scale = atSlices(calibration.scale.transpose()) /
                       (latent.isHeldOut ? calibration.allowance * calibration.margin : 1);
  for (Index t = 0; t < result.cols(); ++t)
    result.col(t) = scale(t) * (result.col(t).array() + unexplained(t));
  if (latent.localFactors.size() > 0) result.array() *= latent.localFactors.array();
  if (latent.observationVariance.size() > 0) result += latent.observationVariance;
  result = result.cwiseSqrt();
  return result;
}

Distribution Predictor::distribution(Latent latent) const {
  if (!mModel->rain.isEmpty()) {
    const auto make = [&] { return std::make_unique<RainFeatures>(*mModel, mWrapped); };
    return mCaches->rain.get(make)->distribution(std::move(latent));
  }
  CentresAndDeviations own{{}, latent.krigingVariance.size() > 0 ? deviation(latent) : Matrix()}, along;
  own.centres = std::move(latent.values);
  if (mAlong) {
    along.centres = latent.along->values;
    if (own.deviations.size() > 0) along.deviations = mAlong->deviation(*latent.along);
    latent.traceVariance += latent.along->traceVariance;
  }
  return distributionFrom(*mModel, mSlices, std::move(own), along, std::move(latent.traceVariance));
}

Prediction Predictor::finish(Latent latent, const Wanted &wanted) const {
  return summaries(distribution(std::move(latent)), wanted);
}

}  // namespace curvekrige
