// The values of Arguments that are layers, extents and reference systems.
#include <qgsrasterlayer.h>

#include <QRegularExpression>

#include "processing/parameters/arguments.h"

namespace curvekrige {

namespace {

using Values = QgsProcessingParameters;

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

}  // namespace

std::optional<QgsCoordinateReferenceSystem> Arguments::operator[](const CrsName &parameter) const {
  if (!isSet(parameter)) return std::nullopt;
  return Values::parameterAsCrs(&definition(parameter), mValues, mContext);
}

std::optional<QgsReferencedRectangle> Arguments::operator[](const Extent &parameter) const {
  if (!isSet(parameter)) return std::nullopt;
  QgsCoordinateReferenceSystem crs;
  if (statesCrs(given(parameter), text(parameter)))
    crs = Values::parameterAsExtentCrs(&definition(parameter), mValues, mContext);
  return QgsReferencedRectangle(Values::parameterAsExtent(&definition(parameter), mValues, mContext), crs);
}

std::optional<input::LayerSource> Arguments::operator[](const VectorLayer &parameter) const {
  if (!isSet(parameter)) return std::nullopt;
  return input::openLayer(parameter.name, given(parameter), mContext);
}

std::vector<input::LayerSource> Arguments::operator[](const Layers &parameter) const {
  if (!isSet(parameter)) return {};
  QVariant value = given(parameter);
  if (value.canConvert<QgsProperty>()) value = value.value<QgsProperty>().value(mContext.expressionContext());
  const bool isList =
      value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList;
  std::vector<input::LayerSource> layers;
  for (const QVariant &item : isList ? value.toList() : QVariantList{value})
    layers.push_back(input::openLayer(parameter.name, item, mContext));
  return layers;
}

std::optional<input::FeatureSnapshot> Arguments::operator[](const Polygons &parameter) const {
  if (!isSet(parameter)) return std::nullopt;
  std::optional<input::FeatureSnapshot> layer = input::FeatureSnapshot::take(given(parameter), mContext);
  if (!layer) refuse(tr("%1 cannot be opened as a polygon layer.").arg(parameter.name));
  return layer;
}

const QgsRasterLayer *Arguments::operator[](const Raster &parameter) const {
  return isSet(parameter) ? Values::parameterAsRasterLayer(&definition(parameter), mValues, mContext)
                          : nullptr;
}

std::vector<const QgsMapLayer *> Arguments::operator[](const Rasters &parameter) const {
  if (!isSet(parameter)) return {};
  const QVariant value = given(parameter);
  std::vector<const QgsMapLayer *> all;
  // One at a time, as QGIS would pass over those that it cannot open.
  for (const QVariant &item : value.toList().isEmpty() ? QVariantList{value} : value.toList()) {
    const QList<QgsMapLayer *> layers = Values::parameterAsLayerList(&definition(parameter), item, mContext);
    if (layers.isEmpty())
      refuse(tr("'%1' in %2 cannot be opened. Check the path.").arg(item.toString(), parameter.name));
    all.insert(all.end(), layers.begin(), layers.end());
  }
  return all;
}

}  // namespace curvekrige
