#include "processing/algorithms/outliers.h"

#include "processing/outliers/screening.h"
#include "processing/parameters/drift.h"
#include "processing/parameters/spatialmodel.h"

namespace curvekrige {
namespace {

constexpr Number kNeighbourLimit(
    "THRESHOLD", QT_TR_NOOP("Limit against the neighbours"),
    QT_TR_NOOP("In robust standard deviations of the cross-validation errors. Lower it to flag more."),
    ScreeningOptions().threshold, {.atLeast = 0});
constexpr Number kFence("FENCE", QT_TR_NOOP("Limit against the network"),
                        QT_TR_NOOP("The boxplot's fences, in widths of its central region."),
                        ScreeningOptions().fence, {.atLeast = 0});
constexpr TableOutput kOutputScreened(
    "OUTPUT", QT_TR_NOOP("Screened stations"),
    QT_TR_NOOP("The stations with a score, a flag where that is above 1, and the reason."), Shape::Point);
constexpr TableOutput kOutputClean(
    "OUTPUT_CLEAN", QT_TR_NOOP("Curves without faults"),
    QT_TR_NOOP("A curve layer of the stations that are not stuck and agree with their neighbours, ready "
               "for kriging."),
    Shape::Point);
constexpr Result<int> kFlaggedResult("FLAGGED", QT_TR_NOOP("Number of flagged stations"));

void declareOutliers(Declaration &declaration) {
  declareCurveInput(declaration);
  declaration
      .add(kDriftFields,
           tr("Numbers that explain honest differences between neighbours, such as elevation. With them, "
              "smaller faults are found."))
      .basic();
  declaration.add(kDriftRasters, tr("The same from single-band rasters."));
  declareDriftOptions(declaration);
  declaration.add(kNeighbourLimit).basic();
  declaration.add(kFence);
  declaration.add(kStraightDistance);
  declaration.add(kThreads);
  declaration.add(kOutputScreened).createdByDefault();
  declaration.add(kOutputClean).basic();
  declaration.add(kOutputReport, tr("The flagged stations, their map and curves, and functional boxplots."))
      .createdByDefault();
  declaration.add(kFlaggedResult);
}

Job prepareOutliers(const Arguments &arguments) {
  OutlierOptions options;
  options.stations = openStations(arguments);
  options.stations.breaks = input::Breaks::Name;
  options.observations = readCovariates(arguments);
  options.screening = {arguments[kFence], arguments[kNeighbourLimit]};
  options.verdicts = arguments[kOutputScreened];
  options.clean = arguments[kOutputClean];
  options.report = arguments[kOutputReport];
  return [options = std::move(options)](Log &feedback) {
    return Results().set(kFlaggedResult, screenStations(options, feedback));
  };
}

}  // namespace

AlgorithmDefinition outliersDefinition() {
  return {"outliers",
          Group::Curves,
          tr("Find odd curves"),
          tr("outlier,anomaly,quality control,screen,depth,boxplot,stuck,sensor,fault,unit"),
          tr("Flags stations whose curves are odd, and says why. A curve may be odd in level or shape for "
             "the whole network, or disagree with what its neighbours predict. Offsets, steps, spikes, stuck "
             "sensors, wrong units and rain on the wrong day are named.\n\nIn hilly country, give elevation "
             "as a covariate. A flag "
             "is a reason to look at a station, not proof of a fault."),
          declareOutliers,
          prepareOutliers};
}

}  // namespace curvekrige
