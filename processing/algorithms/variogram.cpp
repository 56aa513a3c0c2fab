#include "processing/algorithms/variogram.h"

#include "curvekrige/variogram/notation.h"
#include "processing/explore/surveyoutputs.h"
#include "processing/input/reader.h"
#include "processing/output/destinations.h"
#include "processing/parameters/common.h"
#include "processing/parameters/smoothing.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/prediction/observations.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

void declare(Declaration &declaration) {
  declareCurveInput(declaration);
  declareVariogramFit(declaration).basic();
  declaration
      .integer("DIRECTIONS", tr("Number of directions"),
               tr("Equal sectors, the first centred on north. A fitted direction uses at least 4."))
      .basic()
      .byDefault(1)
      .atLeast(1)
      .atMost(8);
  declareComponents(declaration, tr("Adds the variogram of each, and of what they leave."))
      .basic()
      .atMost(50);
  declareSmoothing(declaration, tr("Auto does not smooth."));
  declareDriftRasters(declaration,
                      tr("Gives the variogram of what they leave, for kriging with external drift."));
  declareDriftFields(declaration, tr("Covariates at the stations, as in kriging with external drift."));
  declareTrend(declaration, tr("Gives the variogram of what it leaves."));
  declareDistance(declaration);
  declareTransform(declaration);
  declareThreads(declaration);
  createdByDefault(
      declareTable(declaration, "OUTPUT", tr("Empirical variogram"), Shape::None,
                   tr("A row per bin, or per pair of the cloud, with the best model's value there.")));
  declareTable(declaration, "OUTPUT_MODELS", tr("Ranked models"), Shape::None,
               tr("Each model fitted, best first."))
      .basic();
  declareTable(declaration, "OUTPUT_COMPONENTS", tr("Variograms of the components"), Shape::None,
               tr("The same rows for each component. Component 0 is what the others leave."));
  declareReport(declaration, tr("The variograms with their fits and pair counts, and the ranking.")).basic();
  declaration.textResult("VARIOGRAM", tr("Best variogram"));
  declaration.numberResult("SSE", tr("Its sum of squared differences from the empirical variogram"));
  declaration.numberResult("CV_RMSE", tr("Its leave-one-out root mean square error"));
  declaration.textResult("COMPONENT_VARIOGRAMS", tr("Variograms of the components, for the method scores"));
}

void execute(Run &run) {
  Phase reading(run, 0, 0.15), surveying(run, 0.15, 0.9);
  FitOptions options = readFitOptions(run);
  options.variogram.empirical.directions = run.integer("DIRECTIONS").value_or(1);
  const Index components = options.components.value_or(run.isSet("OUTPUT_COMPONENTS") ? 3 : 0);
  CurveLayer layer = readCurves(run, reading);
  Observations observations = readObservations(run, layer, readDriftSources(run, layer.slices));
  const QString unit = distanceUnit(observations.space, layer.sites.crs);
  const VariogramSurvey survey = surveyVariograms(std::move(observations), options, components, surveying);

  if (survey.empirical.stationsUsed < layer.sites.size())
    run.info(tr("The pairs are those of a sample of %1 stations.").arg(survey.empirical.stationsUsed));
  run.info(tr("Models by leave-one-out RMSE:"));
  for (const RankedVariogram &row : survey.ranking)
    run.info("  " + formatNumber(row.rmse) + "  " + QString::fromStdString(toText(row.variogram, 4)));
  const RankedVariogram &best = survey.ranking[0];
  run.setResult("VARIOGRAM", QString::fromStdString(toText(best.variogram)));
  run.setResult("SSE", best.squaredError);
  run.setResult("CV_RMSE", best.rmse);
  std::vector<Variogram> parts;
  for (const VariogramView &view : survey.components) parts.push_back(view.model);
  if (!parts.empty()) run.setResult("COMPONENT_VARIOGRAMS", QString::fromStdString(toText(parts)));
  writeSurveyTables(run, layer.sites, survey);
  if (run.isSet("OUTPUT_REPORT")) writeFile(run, "OUTPUT_REPORT", surveyReport(run, layer, survey, unit));
}

}  // namespace

Recipe variogramRecipe() {
  return {"variogram",
          Group::Curves,
          tr("Variogram of curves"),
          tr("semivariogram,trace-variogram,cloud,anisotropy,range,sill,nugget,fit,autocorrelation"),
          tr("Shows how curves grow apart with distance, and fits models to that. With no model chosen it "
             "fits them all, and ranks them by how well they predict held-out stations.\n\nIn a model, its "
             "variogram result can feed kriging, simulation or network design."),
          declare,
          execute};
}

}  // namespace curvekrige
