#include "processing/algorithms/fpca.h"

#include "processing/explore/smoothedlayer.h"
#include "processing/input/reader.h"
#include "processing/output/destinations.h"
#include "processing/output/fields.h"
#include "processing/output/table.h"
#include "processing/parameters/common.h"
#include "processing/parameters/smoothing.h"
#include "processing/report/sections/curves.h"
#include "processing/text.h"

namespace curvekrige {
namespace {

constexpr Index kScoresMapped = 4;

void declare(Declaration &declaration) {
  declareCurveInput(declaration);
  declareComponents(declaration, tr("Default: the fewest that explain the share below, up to 50.")).basic();
  declaration
      .number("SHARE", tr("Share of the variance to explain"),
              tr("Sets the number of components, where that is unset."))
      .basic()
      .byDefault(0.95)
      .atLeast(0)
      .atMost(1);
  declareSmoothing(declaration, tr("Auto takes the one with the best generalised cross-validation score."));
  declareThreads(declaration);
  createdByDefault(
      declareTable(declaration, "OUTPUT", tr("Scores"), Shape::Point,
                   tr("The stations, with a field of scores for each component: pc1, pc2 and so on.")));
  declareTable(declaration, "OUTPUT_COMPONENTS", tr("Components"), Shape::None,
               tr("Each component's eigenvalue and share of the variance."))
      .basic();
  declareTable(declaration, "OUTPUT_HARMONICS", tr("Harmonics"), Shape::None,
               tr("The mean curve and each component's curve, at the observed times."));
  declareReport(declaration, tr("The components' shapes and shares, and maps of their scores.")).basic();
  declaration.numberResult("COMPONENTS", tr("Number of components"));
  declaration.numberResult("SHARE", tr("Share of the variance explained"));
}

QList<QgsField> componentFields(const Components &components) {
  QList<QgsField> fields;
  for (int k = 1; k <= components.size(); ++k) fields << numberField(QString("pc%1").arg(k));
  return fields;
}

void writeScores(Run &run, const Sites &sites, const Components &components) {
  const bool hasId = sites.fields.lookupField("id") >= 0;
  QList<QgsField> ours = componentFields(components);
  if (!hasId) ours.prepend(textField("id"));
  TableWriter table(run, "OUTPUT",
                    {joinFields(sites.fields, ours), Shape::Point, sites.crs, Style::diverging("pc1")});
  for (int i = 0; i < sites.size() && table.isWanted(); ++i) {
    run.throwIfCancelled();
    QgsAttributes row = sites.attributes[i];
    if (!hasId) row << sites.ids[i];
    for (const double score : components.scores.row(i)) row << score;
    table.add(row, sites.xy(i, 0), sites.xy(i, 1));
  }
  table.finish();
}

void writeComponents(Run &run, const Components &components) {
  TableWriter table(run, "OUTPUT_COMPONENTS",
                    {makeFields({integerField("component"), numberField("eigenvalue"), numberField("share"),
                                 numberField("cumulative")})});
  const Vector shares = components.shares();
  for (int k = 0; k < components.size(); ++k)
    table.add(QgsAttributes() << k + 1 << components.eigenvalues[k] << shares[k] << shares.head(k + 1).sum());
  table.finish();
}

void writeHarmonics(Run &run, const Slices &slices, const Components &components) {
  TableWriter table(
      run, "OUTPUT_HARMONICS",
      {makeFields(QList{timeField("time", slices.axis), numberField("mean")} + componentFields(components))});
  const Matrix mean = components.mean.at(slices.times), harmonics = components.harmonics.at(slices.times);
  for (Index t = 0; t < slices.times.size() && table.isWanted(); ++t) {
    QgsAttributes row;
    row << slices.axis.value(slices.times[t]) << mean(t);
    for (const double value : harmonics.col(t)) row << value;
    table.add(row);
  }
  table.finish();
}

QByteArray report(const Run &run, const CurveLayer &layer, const SmoothedLayer &smoothed,
                  const Components &components) {
  const Sites &sites = layer.sites;
  Page page(run.algorithm().displayName() + ": " + layer.name);
  page.opening(describeLayer(layer))
      .opening(
          tr("%1 component(s) explain %2% of the variance between the stations, and the first alone %3%.")
              .arg(QString::number(components.size()), formatNumber(100 * components.shares().sum(), 3),
                   formatNumber(100 * components.shares()[0], 3)))
      .cautions(run.warnings())
      .section(tr("The curves"));
  addObservedCurves(page, layer);
  addFittedCurves(page, layer, smoothed.curves, smoothed.smoother, layer.name);
  page.section(tr("Principal components"));
  addComponents(page, layer.slices, components);
  page.section(tr("Scores"));
  for (int k = 0; k < std::min(components.size(), kScoresMapped); ++k) {
    page.figure(Plot::map(sites.crs.isGeographic())
                    .points(sites.xy.col(0), sites.xy.col(1),
                            {.values = components.scores.col(k), .scale = {tr("score"), Ramp::Diverging}}),
                tr("The scores of component %1.").arg(k + 1));
  }
  return page.html();
}

void execute(Run &run) {
  Phase reading(run, 0, 0.2), smoothing(run, 0.2, 0.7);
  const CurveLayer layer = readCurves(run, reading, {.mergeTwins = false, .fewestStations = 2});
  const SmoothedLayer smoothed = smoothLayer(run, layer, smoothing);
  const ComponentOptions options{run.integer("COMPONENTS"), run.number("SHARE").value_or(0.95)};
  const Components components = principalComponents(smoothed.curves, options);
  if (components.size() == 0)
    refuse(tr("All the stations have the same curve, so there are no components. Check FIELDS."));
  if (components.size() < options.count)
    run.warn(
        tr("The curves vary in only %1 way(s), so that many COMPONENTS are given.").arg(components.size()));
  run.info(tr("%1 component(s) explain %2% of the variance.")
               .arg(QString::number(components.size()), formatNumber(100 * components.shares().sum(), 3)));
  run.progress(0.8);
  writeScores(run, layer.sites, components);
  writeComponents(run, components);
  writeHarmonics(run, layer.slices, components);
  run.setResult("COMPONENTS", static_cast<qlonglong>(components.size()));
  run.setResult("SHARE", components.shares().sum());
  if (run.isSet("OUTPUT_REPORT")) writeFile(run, "OUTPUT_REPORT", report(run, layer, smoothed, components));
}

}  // namespace

Recipe fpcaRecipe() {
  return {"fpca",
          Group::Curves,
          tr("Principal components of curves"),
          tr("pca,fpca,eof,scores,harmonics,eigenvalues,dimension reduction"),
          tr("Finds the main ways in which the stations' curves differ, and scores each station on them. The "
             "first component is often a station's overall level, and the second the strength of its "
             "cycle.\n\nThe scores are ordinary fields, ready to map or to analyse further."),
          declare,
          execute};
}

}  // namespace curvekrige
