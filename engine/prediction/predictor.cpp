#include "curvekrige/prediction/predictor.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kernels/lowrank.h"
#include "curvekrige/laws/law.h"
#include "curvekrige/laws/monotonelaw.h"
#include "curvekrige/prediction/covariateerrors.h"
#include "curvekrige/prediction/localfeatures.h"
#include "curvekrige/prediction/rainfeatures.h"

namespace curvekrige {
namespace {

constexpr ProductOptions kAdd{.update = ProductOptions::Update::Add};

// The blocks that krige the same data, with weights that do not change along the curve, if there are several.
std::vector<const Block *> mergeable(const Model &model) {
  std::vector<const Block *> most;
  if (model.network->isLocal() || model.times.size() < 2 * model.network->stations().rows()) return most;
  for (const Block &first : model.blocks) {
    std::vector<const Block *> alike;
    for (const Block &block : model.blocks) {
      if (block.data == first.data && block.basis == first.basis && block.loadings.size() == 0 &&
          block.process.sets.size() == 1 && block.data->cols() == model.times.size() &&
          (block.weight.array() == block.weight[0]).all())
        alike.push_back(&block);
    }
    if (alike.size() > std::max<size_t>(1, most.size())) most = alike;
  }
  return most;
}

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
      mOffset(Eigen::RowVectorXd::Zero(slices.size())) {
  const Vector &times = mModel->times;
  for (const double time : slices) {
    if (!mModel->covers(time))
      throw InputError(concat("The slice ", time, " lies outside the curves, which run from ", times[0],
                              " to ", times[times.size() - 1], ". Choose SLICES within them."));
  }
  if (mModel->period > 0) mWrapped = wrapped(slices, times, mModel->period);
  const std::vector<const Block *> merged =
      suitsPatches() ? mergeable(*mModel) : std::vector<const Block *>();
  if (!merged.empty()) {
    mMerged = merged[0]->basis->evaluate(*merged[0]->data, mWrapped);
    mTests = testSigns(mMerged.rows());
  }
  for (const Block &block : mModel->blocks) {
    Part part{.kriging = Kriging::create(mModel->network, block.process, feedback),
              .traceWeight = block.traceWeight};
    const Eigen::RowVectorXd weight = atSlices(block.weight.transpose());
    Index end = weight.size();
    while (part.first < end && weight[part.first] == 0) ++part.first;
    while (part.first < end && weight[end - 1] == 0) --end;
    part.count = end - part.first;
    const auto weighted = [&](const ConstMatrixRef &coefficients) {
      Matrix values = block.basis->evaluate(coefficients, mWrapped.segment(part.first, part.count));
      if (!weight.isOnes(0)) values.array().rowwise() *= weight.segment(part.first, part.count).array();
      return values;
    };
    // Few coefficients for many slices are cheaper to krige as they are.
    const Index size = block.basis->size();
    if (block.loadings.size() > 0)
      part.loadings = weighted(block.loadings);
    else if (2 * size < part.count && 2 * size < block.data->rows())
      part.loadings = weighted(Matrix::Identity(size, size));
    part.isMerged = std::ranges::count(merged, &block) > 0;
    part.data = part.kriging->prepare(
        part.isMerged ? Matrix(block.weight[0] * Matrix::Identity(mMerged.rows(), mMerged.rows()))
        : part.loadings.rows() > 0 ? *block.data
                                   : weighted(*block.data));
    part.data.isLong = block.data->cols() >= budget.patchTimes;
    if (block.offset.size() > 0)
      mOffset.segment(part.first, part.count) += weighted(block.offset.transpose());
    if (block.profile.size() > 0) part.profile = atSlices(block.profile);
    mParts.push_back(std::move(part));
  }

  const ObservationErrors &errors = mModel->errors;
  if (errors.own) mParts[0].data.carry(atSlices(*errors.own), atSlices(*errors.shared));
  mHoles = errors.varianceInHoles(times, mWrapped);
  if (!mModel->localVariance.isEmpty()) mLocal = std::make_shared<LocalFeatures>(*mModel, mWrapped);

  if (!mModel->rain.isEmpty()) mRain = std::make_shared<RainFeatures>(*mModel, mWrapped);
  if (!mModel->direction.isEmpty())
    mAlong = std::make_shared<Predictor>(mModel->direction.along, slices, feedback, budget);

  if (mModel->monotony != Monotony::None && mModel->covariates.varying.empty() &&
      (slices.size() != times.size() || slices != times))
    mWhole = std::make_shared<Predictor>(mModel, times, feedback, budget);

  const Kriging &lead = *mParts[0].kriging;
  if (!mModel->surface.isEmpty())
    mSurfaceData = lead.prepare(
        mModel->surface.design(sideBySide(mModel->network->stations(), mModel->covariates.fixed)));
  for (const Matrix &feature : mModel->varying.features(mModel->covariates.varying))
    mVaryingData.emplace_back(lead.prepare(atSlices(feature))).isLong = true;
  if (!mModel->varying.isEmpty()) mCovariateErrors = std::make_shared<CovariateErrors>(mModel, mWrapped);
}

bool Predictor::suitsPatches() const { return mSuitsPatches; }

void Predictor::expectPatches() {
  mMergedSingles = mMerged.cast<float>();
  for (Part &part : mParts)
    if (part.data.isLong && !part.isMerged) part.data.singles = part.data.values.cast<float>();
}

Matrix Predictor::atSlices(const ConstMatrixRef &byTime) const {
  return interpolate(byTime, mModel->times, mWrapped);
}

double Predictor::cost(const Wanted &wanted) const {
  const Network &network = *mModel->network;
  double total =
      (mAlong ? mAlong->cost(wanted) : 0) + (mRain ? 500 * static_cast<double>(mSlices.size()) : 0);
  for (size_t b = 0; b < mParts.size(); ++b) {
    const Process &process = mModel->blocks[b].process;
    auto rows = static_cast<double>(mModel->blocks[b].data->rows());
    if (network.isLocal() && network.options().neighbours > 0)
      rows = std::min<double>(rows, network.options().neighbours * std::ssize(process.sets));
    const bool variance = wanted.needsVariance() && mParts[b].profile.size() > 0;
    total += static_cast<double>(process.predicted()) * rows *
             (100 + 2 * static_cast<double>(mParts[b].data.columns) + (variance ? rows : 0));
    if (variance && mParts[b].data.own.size() > 0)
      total += 2 * rows * (rows + 2 * static_cast<double>(mSlices.size()));
    total +=
        2 * static_cast<double>(mParts[b].loadings.size()) + (network.isLocal() ? rows * rows * rows : 0);
  }
  return total;
}

Distribution Predictor::distribution(const ConstMatrixRef &xy, const Covariates &covariates,
                                     const Wanted &wanted, const Feedback &feedback) const {
  Targets targets = locate(xy, covariates);
  targets.isSurface = wanted.surface && mModel->filtersNugget;
  targets.isPatch = wanted.patch && suitsPatches();
  // Rain takes its spread from the gauges.
  if (!mRain && (wanted.deviation || wanted.interval || mModel->needsVariance()))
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
  Points points = mModel->space.embed(xy);
  Matrix drift = design(mModel->drift, sideBySide(points, covariates.fixed));
  return mModel->network->locate(std::move(points), std::move(drift), covariates.fixed);
}

Latent Predictor::latent(const Targets &targets, const Covariates &covariates, bool withVariance,
                         const Feedback &feedback) const {
  Latent result = krige(targets, covariates, withVariance, feedback);
  if (withVariance) addLocalFactors(targets, result);
  return result;
}

void Predictor::addLocalFactors(const Targets &targets, Latent &latent) const {
  if (mLocal) latent.localFactors = mLocal->factors(targets, latent);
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
  Matrix weights = Matrix::Zero(count, mMerged.rows());
  for (const Part &part : mParts) {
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
  if (mMerged.size() > 0 && targets.isPatch) {
    const LowRank compressed(weights, mTests);
    add(mMergedSingles.size() > 0 ? compressed.expand(compressed.reduce(weights), mMergedSingles)
                                  : compressed.times(weights, mMerged),
        0);
  } else if (mMerged.size() > 0) {
    add(product(weights, mMerged), 0);
  }
  if (latent.values.size() == 0) latent.values.setZero(count, mSlices.size());
  latent.values.rowwise() += mOffset;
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
  if (mRain) {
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
  Targets own = targets.folds
                    ? along.network->holdOut(targets.heldOut, *targets.folds)
                    : along.network->locate(targets.points,
                                            design(along.drift, sideBySide(targets.points, covariates.fixed)),
                                            covariates.fixed);
  own.isSurface = targets.isSurface;
  own.isPatch = targets.isPatch;
  return mAlong->latent(own, covariates, withVariance, feedback);
}

void Predictor::addRegression(const Targets &targets, const Covariates &covariates, bool withVariance,
                              Latent &latent, const Feedback &feedback) const {
  const auto kriged = [&](const Kriging::Data &data) {
    return mParts[0].kriging->predict(targets, data, false, feedback).values;
  };
  if (withVariance) latent.driftVariance = Matrix::Zero(targets.points.rows(), mSlices.size());
  if (const Gam &surface = mModel->surface; !surface.isEmpty()) {
    const Matrix columns = surface.design(sideBySide(targets.points, covariates.fixed));
    multiply(columns, atSlices(surface.coefficients), latent.values, kAdd);
    if (withVariance) {
      latent.surfaceRest = columns - kriged(mSurfaceData);
      const Matrix squares = product(latent.surfaceRest, surface.inverse).cwiseProduct(latent.surfaceRest);
      latent.driftVariance =
          product(product(squares, Vector::Ones(squares.cols())), atSlices(surface.noise.transpose()));
      if (!targets.heldOut.empty() && mModel->surfaceLeverages.size() > 0)
        latent.driftVariance.array().colwise() /= 1 - mModel->surfaceLeverages(targets.heldOut).array();
    }
  }
  if (const VaryingDrift &varying = mModel->varying; !varying.isEmpty()) {
    std::vector<Matrix> features = varying.features(covariates.varying);
    latent.values += combineFeatures(features, atSlices(varying.coefficients));
    if (!withVariance) return;
    const Index size = std::ssize(features);
    const Matrix covariances = atSlices(varying.covariances);
    for (Index k = 0; k < size; ++k) features[k] -= kriged(mVaryingData[k]);
    for (Index k = 0; k < size; ++k)
      latent.driftVariance +=
          features[k].cwiseProduct(combineFeatures(features, covariances.middleRows(k * size, size)));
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
  if (mRain) return mRain->distribution(latent);
  Matrix deviations = latent.krigingVariance.size() > 0 ? deviation(latent) : Matrix();
  if (mAlong) {
    const Matrix sdAlong = deviations.size() > 0 ? mAlong->deviation(*latent.along) : Matrix();
    return {*mModel,
            std::make_shared<DirectionLaw>(*mModel, latent.values, latent.along->values, deviations, sdAlong),
            latent.traceVariance + latent.along->traceVariance};
  }
  std::shared_ptr<const Law> law =
      std::make_shared<NormalLaw>(*mModel, std::move(latent.values), std::move(deviations));
  if (mModel->monotony != Monotony::None)
    law = std::make_shared<MonotoneLaw>(law, risingOrder(mSlices, mModel->monotony));
  return {*mModel, law, std::move(latent.traceVariance)};
}

Prediction Predictor::finish(Latent latent, const Wanted &wanted) const {
  return summaries(distribution(std::move(latent)), wanted);
}

}  // namespace curvekrige
