#include "processing/outliers/screening.h"

#include "processing/input/readers/reader.h"
#include "processing/outliers/outlierreport.h"
#include "processing/outliers/reasons.h"
#include "processing/output/tables/curvetable.h"
#include "processing/output/tables/stationtable.h"
#include "processing/prediction/observations/driftsources.h"

namespace curvekrige {
namespace {

void writeClean(const Destination &output, const CurveLayer &layer, const std::vector<Finding> &findings,
                Feedback &feedback) {
  if (!output.isWanted()) return;
  Indices kept;
  for (Index i = 0; i < layer.sites.size(); ++i)
    if (!findings[i].isFaulty) kept.push_back(i);
  const CurveLayer clean = selectSites(layer, kept);
  CurveTableWriter writer(output, clean.sites, {.slices = clean.slices, .layout = CurveLayout::Array},
                          feedback);
  writer.add(0, {clean.values});
  writer.finish();
}

}  // namespace

int screenStations(const OutlierOptions &options, Log &feedback) {
  Phase reading(feedback, 0, 0.1), testing(feedback, 0.1, 0.9);
  CurveLayer layer =
      readCurves(options.stations, reading, {.mergeTwins = false, .fewestStations = kFewestStationsToScreen});
  const Observations observations = readObservations(
      options.observations, layer, driftSources(options.observations, layer, feedback), feedback);
  if (!observations.varyingNames.empty())
    refuse(tr("The raster '%1' has several bands. Give single-band rasters.")
               .arg(QString::fromStdString(observations.varyingNames[0])));
  StationTable stations(options.verdicts, layer.sites,
                        {numberField("score"), integerField("flag"), textField("kind"), textField("reason"),
                         numberField("depth"), numberField("z")},
                        Style::categories("kind"), feedback);

  const Screening screening = screenCurves({observations.space.embed(layer.sites.xy), layer.slices.times,
                                            layer.values, observations.covariates.fixed},
                                           options.screening, testing);

  const std::vector<Finding> findings = findingsOf(screening, layer);
  const auto flagged = static_cast<int>(std::ranges::count_if(findings, &Finding::isFlagged));
  logInfo(feedback, tr("%1 of %2 stations are flagged.").arg(flagged).arg(layer.sites.size()));
  stations.write([&](Index i) {
    const Finding &finding = findings[i];
    return Attributes() << finding.score << (finding.isFlagged() ? 1 : 0) << finding.kind << finding.reason
                        << screening.levels.depth[i] << screening.verdicts[i].z;
  });
  writeClean(options.clean, layer, findings, feedback);
  if (options.report.isWanted())
    writeFile(options.report, outlierReport(layer, screening, options.screening.fence, feedback.warnings()));
  return flagged;
}

}  // namespace curvekrige
