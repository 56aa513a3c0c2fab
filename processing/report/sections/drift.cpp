#include "processing/report/sections/drift.h"

#include "curvekrige/core/statistics.h"
#include "processing/common/text.h"
#include "processing/report/sections/curves.h"

namespace curvekrige {

void addDriftEffects(Page &page, const std::vector<DriftEffect> &effects, const CurveLayer &layer,
                     const QString &unit, double confidence) {
  const double reach = normalQuantile((1 + confidence) / 2);
  const Pen band{tr("%1% band").arg(100 * confidence)};
  for (const DriftEffect &effect : effects) {
    const QString name = QString::fromStdString(effect.name);
    if (effect.kind == DriftEffect::Kind::Surface) {
      const double scale = unit == "m" ? 1e-3 : 1;
      const QString shown = unit.isEmpty() ? QString() : " (" + (scale < 1 ? QString("km") : unit) + ')';
      page.figure(
          Plot({tr("east of the centre") + shown}, {tr("north of the centre") + shown})
              .heatMap(scale * effect.x, scale * effect.y, effect.slices, {tr("effect"), Ramp::Diverging}),
          tr("The spline surface of the coordinates, averaged over the slices."));
      continue;
    }
    const Vector lower = effect.estimate - reach * effect.sd, upper = effect.estimate + reach * effect.sd;
    if (effect.kind == DriftEffect::Kind::Smooth) {
      page.figure(Plot({name}, {tr("effect on %1").arg(layer.name)})
                      .curves(effect.x, effect.slices, {tr("slices")})
                      .band(effect.x, lower, upper, band)
                      .line(effect.x, effect.estimate, {tr("mean")}),
                  tr("The smooth of '%1'. The band is that of one typical slice.").arg(name));
      continue;
    }
    page.figure(curvePlot(layer.slices, tr("change per unit of %1").arg(name))
                    .band(effect.x, lower, upper, band)
                    .horizontalLine(0)
                    .line(effect.x, effect.estimate, {tr("coefficient")}),
                (!unit.isEmpty() ? tr("The coefficient of '%1', with distances in %3. Its mean is %2.")
                                 : tr("The coefficient of '%1'. Its mean is %2.%3"))
                    .arg(name, formatNumber(effect.estimate.mean(), 3), unit));
  }
}

void addCovariateRanges(Page &page, const std::vector<CovariateRange> &ranges, const Sites &stations) {
  if (ranges.empty()) return;
  QList<QStringList> rows;
  for (const CovariateRange &range : ranges) {
    rows << QStringList{range.name,
                        formatNumber(range.stationLow),
                        formatNumber(range.stationHigh),
                        formatNumber(range.placeLow),
                        formatNumber(range.placeHigh),
                        formatNumber(100 * range.share, 2)};
  }
  page.section(tr("Where the drift is extrapolated"))
      .table({tr("Covariate"), tr("Lowest at stations"), tr("Highest at stations"), tr("Lowest predicted at"),
              tr("Highest predicted at"), tr("Beyond (%)")},
             rows,
             tr("From an even sample of the places predicted. No station tests the drift beyond its range."));
  for (const CovariateRange &range : ranges) {
    if (range.below.rows() + range.above.rows() == 0) continue;
    Plot map = Plot::map(stations.crs.isGeographic());
    map.points(stations.xy.col(0), stations.xy.col(1), {tr("stations"), categoryColour(-1), 2.2, true});
    if (range.below.rows() > 0)
      map.points(range.below.col(0), range.below.col(1), {tr("below their range"), categoryColour(0), 1.8});
    if (range.above.rows() > 0)
      map.points(range.above.col(0), range.above.col(1), {tr("above their range"), categoryColour(1), 1.8});
    page.figure(map, tr("Where '%1' leaves the stations' range.").arg(range.name));
  }
}

}  // namespace curvekrige
