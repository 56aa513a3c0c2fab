#include "curvekrige/fitting/scalechoice.h"

namespace curvekrige {
namespace {

// A given variogram or nugget is in the data's own units.
bool isScaleOpen(const FitTask &task) {
  const FitOptions &options = task.options;
  const DataTraits &traits = task.kind.traits;
  return options.choosesTransform && options.transform.kind == Transform::Kind::None &&
         options.given.empty() && !(options.variogram.nugget > 0.0) &&
         options.distribution == DistributionKind::Auto && !traits.isIntermittent;
}

void keepLimits(Model &model, const Matrix &trusted, const ValueKind &kind, Feedback &feedback) {
  Transform &transform = model.transform;
  ValueBounds limits = limitsOf(trusted);
  if (!std::isfinite(limits.lowest) && !kind.traits.hasNegatives &&
      (kind.traits.isIntermittent || kind.traits.isSkewed))
    limits.lowest = 0;
  // Rain and the transforms end at zero by themselves.
  const bool endsAtZero =
      kind.distribution == DistributionKind::Rain || transform.kind != Transform::Kind::None;
  model.hasFoundMinimum = !std::isfinite(transform.minimum) &&
                          limits.lowest > (endsAtZero ? 0 : -kInfinity) && limits.lowest < transform.maximum;
  model.hasFoundMaximum = !std::isfinite(transform.maximum) && std::isfinite(limits.highest) &&
                          limits.highest > transform.minimum;
  if (model.hasFoundMinimum) {
    transform.minimum = limits.lowest;
    feedback.info(
        concat("The values appear to have a lower bound, so MINIMUM is taken to be ", limits.lowest, "."));
  }
  if (model.hasFoundMaximum) {
    transform.maximum = limits.highest;
    feedback.info(
        concat("The values appear to have an upper bound, so MAXIMUM is taken to be ", limits.highest, "."));
  }
}

}  // namespace

std::vector<Transform> openTransforms(const FitTask &task, const Matrix &trusted, Feedback &feedback) {
  Quiet quiet(feedback);
  std::vector<Transform> open{task.options.transform.fittedTo(task.observations.primary.values,
                                                              task.options.wereFitted ? quiet : feedback)};
  if (!isScaleOpen(task) || (trusted.array() < 0).any()) return open;
  for (const Transform::Kind kind : {Transform::Kind::Sqrt, Transform::Kind::Log})
    open.push_back(Transform{kind, 0, open[0].minimum, open[0].maximum}.fittedTo(trusted, quiet));
  if (task.kind.traits.placesSpanOrders) std::ranges::reverse(open);
  return open;
}

Estimate estimateFor(const Transform &used, const DataTraits &traits, const FitOptions &options) {
  const bool isMedian = options.transform.kind != Transform::Kind::None ||
                        (used.kind == Transform::Kind::Log && traits.spansOrders) ||
                        (used.kind != Transform::Kind::None && traits.placesSpanOrders);
  return options.estimate.value_or(isMedian ? Estimate::Median : Estimate::Mean);
}

void logScale(const Transform &used, const DataTraits &traits, const FitOptions &options,
              Feedback &feedback) {
  if (used.kind == options.transform.kind) return;
  const bool isLog = used.kind == Transform::Kind::Log;
  feedback.info(concat(
      "Held-out stations are predicted best from the ", isLog ? "logarithms" : "square roots",
      " of the values", used.shift > 0 ? concat(" plus ", used.shift) : "",
      ", so TRANSFORM=", isLog ? "log" : "sqrt",
      " is used. Variograms and variances are on that scale, while values, intervals and standard errors "
      "are in the data's units."));
  if (!options.estimate && estimateFor(used, traits, options) == Estimate::Median)
    feedback.info(
        "The values span orders of magnitude, so each predicted value is the median, the typical one. Areas "
        "and periods are means, which are higher. ESTIMATE=mean gives means everywhere.");
}

void keepWithinData(Model &model, const Matrix &trusted, const ValueKind &kind, const FitOptions &options,
                    Feedback &feedback) {
  if (!model.filtersNugget) return;
  if (model.transform.kind == Transform::Kind::Log)
    model.calibration.highest = std::log(trusted.maxCoeff<Eigen::PropagateNumbers>() + model.transform.shift);
  const bool isStatedRain = options.distribution == DistributionKind::Rain && !options.wereFitted;
  if (kind.distribution == DistributionKind::Normal || isStatedRain) return;
  keepLimits(model, trusted, kind, feedback);
  if (kind.traits.monotony == Monotony::None || model.period > 0) return;
  model.monotony = kind.traits.monotony;
  feedback.info(concat("No station's curve ever ", model.monotony == Monotony::Rising ? "falls" : "rises",
                       ", so no predicted one does. DISTRIBUTION=normal turns that off."));
}

}  // namespace curvekrige
