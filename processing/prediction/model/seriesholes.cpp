#include "processing/prediction/model/seriesholes.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/standin.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/prediction/covariateerrors.h"
#include "processing/input/data/messages.h"
#include "processing/prediction/model/layermodel.h"

namespace curvekrige {
namespace {

// Round choices: the bands that tell whether a series covers a place, and the places that repay reading them
// ahead.
constexpr Index kBandsPooled = 16, kManyUncovered = 64;
constexpr double kPlacesExpected = 1e5;

}  // namespace

SeriesHoles::SeriesHoles(const LayerModel &fitted, const Vector &slices, Indices skipped)
    : mModel(fitted.model),
      mModels(fitted.standIns),
      mSlices{fitted.observed.slices.axis, heldWithin(*mModel, slices)},
      mSkipped(std::move(skipped)),
      mCrs(fitted.observed.sites.crs) {
  if (fitted.observed.values.size() == 0) return;
  for (Index next = 0; const DriftSource &source : markedByUse(fitted)) {
    if (!source.variesInTime()) continue;
    const Index k = next++;
    if (!source.raster || !source.isUsed) continue;
    BandWeights pooled(1);
    for (const Index band : sampleIndices(source.raster->bandCount(), kBandsPooled))
      pooled[0].push_back({band});
    mSeries.push_back(
        {k, source.name, source.raster->with(pooled, source.sampling),
         interpolate(Matrix(mModel->covariates.varying[k].colwise().mean()), mModel->times, mSlices.times)});
  }
  if (!mSeries.empty()) mSample = {{}, fitted.observed.sites.xy, mModel->times, fitted.observed.values};
}

// The slices of one run may all lie in a hole, so other bands are asked too.
SeriesHoles::Places SeriesHoles::coveredBy(const Series &series, const Mask &gaps, const Matrix &xy,
                                           const Feedback &feedback) const {
  Places isCovered = !gaps.rowwise().all();
  Indices doubtful = allIndices(xy.rows());
  std::erase_if(doubtful, [&](Index i) { return isCovered[i] || !xy.row(i).allFinite(); });
  if (doubtful.empty() || (mSlices.times.size() == mModel->times.size() && mSlices.times == mModel->times &&
                           gaps.cols() == series.pooled.bandCount()))
    return isCovered;
  const auto readAhead = [&] {
    RasterSampler raster = series.pooled;
    Quiet quiet(feedback);
    raster.expect(mSample.xy, mCrs, kPlacesExpected, quiet);
    return raster;
  };
  const RasterSampler &raster =
      std::ssize(doubtful) < kManyUncovered ? series.pooled : mReadAhead.at(series.covariate, readAhead);
  const Matrix pooled = raster.sample(selectRows(xy, doubtful), mCrs, feedback);
  for (Index k = 0; const Index i : doubtful) isCovered[i] = !std::isnan(pooled(k++));
  return isCovered;
}

const Predictor &SeriesHoles::predictorWithout(const Indices &missing, const Feedback &feedback) const {
  const auto fit = [&] {
    Quiet quiet(feedback);
    try {
      return modelWithout(*mModel, mSample, missing, quiet);
    } catch (const InputError &error) {
      refuse(tr("The covariate '%1' has holes, and the stations cannot be fitted without it (%2). Fill its "
                "holes, or choose SLICES or places that it covers.")
                 .arg(std::ranges::find(mSeries, missing[0], &Series::covariate)->name,
                      QString::fromUtf8(error.what())));
    }
  };
  return mPredictors.at(missing, [&] {
    return Predictor(mModels->at({mModel, missing}, fit), mSlices.times, feedback);
  });
}

std::vector<StandIn> SeriesHoles::mend(Covariates &covariates, const Matrix &xy,
                                       const Feedback &feedback) const {
  std::vector<std::pair<const Series *, Mask>> holes;
  Places isKnown = Places::Constant(xy.rows(), true);
  for (const Series &series : mSeries) {
    if (!covariates.varying[series.covariate].hasNaN()) continue;
    const Mask gaps = covariates.varying[series.covariate].array().isNaN();
    isKnown = isKnown && coveredBy(series, gaps, xy, feedback);
    holes.emplace_back(&series, gaps);
  }
  if (holes.empty()) return {};
  if (covariates.fixed.size() > 0) isKnown = isKnown && covariates.fixed.array().isFinite().rowwise().all();

  std::map<Indices, Mask> byMissing{{{}, isKnown.replicate(1, mSlices.times.size())}};
  for (auto &[series, where] : holes) {
    where = where && isKnown.replicate(1, where.cols());
    for (const Index slice : mSkipped) where.col(slice).setConstant(false);
    Matrix &values = covariates.varying[series->covariate];
    values = where.select(series->usual.replicate(values.rows(), 1), values);
    for (const auto &[missing, cells] : std::exchange(byMissing, {})) {
      Indices more = missing;
      more.push_back(series->covariate);
      if (const Mask others = cells && !where; others.any()) byMissing[missing] = others;
      if (const Mask lacking = cells && where; lacking.any()) byMissing[more] = lacking;
    }
    const std::lock_guard lock(mMutex);
    for (Index slice = 0; slice < where.cols(); ++slice)
      if (where.col(slice).any()) mSlicesMet[series->name].insert(slice);
  }
  std::vector<StandIn> standIns;
  for (auto &[missing, where] : byMissing)
    if (!missing.empty()) standIns.push_back({&predictorWithout(missing, feedback), std::move(where)});
  return standIns;
}

std::shared_ptr<const Model> SeriesHoles::modelOf(const StandIn &standIn) const {
  return {mModels, &standIn.predictor->model()};
}

void SeriesHoles::log(Feedback &feedback) const {
  const std::lock_guard lock(mMutex);
  for (const auto &[name, slices] : mSlicesMet) {
    QStringList labels;
    for (const Index slice : slices) labels << mSlices.axis.label(mSlices.times[slice]);
    logWarning(feedback,
               tr("The covariate '%1' has holes at some places in %2 of the slices: %3. Those values "
                  "are predicted without it, and have the wider intervals of the stations alone.")
                   .arg(name, QString::number(labels.size()), input::firstNames(labels)));
  }
}

}  // namespace curvekrige
