#include "processing/algorithms/outliers.h"

#include "processing/input/reader.h"
#include "processing/output/curvetable.h"
#include "processing/parameters/common.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/patterns/outlierreport.h"
#include "processing/patterns/reasons.h"
#include "processing/patterns/stationtable.h"
#include "processing/prediction/observations.h"

namespace curvekrige {
namespace {

void declare(Declaration &declaration) {
  const ScreeningOptions usual;
  declareCurveInput(declaration);
  declaration
      .fields("DRIFT_FIELDS", tr("Covariate fields"), "INPUT",
              tr("Numbers that explain honest differences between neighbours, such as elevation. With them, "
                 "smaller faults are found."))
      .basic();
  declareDriftRasters(declaration, tr("The same from single-band rasters."));
  declaration
      .number("THRESHOLD", tr("Limit against the neighbours"),
              tr("In robust standard deviations of the cross-validation errors. Lower it to flag more."))
      .byDefault(usual.threshold)
      .atLeast(0)
      .basic();
  declaration
      .number("FENCE", tr("Limit against the network"),
              tr("The boxplot's fences, in widths of its central region."))
      .byDefault(usual.fence)
      .atLeast(0);
  declareDistance(declaration);
  declareThreads(declaration);
  createdByDefault(
      declareTable(declaration, "OUTPUT", tr("Screened stations"), Shape::Point,
                   tr("The stations with a score, a flag where that is above 1, and the reason.")));
  declareTable(declaration, "OUTPUT_CLEAN", tr("Curves without faults"), Shape::Point,
               tr("A curve layer of the stations that are not stuck and agree with their neighbours, ready "
                  "for kriging."))
      .basic();
  createdByDefault(
      declareReport(declaration, tr("The flagged stations, their map and curves, and functional boxplots.")));
  declaration.numberResult("FLAGGED", tr("Number of flagged stations"));
}

void writeClean(Run &run, const CurveLayer &layer, const Screening &screening) {
  if (!run.isSet("OUTPUT_CLEAN")) return;
  Indices kept;
  for (Index i = 0; i < layer.sites.size(); ++i)
    if (screening.verdicts[i].fault.kind == Fault::Kind::None) kept.push_back(i);
  const CurveLayer clean = selectSites(layer, kept);
  CurveTableWriter writer(run, "OUTPUT_CLEAN", clean.sites,
                          {.slices = clean.slices, .layout = CurveLayout::Array});
  writer.add(0, {clean.values});
  writer.finish();
}

void execute(Run &run) {
  Phase reading(run, 0, 0.1), testing(run, 0.1, 0.9);
  CurveLayer layer =
      readCurves(run, reading, {.mergeTwins = false, .fewestStations = kFewestStationsToScreen});
  const Observations observations = readObservations(run, layer, readDriftSources(run, layer.slices));
  if (!observations.varyingNames.empty())
    refuse(tr("The raster '%1' has several bands. Give single-band rasters.")
               .arg(QString::fromStdString(observations.varyingNames[0])));
  StationTable stations(run, "OUTPUT", layer.sites,
                        {numberField("score"), integerField("flag"), textField("kind"), textField("reason"),
                         numberField("depth"), numberField("z")},
                        Style::categories("kind"));
  ScreeningOptions options;
  options = {run.number("FENCE").value_or(options.fence),
             run.number("THRESHOLD").value_or(options.threshold)};
  const Screening screening = screenCurves({observations.space.embed(layer.sites.xy), layer.slices.times,
                                            layer.values, observations.covariates.fixed},
                                           options, testing);

  const auto flagged = static_cast<int>(std::ranges::count_if(screening.verdicts, &Verdict::isFlagged));
  run.info(tr("%1 of %2 stations are flagged.").arg(flagged).arg(layer.sites.size()));
  stations.write([&](Index i) {
    const Verdict &verdict = screening.verdicts[i];
    return QgsAttributes() << verdict.score() << (verdict.isFlagged() ? 1 : 0) << kindOf(verdict)
                           << reasonFor(screening, i, layer.slices) << screening.levels.depth[i] << verdict.z;
  });
  writeClean(run, layer, screening);
  if (run.isSet("OUTPUT_REPORT"))
    writeFile(run, "OUTPUT_REPORT", outlierReport(run, layer, screening, options.fence));
  run.setResult("FLAGGED", flagged);
}

}  // namespace

Recipe outliersRecipe() {
  return {"outliers",
          Group::Curves,
          tr("Find odd curves"),
          tr("outlier,anomaly,quality control,screen,depth,boxplot,stuck,sensor,fault,unit"),
          tr("Flags stations whose curves are odd, and says why. A curve may be odd in level or shape for "
             "the whole network, or disagree with what its neighbours predict. Offsets, spikes, stuck "
             "sensors and wrong units are named.\n\nIn hilly country, give elevation as a covariate. A flag "
             "is a reason to look at a station, not proof of a fault."),
          declare,
          execute};
}

}  // namespace curvekrige
