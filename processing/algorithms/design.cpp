#include "processing/algorithms/design.h"

#include "processing/design/results.h"
#include "processing/input/reader.h"
#include "processing/parameters/common.h"
#include "processing/parameters/smoothing.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/prediction/observations.h"

namespace curvekrige {
namespace {

void declareRequest(Declaration &declaration) {
  declaration.integer("ADD", tr("Stations to add"), tr("With stations to close as well, this relocates."))
      .atLeast(0)
      .basic();
  declaration.integer("REMOVE", tr("Stations to close"), tr("Those that the network misses least."))
      .atLeast(0)
      .basic();
  declareSites(declaration, "CANDIDATES", tr("Candidate sites"),
               tr("Where a station could stand. Default: evenly spread over the area."))
      .basic();
  declareSites(
      declaration, "TARGETS", tr("Points that matter"),
      tr("Where the variance should be low. Default: all of the mask, the extent or the stations' hull."));
  declaration.field("WEIGHT_FIELD", tr("Field of weights"), "TARGETS",
                    tr("How much each of those points counts."));
  declaration
      .add(new QgsProcessingParameterRasterLayer("WEIGHTS", tr("Raster of weights")),
           tr("How much each place counts: population density, say."))
      .basic();
  declaration.choice("CRITERION", tr("Variance to lower"), {"mean", "worst"},
                     tr("The weighted mean over the targets, or the largest weighted value."));
  declaration
      .number("MIN_SPACING", tr("Least distance from a new station to any other"),
              tr("In the CRS's units; in metres for longitude and latitude."))
      .atLeast(0);
  declaration.text("KEEP", tr("Stations that must stay"), tr("Their ids, separated by semicolons."));
  declaration.field("KEEP_FIELD", tr("Field that marks stations that must stay"), "INPUT",
                    tr("Any value but empty, 0, no or false marks one."));
  declaration
      .integer("CANDIDATE_COUNT", tr("Number of candidates spread over the area"),
               tr("Default: about 2,000, or ten for each station to add."))
      .atLeast(1)
      .atMost(40000);
  declaration
      .integer("TARGET_COUNT", tr("Number of targets spread over the area"),
               tr("Default: about 2,000, or ten for each station to add."))
      .atLeast(1)
      .atMost(250000);
}

void declare(Declaration &declaration) {
  declareCurveInput(declaration, Presence::Optional);
  declareRequest(declaration);
  declareGrid(declaration);
  declareGivenVariogram(declaration).basic();
  declaration.choice("METHOD", tr("Kriging method"), {"trace", "lambda", "scores"},
                     tr("Trace uses one variogram for the whole curve, lambda the sum of the components' "
                        "variograms, and scores adds up each component's own kriging variance."));
  declareDriftRasters(declaration, tr("Such as elevation. The design then also spans their range."));
  declareDriftFields(declaration, tr("Field k gives the stations' own values for raster k. A field without a "
                                     "raster must be in the candidates and the targets."));
  declareTrend(declaration, tr("A drift that the network must also estimate."), Trend::Quadratic);
  declareMean(declaration);
  declareSmoothing(declaration, tr("Auto smooths only if that predicts held-out stations better."));
  declareComponents(declaration, tr("For lambda and scores. Default: a few, and the rest as one group."));
  declareVariogramFit(declaration);
  declaration.choice("TRANSFORM", tr("Transform"), {"none", "log", "sqrt"},
                     tr("For skewed values. Variances are then on that scale."));
  declareDistance(declaration);
  declareThreads(declaration);

  createdByDefault(
      declareTable(declaration, "OUTPUT", tr("Design"), Shape::Point,
                   tr("A point for each station to add or close, with its rank and the variance after it.")));
  declareRaster(declaration, "OUTPUT_VARIANCE_BEFORE", tr("Variance before"),
                tr("The trace variance of the network as it stands."))
      .basic();
  declareRaster(declaration, "OUTPUT_VARIANCE_AFTER", tr("Variance after"),
                tr("That of the proposed network, on the same colour scale."))
      .basic();
  createdByDefault(declareReport(declaration, tr("The maps, and the curve of diminishing returns.")));
  declaration.numberResult("VARIANCE_BEFORE", tr("Variance at the targets before"));
  declaration.numberResult("VARIANCE_AFTER", tr("Variance at the targets after"));
  declaration.textResult("VARIOGRAM", tr("Variogram used"));
}

void execute(Run &run) {
  Brief brief(run, DesignResults::needGrid(run));
  DesignResults results(run, brief);
  Phase fitting(run, 0.05, 0.3), searching(run, 0.3, 0.85), writing(run, 0.85, 1);
  brief.problem.components = readComponents(run, brief.network.observations, fitting);
  results.write(designNetwork(brief.problem, searching), writing);
}

}  // namespace

Recipe designRecipe() {
  return {"design",
          Group::Networks,
          tr("Design a monitoring network"),
          tr("sampling,optimal,placement,sensor,station,add,remove,relocate,thin,kriging variance,network"),
          tr("Finds where to add stations, and which to close, so that kriging is as certain as it can be. "
             "The spatial model is fitted to the stations' curves, or is given as a variogram, which needs "
             "no stations at all.\n\nSet the number to add, the number to close, or both to relocate. New "
             "stations go to candidate sites, or anywhere inside the mask. A raster of weights, such as "
             "population, says which places matter most."),
          declare,
          execute};
}

}  // namespace curvekrige
