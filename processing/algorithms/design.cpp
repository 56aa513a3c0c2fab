#include "processing/algorithms/design.h"

#include "processing/design/planning.h"
#include "processing/parameters/drift.h"
#include "processing/parameters/grid.h"
#include "processing/parameters/modelinputs.h"
#include "processing/parameters/spatialmodel.h"

namespace curvekrige {
namespace {

constexpr OptionalInteger kAdd("ADD", QT_TR_NOOP("Stations to add"),
                               QT_TR_NOOP("With stations to close as well, this relocates."), {.atLeast = 0});
constexpr OptionalInteger kRemove("REMOVE", QT_TR_NOOP("Stations to close"),
                                  QT_TR_NOOP("Those that the network misses least."), {.atLeast = 0});
constexpr VectorLayer kCandidates(
    "CANDIDATES", QT_TR_NOOP("Candidate sites"),
    QT_TR_NOOP("Where a station could stand. Default: evenly spread over the area."));
constexpr VectorLayer kDesignTargets(
    "TARGETS", QT_TR_NOOP("Points that matter"),
    QT_TR_NOOP(
        "Where the variance should be low. Default: all of the mask, the extent or the stations' hull."));
constexpr FieldName kWeightField("WEIGHT_FIELD", QT_TR_NOOP("Field of weights"),
                                 QT_TR_NOOP("How much each of those points counts."), kDesignTargets);
constexpr Raster kWeights("WEIGHTS", QT_TR_NOOP("Raster of weights"),
                          QT_TR_NOOP("How much each place counts: population density, say."));
constexpr Choice<Criterion> kCriterion(
    "CRITERION", QT_TR_NOOP("What to lower"),
    QT_TR_NOOP(
        "Mean and worst are the mean and the largest kriging variance at the targets, whatever the values. "
        "Amount is the variance in the data's own units, so high concentrations count for more. Threshold "
        "is the area that is expected on the wrong side of a limit."),
    {{"mean", Criterion::Mean},
     {"worst", Criterion::Worst},
     {"amount", Criterion::Amount},
     {"threshold", Criterion::Threshold}});
constexpr OptionalNumber kDesignThreshold(
    "THRESHOLD", QT_TR_NOOP("Threshold"),
    QT_TR_NOOP(
        "A limit in the data's units, for the criterion threshold. Under another, the share on its wrong "
        "side is only reported."));
constexpr FieldName kCostField("COST_FIELD", QT_TR_NOOP("Field of costs"),
                               QT_TR_NOOP("What a station at each candidate site would cost."), kCandidates);
constexpr OptionalNumber kBudget(
    "BUDGET", QT_TR_NOOP("Budget"),
    QT_TR_NOOP(
        "What the new stations may cost in all. It decides how many are added, up to the number to add if "
        "that is set."),
    {.atLeast = 0});
constexpr OptionalNumber kMinSpacing("MIN_SPACING",
                                     QT_TR_NOOP("Least distance from a new station to any other"),
                                     QT_TR_NOOP("In the CRS's units; in metres for longitude and latitude."),
                                     {.atLeast = 0});
constexpr TextList kKeep("KEEP", QT_TR_NOOP("Stations that must stay"),
                         QT_TR_NOOP("Their ids, separated by semicolons."));
constexpr FieldName kKeepField("KEEP_FIELD", QT_TR_NOOP("Field that marks stations that must stay"),
                               QT_TR_NOOP("Any value but empty, 0, no or false marks one."), kInput);
constexpr OptionalInteger kCandidateCount("CANDIDATE_COUNT",
                                          QT_TR_NOOP("Number of candidates spread over the area"),
                                          QT_TR_NOOP("Default: about 2,000, or ten for each station to add."),
                                          {.atLeast = 1, .atMost = 40000});
constexpr OptionalInteger kTargetCount("TARGET_COUNT", QT_TR_NOOP("Number of targets spread over the area"),
                                       QT_TR_NOOP("Default: about 2,000, or ten for each station to add."),
                                       {.atLeast = 1, .atMost = 250000});
constexpr Choice<Method> kDesignMethod(
    "METHOD", QT_TR_NOOP("Kriging method"),
    QT_TR_NOOP("Trace uses one variogram for the whole curve, lambda the sum of the components' "
               "variograms, and scores adds up each component's own kriging variance."),
    {{"trace", Method::Trace}, {"lambda", Method::Lambda}, {"scores", Method::Scores}});
constexpr TableOutput kOutputDesign(
    "OUTPUT", QT_TR_NOOP("Design"),
    QT_TR_NOOP("A point for each station to add or close, with its rank and the variance after it."),
    Shape::Point);
constexpr RasterOutput kOutputVarianceBefore("OUTPUT_VARIANCE_BEFORE", QT_TR_NOOP("Variance before"),
                                             QT_TR_NOOP("The trace variance of the network as it stands."));
constexpr RasterOutput kOutputVarianceAfter(
    "OUTPUT_VARIANCE_AFTER", QT_TR_NOOP("Variance after"),
    QT_TR_NOOP("That of the proposed network, on the same colour scale."));
constexpr Result<double> kVarianceBeforeResult("VARIANCE_BEFORE",
                                               QT_TR_NOOP("Variance at the targets before"));
constexpr Result<double> kVarianceAfterResult("VARIANCE_AFTER", QT_TR_NOOP("Variance at the targets after"));
constexpr Result<double> kSdBeforeResult("SD_BEFORE",
                                         QT_TR_NOOP("Standard error before, in the data's units"));
constexpr Result<double> kSdAfterResult("SD_AFTER", QT_TR_NOOP("Standard error after, in the data's units"));
constexpr Result<double> kWrongBeforeResult("WRONG_BEFORE",
                                            QT_TR_NOOP("Share on the wrong side of the threshold before"));
constexpr Result<double> kWrongAfterResult("WRONG_AFTER",
                                           QT_TR_NOOP("Share on the wrong side of the threshold after"));
constexpr Result<double> kCostResult("COST", QT_TR_NOOP("Cost of the new stations"));

void declareRequest(Declaration &declaration) {
  declaration.add(kAdd).basic();
  declaration.add(kRemove).basic();
  declaration.add(kCandidates).basic();
  declaration.add(kCostField).basic();
  declaration.add(kBudget).basic();
  declaration.add(kDesignTargets);
  declaration.add(kWeightField);
  declaration.add(kWeights).basic();
  declaration.add(kCriterion).basic();
  declaration.add(kDesignThreshold).basic();
  declaration.add(kMinSpacing);
  declaration.add(kKeep);
  declaration.add(kKeepField);
  declaration.add(kCandidateCount);
  declaration.add(kTargetCount);
}

void declareDesign(Declaration &declaration) {
  declareCurveInput(declaration, Presence::Optional);
  declareRequest(declaration);
  declareGrid(declaration);
  declaration.add(kVariogram).basic();
  declaration.add(kDesignMethod);
  declaration.add(kDriftRasters, tr("Such as elevation. The design then also spans their range."));
  declaration.add(kDriftFields, tr("Field k gives the stations' own values for raster k. A field without a "
                                   "raster must be in the candidates and the targets."));
  declaration.add(kLandforms);
  declareDriftOptions(declaration);
  declaration.add(kPolynomialTrend, tr("A drift that the network must also estimate."));
  declaration.add(kMeanEstimate);
  declareSmoothing(declaration, tr("Auto smooths only if that predicts held-out stations better."));
  declaration.add(kComponents, tr("For lambda and scores. Default: a few, and the rest as one group."));
  declareVariogramFit(declaration);
  declaration.add(kTransform, tr("For skewed values. Variances are then on that scale. Auto takes the one on "
                                 "which held-out stations are predicted best."));
  declareObservationErrors(declaration);
  declareDistances(declaration);
  declaration.add(kThreads);

  declaration.add(kOutputDesign).createdByDefault();
  declaration.add(kOutputVarianceBefore).basic();
  declaration.add(kOutputVarianceAfter).basic();
  declaration.add(kOutputReport, tr("The maps, and the curve of diminishing returns.")).createdByDefault();
  declaration.add(kVarianceBeforeResult);
  declaration.add(kVarianceAfterResult);
  for (const Result<double> *result :
       {&kSdBeforeResult, &kSdAfterResult, &kWrongBeforeResult, &kWrongAfterResult, &kCostResult})
    declaration.add(*result);
  declaration.add(kVariogramResult);
  declaration.add(kTransformResult);
}

Job prepareDesign(const Arguments &arguments) {
  DesignOptions options;
  readModelInputs(arguments, kDesignTargets, kDesignMethod, options);
  options.observations.distance.keepsUnsampled = true;
  options.candidates = openPoints(arguments, kCandidates);
  options.add = arguments[kAdd].value_or(0);
  options.remove = arguments[kRemove].value_or(0);
  options.spacing = arguments[kMinSpacing].value_or(0);
  options.criterion = arguments[kCriterion];
  options.threshold = arguments[kDesignThreshold];
  options.costField = arguments[kCostField];
  options.budget = arguments[kBudget];
  options.keep = arguments[kKeep];
  options.keepField = arguments[kKeepField];
  options.weightField = arguments[kWeightField];
  if (const std::optional<RasterReference> raster = arguments[kWeights])
    options.weights.emplace(*raster, arguments.context().transformContext());
  options.candidateCount = arguments[kCandidateCount];
  options.targetCount = arguments[kTargetCount];
  options.table = arguments[kOutputDesign];
  options.varianceBefore = arguments[kOutputVarianceBefore];
  options.varianceAfter = arguments[kOutputVarianceAfter];
  options.report = arguments[kOutputReport];
  return [options = std::move(options)](Log &feedback) {
    const DesignSummary summary = planNetwork(options, feedback);
    return Results()
        .set(kVarianceBeforeResult, summary.before)
        .set(kVarianceAfterResult, summary.after)
        .set(kSdBeforeResult, summary.deviationBefore)
        .set(kSdAfterResult, summary.deviationAfter)
        .set(kWrongBeforeResult, summary.wrongShareBefore)
        .set(kWrongAfterResult, summary.wrongShareAfter)
        .set(kCostResult, summary.cost)
        .set(kVariogramResult, summary.variogram)
        .set(kTransformResult, kTransform.wordFor(summary.scale));
  };
}

}  // namespace

AlgorithmDefinition designDefinition() {
  return {"design",
          Group::Networks,
          tr("Design a monitoring network"),
          tr("sampling,optimal,placement,sensor,station,add,remove,relocate,thin,kriging "
             "variance,network,budget,cost,well"),
          tr("Finds where to add stations, and which to close, so that kriging is as certain as it can be. "
             "The spatial model is fitted to the stations' curves, or is given as a variogram, which needs "
             "no stations at all.\n\nSet the number to add, the number to close, or both to relocate. New "
             "stations go to candidate sites, or anywhere inside the mask. A raster of weights, such as "
             "population, says which places matter most. For contaminants, choose the criterion amount or "
             "threshold, which know the values. With the sites' costs, a budget takes the place of the "
             "number to add."),
          declareDesign,
          prepareDesign};
}

}  // namespace curvekrige
