#include "processing/explore/variography.h"

#include "curvekrige/fitting/straightlines.h"
#include "curvekrige/variogram/notation.h"
#include "processing/explore/variographyoutputs.h"
#include "processing/input/readers/reader.h"
#include "processing/prediction/observations/driftsources.h"
#include "processing/report/page.h"

namespace curvekrige {

VariographySummary analyseVariograms(const VariographyOptions &options, Log &feedback) {
  Phase reading(feedback, 0, 0.15), surveying(feedback, 0.15, 0.9);

  const Index components = options.fit.components.value_or(options.components.isWanted() ? 3 : 0);
  CurveLayer layer = readCurves(options.stations, reading);
  findWaters(options.observations.distance, layer, feedback);
  Observations observations = readObservations(options.observations, layer,
                                               driftSources(options.observations, layer, feedback), feedback);
  const QString unit = distanceUnit(observations.space, layer.sites.crs);
  if (observations.space.waters) {
    FitOptions trace = options.fit;
    trace.method = Method::Trace;
    trace.components.reset();
    Quiet quiet(feedback);
    compareWithStraightLines(fitModel(observations, trace, quiet), trace, feedback);
  }
  const VariogramSurvey survey =
      surveyVariograms(std::move(observations), options.fit, components, surveying);

  if (survey.empirical.stationsUsed < layer.sites.size())
    logInfo(feedback,
            tr("The pairs are those of a sample of %1 stations.").arg(survey.empirical.stationsUsed));
  logInfo(feedback, tr("Models by their RMSE at held-out stations:"));
  for (const RankedVariogram &row : survey.ranking)
    logInfo(feedback,
            "  " + formatNumber(row.rmse) + "  " + QString::fromStdString(toText(row.variogram, 4)));
  writeVariographyTables(options, layer.sites, survey, feedback);
  if (options.report.isWanted())
    writeFile(options.report, variographyReport(options, layer, survey, unit, feedback.warnings()));
  VariographySummary summary{survey.ranking[0]};
  for (const VariogramView &view : survey.components) summary.components.push_back(view.model);
  return summary;
}

}  // namespace curvekrige
