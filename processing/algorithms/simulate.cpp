#include "processing/algorithms/simulate.h"

#include "processing/input/reader.h"
#include "processing/parameters/common.h"
#include "processing/parameters/smoothing.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/prediction/observations.h"
#include "processing/simulation/results.h"

namespace curvekrige {
namespace {

void declareModel(Declaration &declaration) {
  declareGivenVariogram(declaration).basic();
  declaration.text(
      "MEAN_CURVE", tr("Mean curve without stations"),
      tr("One number, one per slice, or a few that are spread evenly over the slices. Default: 0."));
  declaration.choice("METHOD", tr("Kriging method"), {"trace", "scores", "lambda"},
                     tr("With stations. Trace uses one variogram for the whole curve, scores one per "
                        "principal component, and lambda their sum."));
  declareSmoothing(declaration, tr("Auto does not smooth the stations' curves. Without stations, it is "
                                   "fourier, and legendre is the other choice."));
  declareComponents(
      declaration,
      tr("For scores and lambda; what they leave is dropped. Default: a few, and the rest as one group."));
  declareVariogramFit(declaration);
  declareDriftRasters(declaration, tr("Such as elevation, as in kriging with external drift."));
  declareDriftFields(declaration, tr("Field k gives the stations' own values for raster k. A field without a "
                                     "raster must be in the points to simulate at."));
  declareTrend(declaration, tr("A drift in the coordinates, besides the covariates."), Trend::Quadratic);
  declareDistance(declaration);
  declareMean(declaration);
  declareNeighbourhood(declaration);
  declareTransform(declaration);
}

void declareOutputs(Declaration &declaration) {
  declareRaster(declaration, "OUTPUT", tr("Realisations"),
                tr("A band per realisation and slice: all slices of the first, then those of the second."))
      .basic();
  createdByDefault(
      declareRaster(declaration, "OUTPUT_MEAN", tr("Mean of the realisations"), tr("A band per slice.")));
  declareRaster(declaration, "OUTPUT_SD", tr("Standard deviation of the realisations"),
                tr("A band per slice."));
  declareRaster(declaration, "OUTPUT_QUANTILES", tr("Quantiles of the realisations"),
                tr("A band per quantile and slice."));
  declareRaster(declaration, "OUTPUT_EXCEEDANCE", tr("Probability of exceeding the threshold"),
                tr("A band per slice."))
      .basic();
  declareRaster(declaration, "OUTPUT_BREACH", tr("Probability of exceeding it too often"),
                tr("One band: of exceeding the threshold in more slices than allowed."))
      .basic();
  declareTable(declaration, "OUTPUT_POINTS", tr("Realisations at points"), Shape::Point,
               tr("Each target's curve in each realisation."));
  declareTable(declaration, "OUTPUT_POINT_SUMMARY", tr("Summary at points"), Shape::Point,
               tr("Each target's mean, deviation, quantiles and probabilities."));
  createdByDefault(declareReport(
      declaration, tr("Maps of two realisations and of the probabilities, and simulated curves.")));
  declaration.textResult("VARIOGRAM", tr("Variogram used"));
}

void declare(Declaration &declaration) {
  declareCurveInput(declaration, Presence::Optional);
  declaration
      .integer("REALIZATIONS", tr("Number of realisations"),
               tr("With 100, a probability is known to within about 0.1; with 1,000, to 0.03."))
      .byDefault(100)
      .atLeast(1)
      .atMost(1e6)
      .basic();
  declaration.number("THRESHOLD", tr("Threshold"), tr("A limit value, in the data's units.")).basic();
  declaration
      .integer("ALLOWED_SLICES", tr("Slices allowed above the threshold"),
               tr("As in a daily limit that may be exceeded 35 times a year."))
      .byDefault(0)
      .atLeast(0)
      .basic();
  declaration.text("QUANTILES", tr("Quantiles"), tr("Numbers from 0 to 1, separated by commas."))
      .byDefault("0.05,0.5,0.95");
  declaration
      .integer("SAVED_REALIZATIONS", tr("Realisations to write"),
               tr("The first so many. Default: all. The summaries always use all."))
      .atLeast(1);
  declareSeed(declaration,
              tr("The same seed gives the same realisations, on any grid and any number of threads."));
  declareGrid(declaration);
  declareSites(declaration, "TARGETS", tr("Points to simulate at"),
               tr("Their curves go to the point tables, and the first few into the report."));
  declareSlices(declaration);
  declareCurveLayout(declaration);
  declareModel(declaration);
  declareThreads(declaration);
  declareOutputs(declaration);
}

void execute(Run &run) {
  Scenario scenario(run, SimulationResults::needGrid(run));
  SimulationResults results(run, scenario);
  Phase preparing(run, 0.05, 0.1), writing(run, 0.1, 1);
  scenario.prepare(run, preparing);
  results.write(writing);
}

}  // namespace

Recipe simulateRecipe() {
  return {
      "simulate",
      Group::Networks,
      tr("Simulate fields of curves"),
      tr("simulation,conditional,unconditional,gaussian,random field,realisation,realization,monte "
         "carlo,exceedance,probability,risk,limit"),
      tr("Draws many equally likely fields of curves, to map quantiles and the risk of exceeding a limit. "
         "With stations, every realisation passes through their curves, and is as rough between them as the "
         "data are.\n\nUnlike a kriged map, realisations answer questions about many slices at once, such as "
         "the probability that a daily limit is exceeded on more than 35 days.\n\nWithout stations, give a "
         "variogram for each Fourier or Legendre function, a mean curve and an extent."),
      declare,
      execute};
}

}  // namespace curvekrige
