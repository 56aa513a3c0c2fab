#include "processing/explore/variographyoutputs.h"

#include "curvekrige/variogram/notation.h"
#include "processing/common/text.h"
#include "processing/output/tables/fields.h"
#include "processing/output/tables/table.h"
#include "processing/report/sections/curves.h"
#include "processing/report/sections/variograms.h"

namespace curvekrige {
namespace {

bool isCloud(const EmpiricalVariogram &empirical) { return empirical.lags[0].first >= 0; }

bool hasDirections(const EmpiricalVariogram &empirical) {
  return std::ranges::any_of(empirical.lags, [](const Lag &lag) { return lag.direction != 0; });
}

QList<Field> lagFields(const EmpiricalVariogram &empirical) {
  QList<Field> fields{integerField("bin"),  integerField("pairs"), numberField("distance"),
                      numberField("gamma"), numberField("model"),  numberField("direction")};
  if (isCloud(empirical)) fields << textField("first") << textField("second");
  return fields;
}

// `start` leads each row.
void addLags(TableWriter &table, const Attributes &start, const VariogramView &view, const Sites &sites,
             const Feedback &feedback) {
  if (!table.isWanted()) return;
  const std::vector<Lag> &lags = view.empirical.lags;
  const bool isDirected = hasDirections(view.empirical);
  Points offsets = Points::Zero(std::ssize(lags), 3);
  for (Index k = 0; const Lag &lag : lags) {
    const double angle = qDegreesToRadians(lag.direction);
    offsets.row(k++).head(2) << lag.distance * std::sin(angle), lag.distance * std::cos(angle);
  }
  const Vector fitted = view.model.semivariance(offsets);
  for (Index k = 0; const Lag &lag : lags) {
    feedback.throwIfCancelled();
    Attributes row = start;
    row << static_cast<qlonglong>(lag.bin) << static_cast<qlonglong>(lag.pairs) << lag.distance << lag.gamma
        << fitted[k++] << (isDirected ? lag.direction : kNoData);
    if (lag.first >= 0)
      row << sites.ids[static_cast<int>(lag.first)] << sites.ids[static_cast<int>(lag.second)];
    table.add(row);
  }
}

QString nameOf(const RankedVariogram &row) { return QString::fromStdString(familyName(row.family)); }

}  // namespace

void writeVariographyTables(const VariographyOptions &options, const Sites &sites,
                            const VariogramSurvey &survey, Feedback &feedback) {
  TableWriter lags(options.lags, {makeFields(lagFields(survey.empirical))}, feedback);
  addLags(lags, {}, {.empirical = survey.empirical, .model = survey.ranking[0].variogram}, sites, feedback);
  lags.finish();

  TableWriter parts(options.components,
                    {makeFields(QList{integerField("component")} + lagFields(survey.empirical))}, feedback);
  for (const VariogramView &view : survey.components)
    addLags(parts, Attributes() << static_cast<int>(view.component), view, sites, feedback);
  parts.finish();

  TableWriter models(options.models,
                     {makeFields({integerField("rank"), textField("model"), textField("variogram"),
                                  numberField("cv_rmse"), numberField("sse")})},
                     feedback);
  for (int rank = 0; const RankedVariogram &row : survey.ranking)
    models.add(Attributes() << ++rank << nameOf(row) << QString::fromStdString(toText(row.variogram))
                            << row.rmse << row.squaredError);
  models.finish();
}

QByteArray variographyReport(const VariographyOptions &options, const CurveLayer &layer,
                             const VariogramSurvey &survey, const QString &unit,
                             const QStringList &warnings) {
  const RankedVariogram &best = survey.ranking[0];
  const QString text = QString::fromStdString(describe({best.variogram}, survey.diameter));
  Page page(options.title + ": " + layer.name);
  page.opening(describeLayer(layer))
      .opening((survey.ranking.size() > 1
                    ? tr("The model that predicts held-out stations best is %1, with an RMSE of %2.")
                    : tr("The fitted model is %1. It predicts held-out stations with an RMSE of %2."))
                   .arg(text, formatNumber(best.rmse, 3)))
      .cautions(warnings);
  if (!unit.isEmpty()) page.opening(tr("Its distances are in %1.").arg(unit));
  if (const FitMethod fit = options.fit.variogram.fit; fit == FitMethod::Auto || fit == FitMethod::Reml)
    page.cautions(
        {tr("REML fits the stations' values, not the bins, and weighs near pairs most. So a model can leave "
            "the far bins and still predict best.")});

  page.section(tr("Trace-variogram"))
      .figure(variogramPlot(survey.empirical, best.variogram, unit),
              tr("Half the mean integrated squared difference of curves a distance apart, and the model %1.")
                  .arg(text));
  std::vector<std::pair<QString, Variogram>> models;
  QList<QStringList> rows;
  for (const RankedVariogram &row : survey.ranking) {
    models.emplace_back(nameOf(row), row.variogram);
    rows << QStringList{nameOf(row), QString::fromStdString(toText(row.variogram, 4)), formatNumber(row.rmse),
                        formatNumber(row.squaredError)};
  }
  if (models.size() > 1)
    page.figure(variogramPlot(survey.empirical, models, unit),
                tr("All the models. Those with a direction are drawn northward."));
  page.table({tr("Model"), tr("Variogram"), tr("RMSE"), tr("SSE")}, rows,
             tr("Ranked by the RMSE at held-out stations. SSE is the unweighted sum of squares against "
                "the empirical variogram."),
             0);
  if (!survey.components.empty()) page.section(tr("Principal components"));
  addVariograms(page, survey.components, layer.slices.axis, unit);
  page.section(tr("The curves"));
  addObservedCurves(page, layer);
  addStationMap(page, layer);
  return page.html();
}

}  // namespace curvekrige
