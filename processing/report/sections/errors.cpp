#include "processing/report/sections/errors.h"

#include "curvekrige/core/statistics.h"
#include "processing/common/text.h"
#include "processing/report/sections/curves.h"

namespace curvekrige {
namespace {

constexpr Index kWorstListed = 5, kValuesDrawn = 2500;

QStringList rowOf(const QString &name, const Scores &scores) {
  return {name,
          formatNumber(scores.rmse),
          formatNumber(scores.mae),
          formatNumber(scores.bias, 2),
          formatNumber(scores.correlation),
          formatNumber(scores.z, 3),
          formatNumber(100 * scores.coverage, 3),
          formatNumber(scores.crps)};
}

QStringList headerOf(const QString &first) {
  return {first,   tr("RMSE"),         tr("MAE"), tr("Bias"), tr("Correlation"),
          tr("z"), tr("Coverage (%)"), tr("CRPS")};
}

void addResidualCurves(Page &page, const CurveLayer &layer, const Matrix &errors) {
  const Vector &times = layer.slices.times;
  const Vector mean = meanOfColumns(errors);
  const Vector spread = meanOfColumns((errors.rowwise() - mean.transpose()).cwiseAbs2()).cwiseSqrt();
  page.figure(curvePlot(layer.slices, tr("predicted less observed"))
                  .curves(times, errors, {tr("stations")})
                  .band(times, mean - spread, mean + spread, {tr("one standard deviation")})
                  .horizontalLine(0)
                  .line(times, mean, {tr("mean")}),
              tr("Each station's error when it is held out."));
}

void addAgreement(Page &page, const CurveLayer &layer, const Matrix &errors) {
  const Indices some = sampleIndices(errors.size(), kValuesDrawn);
  Vector observed(some.size()), predicted(some.size());
  for (Index k = 0; k < observed.size(); ++k) {
    observed[k] = layer.values(some[k]);
    predicted[k] = observed[k] + errors(some[k]);
  }
  page.figure(
      Plot({tr("observed")}, {tr("predicted")}).points(observed, predicted, {.radius = 1.5}).diagonal(),
      observed.size() < errors.size() ? tr("A sample of the held-out values against their predictions.")
                                      : tr("The held-out values against their predictions."));
}

}  // namespace

void addErrors(Page &page, const CurveLayer &layer, const Validation &validation,
               const std::optional<Scores> &plain, const QString &scheme) {
  if (validation.pooled.count == 0) return;
  QList<QStringList> rows{rowOf(tr("This model"), validation.pooled)};
  if (plain) rows << rowOf(tr("Plain kriging"), *plain);
  page.section(tr("Cross-validation"))
      .table(headerOf({}), rows,
             tr("By %1, against %2 observed values. Bias is predicted less observed. z is the root mean "
                "square of the "
                "errors over their standard errors, and should be near 1. CRPS scores the whole predicted "
                "distribution; lower is better.")
                 .arg(scheme, QString::number(std::llround(validation.pooled.count))));
  addResidualCurves(page, layer, validation.errors);

  const Sites &sites = layer.sites;
  Vector rmse(sites.size()), bias(sites.size());
  for (Index i = 0; i < sites.size(); ++i) {
    rmse[i] = validation.stations[i].count > 0 ? validation.stations[i].rmse : 0;
    bias[i] = validation.stations[i].bias;
  }
  page.figure(Plot::map(sites.crs.isGeographic())
                  .points(sites.xy.col(0), sites.xy.col(1),
                          {.sizes = rmse, .values = bias, .scale = {tr("bias"), Ramp::Diverging}}),
              tr("The errors on the map. A circle's area follows the station's RMSE."));
  addAgreement(page, layer, validation.errors);

  Indices order = allIndices(sites.size());
  std::ranges::stable_sort(order, std::greater(), [&](Index i) { return rmse[i]; });
  order.resize(std::min(sites.size(), kWorstListed));
  rows.clear();
  for (const Index i : order) rows << rowOf(sites.ids[static_cast<int>(i)], validation.stations[i]);
  page.table(headerOf(tr("Station")), rows,
             tr("The stations predicted worst. Check their records and their coordinates."));
}

}  // namespace curvekrige
