#include "processing/report/sections/curves.h"

#include "processing/common/text.h"

namespace curvekrige {
namespace {

constexpr Index kHarmonicsShown = 4;

// Enough times to draw a smooth curve, or the samples' own where straight lines join them.
Vector drawingTimes(const Slices &slices, const Basis &basis) {
  if (basis.kind() == Basis::Kind::Linear) return slices.times;
  return Vector::LinSpaced(std::clamp<Index>(4 * basis.size(), 120, 1200), basis.first(), basis.last());
}

}  // namespace

Plot curvePlot(const Slices &slices, const QString &valueLabel) {
  return {{slices.axis.title(), slices.axis}, {valueLabel}};
}

Vector meanOfColumns(const Matrix &values) {
  const auto isGap = values.array().isNaN();
  return isGap.select(0, values.array()).colwise().sum() / (!isGap).cast<double>().colwise().sum();
}

QString describeLayer(const CurveLayer &layer) {
  const Slices &slices = layer.slices;
  return tr("'%1' has %2 stations, and %3 times from %4 to %5.")
      .arg(layer.name, QString::number(layer.sites.size()), QString::number(slices.times.size()),
           slices.axis.label(slices.times.minCoeff()), slices.axis.label(slices.times.maxCoeff()));
}

void addObservedCurves(Page &page, const CurveLayer &layer) {
  const Vector &times = layer.slices.times;
  page.figure(curvePlot(layer.slices, layer.label())
                  .curves(times, layer.values, {tr("stations")})
                  .line(times, meanOfColumns(layer.values), {tr("mean")}),
              tr("The observed curves. %1 of the %2 values are gaps.")
                  .arg(layer.values.array().isNaN().count())
                  .arg(layer.values.size()));
}

void addFittedCurves(Page &page, const CurveLayer &layer, const Curves &curves, const Smoother &smoother,
                     const QString &valueLabel) {
  const Vector times = drawingTimes(layer.slices, *curves.basis);
  const Matrix values = curves.at(times);
  page.figure(
      curvePlot(layer.slices, valueLabel)
          .curves(times, values, {tr("stations")})
          .line(times, meanOfColumns(values), {tr("mean")}),
      tr("The curves with their gaps filled, as %1.").arg(QString::fromStdString(smoother.describe())));
}

void addStationMap(Page &page, const CurveLayer &layer) {
  const Sites &sites = layer.sites;
  page.figure(Plot::map(sites.crs.isGeographic())
                  .points(sites.xy.col(0), sites.xy.col(1),
                          {.values = meanOfColumns(layer.values.transpose()),
                           .scale = {Variable{{}, layer.variable.unit}.label(tr("mean"))}}),
              tr("The stations, coloured by the mean of their observed values."));
}

void addComponents(Page &page, const Slices &slices, const Components &components) {
  const Vector times = drawingTimes(slices, *components.harmonics.basis), shares = 100 * components.shares();
  const Matrix harmonics = components.harmonics.at(times);
  Plot shapes = curvePlot(slices, tr("change for one standard deviation"));
  shapes.horizontalLine(0);
  for (int k = 0; k < std::min(components.size(), kHarmonicsShown); ++k) {
    shapes.line(times, std::sqrt(components.eigenvalues[k]) * harmonics.row(k),
                {tr("%1 (%2%)").arg(QString::number(k + 1), formatNumber(shares[k], 3)), categoryColour(k)});
  }
  page.figure(shapes, tr("The main ways in which stations differ from the mean curve, with each one's share "
                         "of the variance."));
  const Vector numbers = Vector::LinSpaced(shares.size(), 1, static_cast<double>(shares.size()));
  page.figure(
      Plot({.label = tr("component"), .isWhole = true},
           {.label = tr("share of the variance (%)"), .minimum = 0})
          .bars(numbers, shares),
      tr("Together these explain %1% of the variance between stations.").arg(formatNumber(shares.sum(), 3)));
}

void addCurvesWithIntervals(Page &page, const CurveWords &words, const QStringList &ids,
                            const std::vector<std::vector<Matrix>> &curves) {
  const QString interval = tr("%1% interval").arg(100 * words.confidence);
  QList<QStringList> rows;
  for (int k = 0; const std::vector<Matrix> &series : curves) {
    const QString &id = ids[k++];
    const Matrix &values = series[0], &lower = series[2], &upper = series[3];
    if (words.slices.times.size() == 1) {
      rows << QStringList{id, formatNumber(values(0)),
                          tr("%1 to %2").arg(formatNumber(lower(0)), formatNumber(upper(0)))};
      continue;
    }
    page.figure(curvePlot(words.slices, words.label)
                    .band(words.slices.times, lower.row(0), upper.row(0), {interval})
                    .line(words.slices.times, values.row(0), {tr("mean")}),
                words.caption.arg(id));
  }
  if (!rows.isEmpty()) page.table({words.heading, words.label, interval}, rows, words.slices.name(0));
}

}  // namespace curvekrige
