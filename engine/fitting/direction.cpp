#include "curvekrige/fitting/direction.h"

#include <numbers>

#include "curvekrige/core/progressonly.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/fitting/task.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/laws/law.h"
#include "curvekrige/validation/errorquantiles.h"

namespace curvekrige {
namespace {

constexpr double kRadians = std::numbers::pi / 180;

}  // namespace

std::pair<Matrix, Matrix> componentsOf(const Matrix &angles, double heading) {
  const Eigen::ArrayXXd turned = kRadians * (angles.array() - heading);
  return {turned.sin(), turned.cos()};
}

Matrix observedDirections(const Fit &fit) {
  return fit.problem->observations.primary.values.binaryExpr(
      fit.along->problem->observations.primary.values, [&](double across, double along) {
        return std::remainder(fit.model->direction.heading + std::atan2(across, along) / kRadians, 360);
      });
}

Sample observedSample(const Fit &fit) {
  Sample sample = fit.problem->observations.primary;
  if (!fit.along) return sample;
  sample.values = observedDirections(fit);
  sample.errors *= 180 / std::numbers::pi;
  return sample;
}

Fit fitDirections(Observations observations, FitOptions options, Feedback &feedback) {
  const Matrix angles = observations.primary.values;
  const auto [east, north] = componentsOf(angles, 0);
  DirectionModel direction;
  direction.heading = std::atan2(angles.array().isNaN().select(0, east).sum(),
                                 angles.array().isNaN().select(0, north).sum()) /
                      kRadians;
  direction.lowest = (angles.array() < 0).any() ? -180 : 0;
  options.robust = false;  // no angle lies far from all others
  observations.primary.errors *= kRadians;
  Observations other = observations;
  std::tie(observations.primary.values, other.primary.values) = componentsOf(angles, direction.heading);

  feedback.info(
      "Directions are kriged as unit vectors. The candidates below are for their component across the mean "
      "direction.");
  Phase first(feedback, 0, 0.5);
  ProgressOnly second(feedback, 0.5, 1);
  Fit fit = fitModel(taskAsGiven(std::move(observations), options), first);
  fit.along = std::make_shared<Fit>(fitModel(taskAsGiven(std::move(other), options), second));
  direction.along = fit.along->model;
  const auto model = std::make_shared<Model>(*fit.model);
  model->direction = direction;

  const Problem &problem = *fit.problem;
  const HeldOutPredictor ofAcross(problem, feedback), ofAlong(*fit.along->problem, feedback);
  const Latent across = ofAcross.predict(fit.model, feedback),
               along = ofAlong.predict(direction.along, feedback);
  const DirectionLaw heldOut(*model, across.values, along.values,
                             Predictor(fit.model, problem.times()).deviation(across),
                             Predictor(direction.along, problem.times()).deviation(along));
  const Matrix observed = scoredValues(problem).array().isNaN().select(
                   kNoData, selectRows(angles, ofAcross.stations())),
               errors = heldOut.standardised(observed);

  if (const double scale = rootMeanSquare(errors); scale > 0) {
    model->direction.scale = scale;
    model->direction.calibration.widening = wideningOf(errors / scale, problem.budget());
  }
  fit.model = model;
  return fit;
}

}  // namespace curvekrige
