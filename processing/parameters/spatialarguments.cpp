// The values of Arguments that are layers, extents and reference systems.
#include <qgsproject.h>
#include <qgsrasterlayer.h>

#include <QRegularExpression>

#include "processing/common/qtcompat.h"
#include "processing/parameters/arguments.h"

namespace curvekrige {

namespace {

/// QGIS reports the project's CRS for an extent that states none, though it does not transform it from there.
bool statesCrs(const QVariant &value, const QString &text) {
  if (value.userType() == qMetaTypeId<QgsReferencedRectangle>())
    return value.value<QgsReferencedRectangle>().crs().isValid();
  if (value.userType() == qMetaTypeId<QgsRectangle>() || value.userType() == qMetaTypeId<QgsGeometry>())
    return false;
  static const QRegularExpression corners(R"(^(?:[-+.\deE\s]+,){3}[-+.\deE\s]+(?:\[(.*)\])?$)");
  const auto match = corners.match(text);
  return !match.hasMatch() || QgsCoordinateReferenceSystem(match.captured(1)).isValid();
}

/// A layer of the project, or one that an earlier step of a model made, by its id or name.
const QgsMapLayer *layerNamed(const QString &text, QgsProcessingContext &context) {
  if (const QgsMapLayer *layer = context.getMapLayer(text);
      layer && (layer->id() == text || !QFileInfo::exists(text)))
    return layer;
  for (const QgsRasterLayer *layer :
       context.project() ? context.project()->layers<QgsRasterLayer *>() : QVector<QgsRasterLayer *>())
    if (layer->name() == text || layer->source() == text) return layer;
  return nullptr;
}

std::vector<RasterReference> rastersIn(QVariant value, const Parameter &parameter,
                                       QgsProcessingContext &context) {
  if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>())
    value = QVariant::fromValue(value.value<QgsProcessingOutputLayerDefinition>().sink);
  if (value.userType() == qMetaTypeId<QgsProperty>())
    value = value.value<QgsProperty>().value(context.expressionContext());
  std::vector<RasterReference> all;
  if (compat::isList(value)) {
    for (const QVariant &item : value.toList())
      std::ranges::move(rastersIn(item, parameter, context), std::back_inserter(all));
    return all;
  }
  const QgsMapLayer *layer = qobject_cast<QgsMapLayer *>(value.value<QObject *>());
  if (!layer) layer = layerNamed(value.toString(), context);
  // A provider's own address, as of a coverage service.
  if (!layer &&
      value.toString().contains(QRegularExpression(R"(^(wcs|wms|gdal|postgresraster|virtualraster)://)")))
    layer = QgsProcessingUtils::mapLayerFromString(value.toString(), context);
  if (!layer) return {RasterReference::ofPath(value.toString())};
  if (const auto *raster = qobject_cast<const QgsRasterLayer *>(layer)) return {RasterReference::of(*raster)};
  if (layer->providerType() == "mdal")
    return {RasterReference::ofPath(layer->source())};  // QGIS may open a NetCDF as a mesh
  refuse(tr("'%1' in %2 is no raster. Use DRIFT_CURVES for stations.").arg(layer->name(), parameter.name));
}

}  // namespace

std::optional<QgsCoordinateReferenceSystem> Arguments::operator[](const CrsName &parameter) const {
  if (!isSet(parameter)) return std::nullopt;
  return QgsProcessingParameters::parameterAsCrs(&definition(parameter), mValues, mContext);
}

std::optional<QgsReferencedRectangle> Arguments::operator[](const Extent &parameter) const {
  if (!isSet(parameter)) return std::nullopt;
  QgsCoordinateReferenceSystem crs;
  if (statesCrs(given(parameter), text(parameter)))
    crs = QgsProcessingParameters::parameterAsExtentCrs(&definition(parameter), mValues, mContext);
  return QgsReferencedRectangle(
      QgsProcessingParameters::parameterAsExtent(&definition(parameter), mValues, mContext), crs);
}

std::optional<input::LayerSource> Arguments::operator[](const VectorLayer &parameter) const {
  if (!isSet(parameter)) return std::nullopt;
  return input::openLayer(parameter.name, given(parameter), mContext);
}

std::vector<input::LayerSource> Arguments::operator[](const Layers &parameter) const {
  if (!isSet(parameter)) return {};
  QVariant value = given(parameter);
  if (value.canConvert<QgsProperty>()) value = value.value<QgsProperty>().value(mContext.expressionContext());

  std::vector<input::LayerSource> layers;
  for (const QVariant &item : compat::itemsOf(value))
    layers.push_back(input::openLayer(parameter.name, item, mContext));
  return layers;
}

std::optional<input::FeatureSnapshot> Arguments::snapshot(const Parameter &parameter,
                                                          const QString &kind) const {
  if (!isSet(parameter)) return std::nullopt;
  std::optional<input::FeatureSnapshot> layer = input::FeatureSnapshot::take(given(parameter), mContext);
  if (!layer) refuse(tr("%1 cannot be opened as %2.").arg(parameter.name, kind));
  return layer;
}

std::optional<input::FeatureSnapshot> Arguments::operator[](const Polygons &parameter) const {
  return snapshot(parameter, tr("a polygon layer"));
}

std::optional<input::FeatureSnapshot> Arguments::operator[](const Lines &parameter) const {
  return snapshot(parameter, tr("a line layer"));
}

std::optional<input::FeatureSnapshot> Arguments::operator[](const PolygonsOrLines &parameter) const {
  return snapshot(parameter, tr("a layer of polygons or lines"));
}

std::optional<RasterReference> Arguments::operator[](const Raster &parameter) const {
  const std::vector<RasterReference> all =
      isSet(parameter) ? rastersIn(given(parameter), parameter, mContext) : std::vector<RasterReference>();
  return all.empty() ? std::nullopt : std::optional(all[0]);
}

std::vector<RasterReference> Arguments::operator[](const Rasters &parameter) const {
  return isSet(parameter) ? rastersIn(given(parameter), parameter, mContext) : std::vector<RasterReference>();
}

}  // namespace curvekrige
