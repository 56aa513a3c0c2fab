#include "processing/output/styles/zonecurves.h"

#include <qgsmaplayer.h>
#include <qgsobjectcustomproperties.h>
#include <qgspalettedrasterrenderer.h>

#include <QDomDocument>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "curvekrige/zoning/zoning.h"
#include "processing/common/text.h"

namespace curvekrige {
namespace {

constexpr const char *kZonesProperty = "curvekrige/zones";

// NaN becomes null.
QJsonArray toJson(const Matrix &values) {
  QJsonArray array;
  for (const double value : values.reshaped())
    array << (std::isfinite(value) ? QJsonValue(value) : QJsonValue());
  return array;
}

Vector fromJson(const QJsonValue &value) {
  const QJsonArray array = value.toArray();
  return Vector::NullaryExpr(array.size(),
                             [&](Index k) { return array[static_cast<int>(k)].toDouble(kNoData); });
}

QByteArray withCurves(QDomDocument style, const ZoneCurves &curves) {
  QJsonArray variables;
  for (const auto &[variable, slices, means, deviations] : curves.variables)
    variables << QJsonObject{{"name", variable.name},
                             {"unit", variable.unit},
                             {"timeKind", static_cast<int>(slices.axis.kind)},
                             {"timeUnit", slices.axis.unit},
                             {"isDepth", slices.axis.isDepth},
                             {"times", toJson(slices.times)},
                             {"means", toJson(means)},
                             {"deviations", toJson(deviations)}};
  QgsObjectCustomProperties properties;
  properties.setValue(kZonesProperty,
                      QString::fromUtf8(QJsonDocument(variables).toJson(QJsonDocument::Compact)));
  QDomElement root = style.documentElement();
  root.setAttribute("styleCategories", "Symbology|CustomProperties");
  properties.writeXml(root, style);
  return style.toByteArray();
}

}  // namespace

double ZoneCurves::OfVariable::level(Index zone) const { return levelsOfZones(means)[zone]; }

bool ZoneCurves::isIn(const QgsMapLayer &layer) { return layer.customProperty(kZonesProperty).isValid(); }

std::optional<ZoneCurves> ZoneCurves::of(const QgsMapLayer &layer) {
  ZoneCurves curves;
  for (const auto &item :
       QJsonDocument::fromJson(layer.customProperty(kZonesProperty).toString().toUtf8()).array()) {
    const QJsonObject stored = item.toObject();
    const Vector times = fromJson(stored["times"]), means = fromJson(stored["means"]),
                 deviations = fromJson(stored["deviations"]);
    const int kind = stored["timeKind"].toInt(-1);
    const Index zones = times.size() > 0 ? means.size() / times.size() : 0;
    if (zones == 0 || means.size() != zones * times.size() || deviations.size() != means.size() ||
        !times.allFinite() || kind < 0 || kind > static_cast<int>(TimeAxis::Kind::DateTime) ||
        (!curves.variables.empty() && zones != curves.zones()))
      return std::nullopt;
    curves.variables.push_back(
        {{stored["name"].toString(), stored["unit"].toString()},
         {{static_cast<TimeAxis::Kind>(kind), stored["timeUnit"].toString(), stored["isDepth"].toBool()},
          times},
         means.reshaped(zones, times.size()),
         deviations.reshaped(zones, times.size())});
  }
  return curves.variables.empty() ? std::nullopt : std::optional(curves);
}

QByteArray ZoneCurves::rasterStyle() const {
  QgsPalettedRasterRenderer::ClassData classes;
  for (int k = 0; k < zones(); ++k)
    classes.append({k + 1.0, QColor(categoryColour(k)), tr("Zone %1").arg(k + 1)});
  QDomDocument style("qgis");
  QDomElement root = style.createElement("qgis"), pipe = style.createElement("pipe");
  root.setAttribute("version", Qgis::version());
  style.appendChild(root).appendChild(pipe);
  QgsPalettedRasterRenderer(nullptr, 1, classes).writeXml(style, pipe);
  return withCurves(style, *this);
}

QByteArray ZoneCurves::polygonStyle(const QString &field) const {
  FieldSummary numbers;
  for (int zone = 1; zone <= zones(); ++zone) numbers.add(zone);
  QDomDocument style;
  return style.setContent(vectorStyle(Style::categories(field), Shape::Polygon, numbers, {}))
             ? withCurves(style, *this)
             : QByteArray();
}

}  // namespace curvekrige
