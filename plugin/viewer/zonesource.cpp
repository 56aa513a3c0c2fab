#include <qgsrasterlayer.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerfeatureiterator.h>

#include "plugin/viewer/picking.h"
#include "plugin/viewer/sources.h"
#include "processing/common/text.h"
#include "processing/output/styles/zonecurves.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

class ZoneSource final : public CurveSource {
public:
  ZoneSource(const QgsMapLayer &layer, ZoneCurves curves)
      : mPath(layer.source()), mCrs(layer.crs()), mCurves(std::move(curves)) {
    if (const auto *polygons = qobject_cast<const QgsVectorLayer *>(&layer))
      mPolygons = std::make_unique<QgsVectorLayerFeatureSource>(polygons);
  }

  CurveView look(const Click &click, Feedback &feedback) override {
    const double number = zoneAt(click.in(mCrs), feedback);
    if (!(number >= 1 && number <= static_cast<double>(mCurves.zones())))
      return {.notes = {tr("There is no zone here.")}};
    const Index zone = std::lround(number) - 1;
    const ZoneCurves::OfVariable &longest = *std::ranges::max_element(
        mCurves.variables, {}, [](const auto &own) { return own.slices.times.size(); });
    CurveView view = longest.slices.times.size() > 1 || mCurves.variables.size() == 1 ? curveOf(longest, zone)
                                                                                      : profileOf(zone);
    view.label = tr("mean of zone %1").arg(zone + 1);
    view.bandLabel = tr("± 1 standard deviation of its cells");
    QStringList levels;
    for (const ZoneCurves::OfVariable &own : mCurves.variables)
      levels << QString("%1. %2: %3")
                    .arg(QString::number(levels.size() + 1), own.variable.label(),
                         formatNumber(own.level(zone)));
    view.notes << tr("The zone's means are: %1.").arg(levels.join("; "));
    return view;
  }

private:
  double zoneAt(const Matrix &xy, const Feedback &feedback) {
    if (!mPolygons) return cellAt(mPath, xy, 1)[0];
    const QgsFeatureList found = featuresAt(*mPolygons, xy, feedback);
    return found.isEmpty() ? kNoData : found[0].attribute("cluster").toDouble();
  }

  static CurveView curveOf(const ZoneCurves::OfVariable &own, Index zone) {
    return {.slices = own.slices,
            .values = own.means.row(zone),
            .lower = own.means.row(zone) - own.deviations.row(zone),
            .upper = own.means.row(zone) + own.deviations.row(zone),
            .variable = own.variable};
  }

  // Variables of one band each have no curve, so they stand side by side, each on a scale from the lowest
  // zone's mean to the highest's.
  CurveView profileOf(Index zone) const {
    const Index count = std::ssize(mCurves.variables);
    ZoneCurves::OfVariable all{{tr("from the lowest zone (0) to the highest (1)")},
                               {{}, Vector::LinSpaced(count, 1, static_cast<double>(count))},
                               Matrix(mCurves.zones(), count),
                               Matrix(mCurves.zones(), count)};
    for (Index k = 0; const ZoneCurves::OfVariable &own : mCurves.variables) {
      const double low = own.means.minCoeff(),
                   range = own.means.maxCoeff() > low ? own.means.maxCoeff() - low : 1;
      all.means.col(k) = (own.means.array() - low) / range;
      all.deviations.col(k++) = own.deviations / range;
    }
    return curveOf(all, zone);
  }

  QString mPath;
  Crs mCrs;
  ZoneCurves mCurves;
  std::unique_ptr<QgsVectorLayerFeatureSource> mPolygons;  // null for a raster
};

}  // namespace

std::shared_ptr<CurveSource> zoneSource(const QgsMapLayer &layer) {
  const std::optional<ZoneCurves> curves = ZoneCurves::of(layer);
  if (!curves) refuse(tr("'%1' has lost its style. Load it again.").arg(layer.name()));
  return std::make_shared<ZoneSource>(layer, *curves);
}

}  // namespace curvekrige
