#include "curvekrige/prediction/patchpredictor.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// With up to so many, solving for each place costs less than finding a basis first. A round choice.
constexpr Index kFewRows = 128;

/// The sum of the systems' weights, each times its share.
LowRankWeights averaged(const std::vector<std::pair<const LowRankWeights *, double>> &systems,
                        double tolerance) {
  LowRankWeights sum = *systems[0].first;
  sum.reduced *= systems[0].second;
  if (systems.size() == 1 && sum.basis.size() > 0) return sum;
  Matrix weights = sum.expanded();
  for (size_t k = 1; k < systems.size(); ++k) weights += systems[k].second * systems[k].first->expanded();
  return LowRankWeights{{}, std::move(weights), std::move(sum.rows)}.compressed(tolerance);
}

/// Those of the first `stations` rows, whose gaps have errors.
LowRankWeights ofPredictedVariable(LowRankWeights weights, Index stations) {
  if (weights.rows.empty()) weights.rows = allIndices(weights.reduced.cols());
  std::erase_if(weights.rows, [=](Index row) { return row >= stations; });
  weights.reduced = weights.reduced.leftCols(std::ssize(weights.rows)).eval();
  return weights;
}

/// The squares of the weights, without the stations whose squares all stay below `least`.
LowRankWeights squaresAbove(const LowRankWeights &weights, double least) {
  // An orthonormal basis keeps the sum of a station's squares, which rules most of them out.
  Indices likely = allIndices(weights.reduced.cols()), kept;
  std::erase_if(likely, [&](Index k) { return weights.reduced.col(k).squaredNorm() < least; });
  const Matrix all =
      LowRankWeights{weights.basis, selectColumns(weights.reduced, likely)}.expanded().cwiseAbs2();
  LowRankWeights squares;
  for (Index k = 0; k < all.cols(); ++k) {
    if (all.col(k).maxCoeff() < least) continue;
    kept.push_back(k);
    squares.rows.push_back(weights.rows[likely[k]]);
  }
  squares.reduced = selectColumns(all, kept);
  return squares;
}

}  // namespace

PatchPredictor::PatchPredictor(std::shared_ptr<const Model> model, Vector slices, Vector wrappedSlices,
                               std::vector<std::shared_ptr<const Kriging>> krigings,
                               std::shared_ptr<const PatchPredictor> along)
    : mModel(std::move(model)),
      mSlices(std::move(slices)),
      mWrapped(std::move(wrappedSlices)),
      mKrigings(std::move(krigings)),
      mAlong(std::move(along)),
      mShortData(mKrigings.size()) {
  for (const auto &kriging : mKrigings) mWeighers.emplace_back(*kriging);
  for (size_t b = 0; b < mKrigings.size(); ++b)
    if (isShort(mModel->blocks[b])) mShortData[b] = mKrigings[b]->prepare(*mModel->blocks[b].data);
  if (!mModel->surface.isEmpty()) mSurfaceAtStations = surfaceAtStations(*mModel);
}

// Rain takes its spread from the gauges.
bool PatchPredictor::needsDeviations(const Wanted &wanted) const {
  return mModel->rain.isEmpty() && (wanted.deviation || wanted.interval || mModel->needsVariance());
}

bool PatchPredictor::needsAllTimes() const {
  return mModel->monotony != Monotony::None && mModel->covariates.varying.empty();
}

const CentreTables &PatchPredictor::centreTables(const Feedback &feedback) const {
  return mCentres.get(
      [&] { return CentreTables(*mModel, needsAllTimes() ? mModel->times : mWrapped, {}, feedback); });
}

const ErrorTables &PatchPredictor::errorTables(const Feedback &feedback) const {
  return mErrors.get([&] { return ErrorTables(*mModel, mWrapped, localFeatures(), {}, feedback); });
}

const LocalFeatures *PatchPredictor::localFeatures() const {
  if (mModel->localVariance.isEmpty()) return nullptr;
  return mLocal.get([&] { return std::make_unique<LocalFeatures>(*mModel, mWrapped); }).get();
}

const RainFeatures &PatchPredictor::rainFeatures() const {
  return *mRain.get([&] { return std::make_unique<RainFeatures>(*mModel, mWrapped, true); });
}

void PatchPredictor::expect(const Wanted &wanted, const Feedback &feedback) const {
  centreTables(feedback);
  if (needsDeviations(wanted) || wanted.traceVariance) errorTables(feedback);
  if (mAlong) mAlong->expect(wanted, feedback);
}

Patch PatchPredictor::at(Targets targets, const Covariates &covariates, const Wanted &wanted,
                         const Feedback &feedback, double errorTolerance) const {
  targets.isSurface = wanted.surface && mModel->filtersNugget;
  return {*this, targets, covariates, wanted, errorTolerance, feedback};
}

PatchTerms PatchPredictor::termsAt(const Targets &targets, const Matrix &fixed, const CentreTables &centres,
                                   const ErrorTables *errors, const Tolerances &tolerances,
                                   const Feedback &feedback) const {
  return solve(targets, fixed, centres, errors, tolerances, feedback).terms;
}

PatchPredictor::Solved PatchPredictor::solve(const Targets &targets, const Matrix &fixed,
                                             const CentreTables &centres, const ErrorTables *errors,
                                             const Tolerances &tolerances, const Feedback &feedback) const {
  const Index places = targets.points.rows();
  std::vector<bool> needsWeights(mKrigings.size());
  for (const CentreTables::Record &record : centres.records)
    for (const auto &share : record.blocks) needsWeights[share.first] = record.values.columns() > 0;
  if (errors && (mModel->errors.own || !mModel->surface.isEmpty() || !mModel->varying.isEmpty()))
    needsWeights[0] = true;

  Solved solved{.variances = Matrix(places, 0), .ownVariance = Vector::Zero(places)};
  PatchTerms &terms = solved.terms;
  terms.ofCurves.resize(places, 0);
  Vector check = 0 * targets.points.rowwise().sum();  // kNoData where a place has no prediction
  std::vector<LowRankWeights> weights(mKrigings.size());
  for (size_t b = 0; b < mKrigings.size(); ++b) {
    const Block &block = mModel->blocks[b];
    const bool hasVariance = errors && block.profile.size() > 0, isLong = !isShort(block);
    Matrix variances;
    if (!isLong) {
      const Kriging::Result kriged = mKrigings[b]->predict(targets, mShortData[b], hasVariance, feedback);
      terms.ofCurves = sideBySide(terms.ofCurves, kriged.values);
      variances = kriged.variances;
    }
    const double ofOneSystem = block.data->rows() > kFewRows ? tolerances.ofValues : 0;
    if (needsWeights[b] || (isLong && hasVariance)) {
      PatchWeights found = mWeighers[b].weigh(targets, ofOneSystem,
                                              isLong && hasVariance ? tolerances.ofErrors / 2 : 0, feedback);
      weights[b] = std::move(found.ofRows);
      check(found.unknown).setConstant(kNoData);
      if (isLong) variances = found.variances;
      Matrix scores(block.data->rows(), 0);
      for (size_t k = b - centres.componentsTakenOff[b]; k < b; ++k)
        scores = sideBySide(scores, *mModel->blocks[k].data);
      if (scores.cols() > 0) terms.ofCurves.rightCols(scores.cols()) -= weights[b].times(scores);
    }
    if (!hasVariance) continue;
    solved.variances = sideBySide(solved.variances, variances.leftCols(block.profile.rows()));
    solved.ownVariance += block.traceWeight * variances.leftCols(block.profile.rows()).rowwise().sum();
  }
  for (const CentreTables::Record &record : centres.records) {
    std::vector<std::pair<const LowRankWeights *, double>> systems;
    systems.reserve(record.blocks.size());
    for (const auto &[b, share] : record.blocks) systems.emplace_back(&weights[b], share);
    terms.ofRecords.push_back(record.values.columns() > 0
                                  ? SingleWeights(averaged(systems, tolerances.ofValues))
                                  : SingleWeights());
  }
  solved.lead = std::move(weights[0]);
  if (const Gam &surface = mModel->surface; !surface.isEmpty()) {
    const Matrix columns = surface.design(sideBySide(targets.points, fixed));
    terms.ofCurves = sideBySide(terms.ofCurves, columns);
    if (errors)
      solved.variances =
          sideBySide(solved.variances,
                     surfaceVariances(surface, columns - solved.lead.times(mSurfaceAtStations)).cwiseAbs());
  }
  check += terms.ofCurves.rowwise().sum() + solved.variances.rowwise().sum();
  for (Index i = 0; i < places; ++i)
    if (!std::isfinite(check[i])) terms.unknown.push_back(i);
  solved.ownVariance(terms.unknown).setConstant(kNoData);
  if (errors) addErrorTerms(targets, *errors, tolerances.ofErrors, solved);
  return solved;
}

// The tolerance is shared among the parts. Those of the compressions are for data of the deviation 1, while
// the fills' errors and the ratios may be a few times their usual size.
void PatchPredictor::addErrorTerms(const Targets &targets, const ErrorTables &errors, double tolerance,
                                   Solved &solved) const {
  PatchTerms &terms = solved.terms;
  Vector factors = Vector::Ones(targets.points.rows());
  if (const LocalFeatures *local = localFeatures()) {
    LocalFeatures::OfPatch found = local->ofPatch(targets, solved.ownVariance);
    factors = found.factors;
    terms.ofRatios = SingleWeights(
        LowRankWeights{{}, std::move(found.weights), found.stations}.compressed(tolerance / 16));
  }
  solved.variances = sideBySide(solved.variances, Vector::Ones(factors.size()));
  terms.localFactors = factors.cast<float>();
  terms.ofProfiles =
      (factors.asDiagonal() * solved.variances * errors.usual.cwiseInverse().asDiagonal()).cast<float>();
  terms.ofProfiles(terms.unknown, Eigen::all).setZero();
  if (errors.own.stations() == 0) return;
  LowRankWeights gaps = ofPredictedVariable(solved.lead, errors.own.stations());
  terms.ofOwn = SingleWeights(squaresAbove(gaps, tolerance / 250));
  if (std::ssize(gaps.rows) == errors.own.stations()) gaps.rows.clear();
  terms.ofShared = SingleWeights(gaps.compressed(tolerance / 2));
}

}  // namespace curvekrige
