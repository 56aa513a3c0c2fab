#include "curvekrige/validation/sometimes.h"

#include <algorithm>

#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

Matrix columnsIfAny(const Matrix &byTime, const Indices &times) {
  return byTime.size() > 0 ? selectColumns(byTime, times) : byTime;
}

Vector entriesIfAny(const Vector &byTime, const Indices &times) {
  return byTime.size() > 0 ? Vector(byTime(times)) : byTime;
}

ObservationErrors errorsAt(const ObservationErrors &errors, const Indices &times) {
  ObservationErrors some{errors.stations};
  for (const Cell &cell : errors.faultyValues)
    if (const Index place = placeAmong(times, cell.time); place >= 0)
      some.faultyValues.push_back({cell.station, place});
  for (const Index time : errors.unsupported)
    if (const Index place = placeAmong(times, time); place >= 0) some.unsupported.push_back(place);
  if (!errors.own) return some;
  some.own = std::make_shared<Matrix>(selectColumns(*errors.own, times));
  some.shared = std::make_shared<Matrix>(selectColumns(*errors.shared, times));
  return some;
}

}  // namespace

Index placeAmong(const Indices &times, Index time) {
  const auto found = std::ranges::lower_bound(times, time);
  return found != times.end() && *found == time ? found - times.begin() : -1;
}

Covariates covariatesAt(const Covariates &covariates, const Indices &times) {
  Covariates some{covariates.fixed};
  for (const Matrix &values : covariates.varying) some.varying.push_back(selectColumns(values, times));
  for (const Matrix &sd : covariates.errors) some.errors.push_back(columnsIfAny(sd, times));
  return some;
}

// Member by member, as a copy would hold the whole record for a while.
Model modelAt(const Model &model, const Indices &times) {
  Model some;
  some.space = model.space;
  some.times = model.times(times);
  some.period = model.period;
  some.transform = model.transform;
  some.network = model.network;
  some.covariates = covariatesAt(model.covariates, times);
  some.drift = model.drift;
  some.surface = model.surface;
  some.surface.coefficients = columnsIfAny(model.surface.coefficients, times);
  some.surface.noise = entriesIfAny(model.surface.noise, times);
  some.varying = model.varying;
  some.varying.coefficients = columnsIfAny(model.varying.coefficients, times);
  some.varying.covariances = columnsIfAny(model.varying.covariances, times);
  some.blocks = model.blocks;
  for (Block &block : some.blocks) {
    block.weight = entriesIfAny(block.weight, times);
    block.profile = columnsIfAny(block.profile, times);
  }
  some.calibration = model.calibration;
  some.calibration.unexplained = entriesIfAny(model.calibration.unexplained, times);
  some.calibration.scale = entriesIfAny(model.calibration.scale, times);
  some.errors = errorsAt(model.errors, times);
  some.filtersNugget = model.filtersNugget;
  const LocalVariance &local = model.localVariance;
  some.localVariance.stations = local.stations;
  some.localVariance.errors = columnsIfAny(local.errors, times);
  some.localVariance.levels = entriesIfAny(local.levels, times);
  some.localVariance.levelShift = local.levelShift;
  for (const auto part : {&LocalVariance::covariateScales, &LocalVariance::coefficients, &LocalVariance::low,
                          &LocalVariance::high})
    some.localVariance.*part = local.*part;
  some.estimate = model.estimate;
  some.isNormalStated = model.isNormalStated;
  some.hasFoundMinimum = model.hasFoundMinimum;
  some.hasFoundMaximum = model.hasFoundMaximum;
  some.derivedCovariates = model.derivedCovariates;
  some.surfaceLeverages = model.surfaceLeverages;
  some.varyingModels = model.varyingModels;
  return some;
}

Matrix scorableAt(const ObservationErrors &errors, const Matrix &observed, const Indices &stations,
                  const Indices &times) {
  const bool hasEstimates =
      errors.own && errors.own->rows() == observed.rows() && errors.own->cols() == observed.cols();
  std::vector<Indices> faulty(times.size());
  for (const Cell &cell : errors.faultyValues)
    if (const Index place = placeAmong(times, cell.time); place >= 0) faulty[place].push_back(cell.station);
  Matrix result(stations.size(), times.size());
  Vector slice;
  for (Index k = 0; k < result.cols(); ++k) {
    slice = observed.col(times[k]);
    if (hasEstimates) slice = (errors.own->col(times[k]).array() > 0).select(kNoData, slice);
    for (const Index station : faulty[k]) slice[station] = kNoData;
    for (Index i = 0; i < result.rows(); ++i) result(i, k) = slice[stations[i]];
  }
  for (const Index time : errors.unsupported)
    if (const Index place = placeAmong(times, time); place >= 0) result.col(place).setConstant(kNoData);
  return result;
}

}  // namespace curvekrige
