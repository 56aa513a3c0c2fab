#include "processing/prediction/observations/drift.h"

#include "curvekrige/kernels/linalg.h"
#include "curvekrige/prediction/covariateerrors.h"
#include "processing/common/text.h"
#include "processing/input/readers/reader.h"
#include "processing/input/text/numbers.h"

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
    predictor.emplace(source.model, heldWithin(*source.model, mSlices), feedback);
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

QStringList classTexts(const Sites &sites, const QString &field) {
  const int column = sites.fields.lookupField(field);
  QStringList texts;
  for (const Attributes &row : sites.attributes) {
    const QString text = row.value(column).toString().simplified().toLower();
    // Two of the words for a missing number may well name a class.
    const bool isGap = input::isGapText(text.toStdString()) && text != "none" && text != "nil";
    texts << (isGap ? QString() : text);
  }
  return texts;
}

Matrix DriftSampler::fieldsOf(const Sites &sites) const {
  std::vector<Vector> columns;
  for (const DriftSource &source : mSources) {
    if (source.field.isEmpty() || !source.isUsed) continue;
    Vector &values = columns.emplace_back(Vector::Constant(sites.size(), kNoData));
    if (sites.fields.lookupField(source.field) < 0) {
      if (source.raster) continue;
      refuse(
          (source.indicator
               ? tr("The drift needs the classes in the field '%1' at every point to predict, and those "
                    "points "
                    "lack it. Add it to them, or fit with a raster of the classes in DRIFT_CLASSES instead.")
               : tr("The drift needs the field '%1' at every point to predict, and those points lack it. Add "
                    "it to them, or give a raster of it in DRIFT_RASTERS."))
              .arg(source.field));
    }
    if (const auto &indicator = source.indicator) {
      for (Index i = 0; const QString &text : classTexts(sites, source.field))
        values[i++] = (*indicator)(static_cast<double>(indicator->texts.indexOf(text)));
    } else {
      values = numericField(sites, source.field);
    }
  }
  Matrix fields(sites.size(), columns.size());
  for (Index k = 0; k < fields.cols(); ++k) fields.col(k) = columns[k];
  return fields;
}

Covariates DriftSampler::at(const Matrix &xy, const Matrix &fields, bool withErrors,
                            const Feedback &feedback) const {
  return sample(xy, fields, true, withErrors, feedback);
}

Covariates DriftSampler::sample(const Matrix &xy, const Matrix &fields, bool withVarying, bool withErrors,
                                const Feedback &feedback) const {
  Covariates covariates{
      Matrix::Zero(xy.rows(), std::ranges::count(mSources, false, &DriftSource::variesInTime))};
  Index field = 0, column = -1;
  Vector heights;
  Matrix classes;
  int classesOf = -1;
  const Terrain *terrain = nullptr;
  std::vector<Landform> landforms;
  Indices ofLandforms;
  for (size_t k = 0; k < mSources.size(); ++k) {
    const DriftSource &source = mSources[k];
    if (source.variesInTime()) {
      if (!withVarying) continue;
      Prediction found;
      if (const std::optional<Predictor> &predictor = mPredictors[k])
        found = predictor->predict(xy, {}, {.deviation = withErrors}, feedback);
      else
        found.values = source.isUsed ? source.raster.value().sample(xy, mCrs, feedback)
                                     : Matrix::Zero(xy.rows(), mSlices.size());
      covariates.varying.push_back(std::move(found.values));
      covariates.errors.push_back(std::move(found.sd));
      continue;
    }
    auto values = covariates.fixed.col(++column);
    if (!source.isUsed) continue;
    if (source.isLandform()) {
      landforms.push_back(source.landform);
      ofLandforms.push_back(column);
    } else if (source.raster && source.indicator) {
      if (std::exchange(classesOf, source.position) != source.position)
        classes = source.raster->sample(xy, mCrs, feedback);
      values = classes.unaryExpr(*source.indicator);
    } else {
      values =
          source.raster ? source.raster->sample(xy, mCrs, feedback) : Matrix::Constant(xy.rows(), 1, kNoData);
    }
    if (!source.field.isEmpty() && fields.cols() > 0) {
      const auto own = fields.col(field++);
      values = own.array().isNaN().select(values, own);
    }
    if (source.terrain) std::tie(terrain, heights) = std::pair(source.terrain.get(), Vector(values));
    for (double &value : values) value = std::clamp(value, source.low, source.high);
  }
  if (terrain && !landforms.empty())
    covariates.fixed(Eigen::all, ofLandforms) = terrain->at(landforms, xy, mCrs, heights, feedback);
  return covariates;
}

std::vector<std::shared_ptr<const Model>> varyingModelsOf(const std::vector<DriftSource> &sources) {
  std::vector<std::shared_ptr<const Model>> models;
  for (const DriftSource &source : sources)
    if (source.variesInTime()) models.push_back(source.model);
  return models;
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
              "in %2, or predict at TARGETS that have this field.")
               .arg(source.field, source.indicator ? tr("DRIFT_CLASSES instead") : QString("DRIFT_RASTERS")));
  }
}

}  // namespace curvekrige
