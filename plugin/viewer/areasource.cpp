#include <qgsexpressioncontext.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerfeatureiterator.h>

#include "plugin/viewer/picking.h"
#include "plugin/viewer/sources.h"
#include "processing/common/qtcompat.h"
#include "processing/common/text.h"
#include "processing/output/styles/areastyle.h"

namespace curvekrige {
namespace {

class AreaSource final : public CurveSource {
public:
  AreaSource(const QgsVectorLayer &layer, AreaSlices slices)
      : mFeatures(&layer),
        mFields(layer.fields()),
        mCrs(layer.crs()),
        mSlices(std::move(slices)),
        mName(layer.name()) {}

  CurveView look(const Click &click, Feedback &feedback) override {
    const QgsFeatureList rows = rowsAt(click.in(mCrs), feedback);
    if (rows.isEmpty())
      return {.notes = {tr("There is no area here. For a cell, choose a raster under Source.")}};
    return {.slices = mSlices.slices,
            .values = curve(rows, "value"),
            .lower = curve(rows, "lower"),
            .upper = curve(rows, "upper"),
            .label = (mFields.lookupField("realization") < 0 ? tr("mean of %1") : tr("one realisation of %1"))
                         .arg(rows[0].attribute("id").toString()),
            .bandLabel =
                mSlices.confidence > 0 ? tr("%1% interval").arg(100 * mSlices.confidence) : tr("interval"),
            .variable = {mName}};
  }

private:
  /// Of the first area that holds the point.
  QgsFeatureList rowsAt(const Matrix &xy, const Feedback &feedback) {
    QgsFeatureList rows;
    for (const QgsFeature &feature : featuresAt(mFeatures, xy, feedback))
      if (rows.isEmpty() || feature.attribute("id") == rows[0].attribute("id")) rows << feature;
    return rows;
  }

  Vector curve(const QgsFeatureList &rows, const QString &series) const {
    QHash<QString, QVariant> bySlice;
    const bool isLong = mSlices.layout == CurveLayout::Long;
    for (const QgsFeature &row : isLong ? rows : QgsFeatureList())
      bySlice[row.attribute("slice").toString()] =
          row.attribute(series == "value" ? mSlices.curveColumn : series);
    QgsExpressionContext context;
    context.setFields(mFields);
    context.setFeature(rows[0]);
    Vector values(mSlices.slices.times.size());
    for (Index slice = 0; slice < values.size(); ++slice) {
      const QVariant value = isLong ? bySlice.value(mSlices.slices.name(slice))
                                    : QgsExpression(mSlices.expression(slice, series)).evaluate(&context);
      values[slice] = compat::isNull(value) ? kNoData : value.toDouble();
    }
    return values;
  }

  QgsVectorLayerFeatureSource mFeatures;
  QgsFields mFields;
  Crs mCrs;
  AreaSlices mSlices;
  QString mName;
};

}  // namespace

std::shared_ptr<CurveSource> areaSource(const QgsVectorLayer &layer) {
  const std::optional<AreaSlices> slices = AreaSlices::of(layer);
  if (!slices) refuse(tr("'%1' has lost its style. Load it again.").arg(layer.name()));
  return std::make_shared<AreaSource>(layer, *slices);
}

}  // namespace curvekrige
