#include "processing/prediction/observations/drift.h"

#include "curvekrige/kernels/linalg.h"
#include "processing/common/text.h"
#include "processing/input/readers/reader.h"

namespace curvekrige {

DriftSource DriftSource::open(const RasterReference &reference, const TransformContext &context) {
  const RasterSampler raster(reference, context);
  return {.kind = raster.bandCount() > 1 ? Kind::RasterSeries : Kind::Raster,
          .name = reference.name,
          .reference = reference,
          .raster = raster};
}

DriftSampler::DriftSampler(std::vector<DriftSource> sources, const Crs &crs, Vector slices,
                           const Feedback &feedback)
    : mSources(std::move(sources)), mCrs(crs), mSlices(std::move(slices)) {
  for (DriftSource &source : mSources) {
    if (source.raster)
      source.raster = source.raster->with(
          source.variesInTime() ? source.match.weights(mSlices) : BandWeights{{{0}}}, source.sampling);
    std::optional<Predictor> &predictor = mPredictors.emplace_back();
    if (!source.model || !source.isUsed) continue;
    const Vector &known = source.model->times;
    predictor.emplace(source.model, mSlices.cwiseMax(known.minCoeff()).cwiseMin(known.maxCoeff()), feedback);
  }
}

void DriftSampler::expect(const Matrix &xy, double count, Feedback &feedback) {
  for (DriftSource &source : mSources)
    if (source.raster && source.isUsed) source.raster->expect(xy, mCrs, count, feedback);
}

void DriftSampler::expect(const Grid &grid, Feedback &feedback) {
  if (std::ranges::any_of(mSources, &DriftSource::variesInTime))
    expect(latticeOf(grid), 1.0 * grid.part.width() * grid.part.height(), feedback);
}

Matrix DriftSampler::fieldsOf(const Sites &sites) const {
  Matrix fields(sites.size(), 0);
  for (const DriftSource &source : mSources) {
    if (source.kind != DriftSource::Kind::Field || !source.isUsed) continue;
    if (sites.fields.lookupField(source.name) < 0) {
      refuse(tr("The drift needs the field '%1' at every point to predict, and those points lack it. Add "
                "it to them, or give a raster of it in DRIFT_RASTERS.")
                 .arg(source.name));
    }
    fields = sideBySide(fields, numericField(sites, source.name));
  }
  return fields;
}

Covariates DriftSampler::at(const Matrix &xy, const Matrix &fields, bool withErrors,
                            const Feedback &feedback) const {
  return sample(xy, fields, true, withErrors, feedback);
}

Covariates DriftSampler::sample(const Matrix &xy, const Matrix &fields, bool withVarying, bool withErrors,
                                const Feedback &feedback) const {
  Covariates covariates{Matrix(xy.rows(), 0)};
  Index field = 0;
  Matrix classes;
  for (size_t k = 0; k < mSources.size(); ++k) {
    const DriftSource &source = mSources[k];
    if (source.variesInTime() && !withVarying) continue;
    if (const std::optional<Predictor> &predictor = mPredictors[k]) {
      Prediction kriged = predictor->predict(xy, {}, {.deviation = withErrors}, feedback);
      covariates.varying.push_back(std::move(kriged.values));
      covariates.errors.push_back(std::move(kriged.sd));
      continue;
    }
    if (source.indicator &&
        (k == 0 || !mSources[k - 1].indicator || mSources[k - 1].position != source.position))
      classes = source.raster.value().sample(xy, mCrs, feedback);
    Matrix values = !source.isUsed      ? Matrix::Zero(xy.rows(), source.variesInTime() ? mSlices.size() : 1)
                    : source.indicator  ? Matrix(classes.unaryExpr(*source.indicator))
                    : source.raster     ? source.raster->sample(xy, mCrs, feedback)
                    : fields.cols() > 0 ? Matrix(fields.col(field++))
                                        : Matrix::Constant(xy.rows(), 1, kNoData);
    if (source.variesInTime()) {
      covariates.varying.push_back(std::move(values));
      covariates.errors.emplace_back();
    } else {
      covariates.fixed = sideBySide(covariates.fixed, values);
    }
  }
  return covariates;
}

GridOptions followingDrift(GridOptions options, const std::vector<DriftSource> &sources) {
  for (const DriftSource &source : sources)
    if (source.raster && !source.raster->geometry().isRotated())
      options.followed.push_back(templateOf(source.raster->geometry()));
  return options;
}

void requireMappable(const std::vector<DriftSource> &sources) {
  for (const DriftSource &source : sources) {
    if (source.kind != DriftSource::Kind::Field || !source.isUsed) continue;
    refuse(tr("The covariate '%1' is known only at points, so no raster can be made. Give a raster of it "
              "in DRIFT_RASTERS, or predict at TARGETS that have this field.")
               .arg(source.name));
  }
}

}  // namespace curvekrige
