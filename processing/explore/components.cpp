#include "processing/explore/components.h"

#include "processing/explore/smoothedlayer.h"
#include "processing/input/readers/reader.h"
#include "processing/output/tables/table.h"
#include "processing/report/sections/curves.h"

namespace curvekrige {
namespace {

constexpr Index kScoresMapped = 4;

QList<Field> componentFields(const Components &components) {
  QList<Field> fields;
  for (int k = 1; k <= components.size(); ++k) fields << numberField(QString("pc%1").arg(k));
  return fields;
}

void writeScores(const Destination &output, const Sites &sites, const Components &components,
                 Feedback &feedback) {
  const bool hasId = sites.fields.lookupField("id") >= 0;
  QList<Field> ours = componentFields(components);
  if (!hasId) ours.prepend(textField("id"));
  TableWriter table(
      output, {joinFields(sites.fields, ours), Shape::Point, sites.crs, Style::diverging("pc1")}, feedback);
  for (int i = 0; i < sites.size() && table.isWanted(); ++i) {
    feedback.throwIfCancelled();
    Attributes row = sites.attributes[i];
    if (!hasId) row << sites.ids[i];
    for (const double score : components.scores.row(i)) row << score;
    table.add(row, sites.xy(i, 0), sites.xy(i, 1));
  }
  table.finish();
}

void writeComponents(const Destination &output, const Components &components, Feedback &feedback) {
  TableWriter table(output,
                    {makeFields({integerField("component"), numberField("eigenvalue"), numberField("share"),
                                 numberField("cumulative")})},
                    feedback);
  const Vector shares = components.shares();
  for (int k = 0; k < components.size(); ++k)
    table.add(Attributes() << k + 1 << components.eigenvalues[k] << shares[k] << shares.head(k + 1).sum());
  table.finish();
}

void writeHarmonics(const Destination &output, const Slices &slices, const Components &components,
                    Feedback &feedback) {
  TableWriter table(
      output,
      {makeFields(QList{timeField("time", slices.axis), numberField("mean")} + componentFields(components))},
      feedback);
  const Matrix mean = components.mean.at(slices.times), harmonics = components.harmonics.at(slices.times);
  for (Index t = 0; t < slices.times.size() && table.isWanted(); ++t) {
    Attributes row;
    row << slices.axis.value(slices.times[t]) << mean(t);
    for (const double value : harmonics.col(t)) row << value;
    table.add(row);
  }
  table.finish();
}

QByteArray componentsReport(const QString &title, const CurveLayer &layer, const SmoothedLayer &smoothed,
                            const Components &components, const QStringList &warnings) {
  const Sites &sites = layer.sites;
  Page page(title + ": " + layer.name);
  page.opening(describeLayer(layer))
      .opening(
          tr("%1 component(s) explain %2% of the variance between the stations, and the first alone %3%.")
              .arg(QString::number(components.size()), formatNumber(100 * components.shares().sum(), 3),
                   formatNumber(100 * components.shares()[0], 3)))
      .cautions(warnings)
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

}  // namespace

Components analyseComponents(const FpcaOptions &options, Log &feedback) {
  Phase reading(feedback, 0, 0.2), smoothing(feedback, 0.2, 0.7);
  const CurveLayer layer = readCurves(options.stations, reading, {.mergeTwins = false, .fewestStations = 2});
  const SmoothedLayer smoothed = smoothLayer(layer, options.smoothing, smoothing);

  Components components = principalComponents(smoothed.curves, options.components);
  if (components.size() == 0)
    refuse(tr("All the stations have the same curve, so there are no components. Check FIELDS."));
  if (components.size() < options.components.count)
    logWarning(
        feedback,
        tr("The curves vary in only %1 way(s), so that many COMPONENTS are given.").arg(components.size()));
  logInfo(feedback,
          tr("%1 component(s) explain %2% of the variance.")
              .arg(QString::number(components.size()), formatNumber(100 * components.shares().sum(), 3)));
  feedback.progress(0.8);
  writeScores(options.scores, layer.sites, components, feedback);
  writeComponents(options.eigenvalues, components, feedback);
  writeHarmonics(options.harmonics, layer.slices, components, feedback);
  if (options.report.isWanted())
    writeFile(options.report,
              componentsReport(options.title, layer, smoothed, components, feedback.warnings()));
  return components;
}

}  // namespace curvekrige
