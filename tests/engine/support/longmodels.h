// Models of every kind on a record that counts as long, and a patch of cells to predict.
#pragma once

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/terrain.h"

namespace curvekrige::support {

enum class ModelKind {
  Averaged,
  Given,
  Scores,
  Pointwise,
  Smoothed,
  Local,
  Slopes,
  Splines,
  Cokriging,
  Positive,
  Storms,
  Logarithm,
  Series,
  Rain,
  Direction,
  Rising
};

inline const Budget &budgetWithPatches() {
  static const Budget budget = [] {
    Budget small;
    small.patchTimes = small.patchStations = 1;
    // These only make the fits quick.
    small.mostStationsChosenAgain = small.longRecordTimes = small.longRecordValues = 1;
    small.pilotValues = 2000;
    return small;
  }();
  return budget;
}

struct LongModel {
  static constexpr Index kStations = 70, kTimes = 210, kCells = 250;

  /// The cells span a few stations. The first lies on one, and the second has no place.
  explicit LongModel(ModelKind kind) : cells(kCells, 2) {
    using enum ModelKind;
    Observations data = persistent(kStations, kTimes, 3);
    for (Index k = 0; k < kCells; ++k)
      cells.row(k) = data.primary.xy.row(0) + 0.6 * Eigen::RowVector2d(k % 16, std::floor(k / 16.0));
    const auto heightAt = [](const Matrix &xy) { return Matrix(500 + 300 * (xy.col(0) / 15).array().sin()); };
    Matrix &values = data.primary.values;
    FitOptions options{.method = Method::Trace, .smoothing = {BasisChoice::None}};
    options.budget = &budgetWithPatches();
    if (kind == Averaged) options.method = Method::Auto;
    if (kind == Given) options.given = parseVariograms("2 Exp(30)");
    if (kind == Scores) options.method = Method::Scores;
    if (kind == Pointwise) options.method = Method::Pointwise;
    if (kind == Smoothed) options.smoothing = {BasisChoice::BSpline, 12};
    if (kind == Local || kind == Slopes) options.neighbours = 20;
    options.smoothDrift = kind == Splines;
    if (kind == Slopes || kind == Splines) {
      data.covariates.fixed = heightAt(data.primary.xy);
      data.fixedNames = {"height"};
      values.colwise() -= 0.02 * data.covariates.fixed.col(0);
      covariates.fixed = heightAt(cells);
    }
    if (kind == Cokriging) {
      data.covariables = {partOf(data, 10, 50).primary};
      data.covariables[0].xy.array() += 1;
      options.given = parseVariograms("0.2 Nug + 2 Exp(30); 1.5 Exp(30); 0.2 Nug + 2 Exp(30)");
    }
    if (kind == Positive || kind == Logarithm)
      values = (kind == Positive ? 5 : 0) + (centred(values) / 4).array().exp();
    if (kind == Logarithm) options.transform.kind = Transform::Kind::Log;
    if (kind == Series) {
      data.covariates.varying = {normal(kStations, kTimes, 5)};
      data.varyingNames = {"radar"};
      values += data.covariates.varying[0];
      covariates.varying = {normal(kCells, kTimes, 6)};
      covariates.varying[0](5, 100) = kNoData;
    }
    if (kind == Rain)
      values = (centred(values) / 2 + normal(kStations, kTimes, 4) / 2).array().max(0).square();
    if (kind == Storms) {  // rain that is taken for normal, so that a few days make a month's errors
      values = (centred(values) / 2 + normal(kStations, kTimes, 4) / 2).array().max(0).square();
      values *= (2 * normal(kTimes, 1, 9)).array().exp().matrix().asDiagonal();
      options.distribution = DistributionKind::Normal;
    }
    if (kind == Direction) {
      values = (180 + 10 * centred(values).array()).eval();
      options.distribution = DistributionKind::Direction;
    }
    for (Index t = 1; t < kTimes && kind == Rising; ++t)
      values.col(t) = values.col(t - 1) + values.col(t).cwiseAbs();
    for (Index i = 0; i < kStations; i += 2) values.row(i).segment(2 * i, 5 + i).setConstant(kNoData);
    cells.row(1).setConstant(kNoData);
    model = fit(data, options).model;
  }

  Matrix cells;
  Covariates covariates;
  std::shared_ptr<const Model> model;
};

/// The largest difference over the exact value, or over a twentieth of their root mean square if that is
/// more.
inline double shareApart(const Matrix &found, const Matrix &exact) {
  const Matrix sizes = exact.array().isNaN().select(1, exact.cwiseMax(rms(exact) / 20));
  return distance(found.cwiseQuotient(sizes), exact.cwiseQuotient(sizes));
}

}  // namespace curvekrige::support
