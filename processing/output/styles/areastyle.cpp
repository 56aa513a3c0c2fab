#include "processing/output/styles/areastyle.h"

#include <qgsexpression.h>
#include <qgsfillsymbol.h>
#include <qgsgraduatedsymbolrenderer.h>

#include <QDomDocument>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "processing/common/helperlayer.h"
#include "processing/output/styles/colourclasses.h"

namespace curvekrige {
namespace {

constexpr const char *kProperty = "curvekrige/slices";

}  // namespace

std::optional<AreaSlices> AreaSlices::of(const QgsVectorLayer &layer) {
  const QJsonObject stored =
      QJsonDocument::fromJson(layer.customProperty(kProperty).toString().toUtf8()).object();
  const QJsonArray times = stored["times"].toArray();
  const int kind = stored["kind"].toInt(-1), layout = stored["layout"].toInt(-1);
  if (times.isEmpty() || kind < 0 || kind > static_cast<int>(TimeAxis::Kind::DateTime) || layout < 0 ||
      layout > static_cast<int>(CurveLayout::Array))
    return std::nullopt;
  AreaSlices found{
      {{static_cast<TimeAxis::Kind>(kind), stored["unit"].toString(), stored["isDepth"].toBool()},
       Vector(times.size())},
      static_cast<CurveLayout>(layout),
      stored["confidence"].toDouble(),
      stored["column"].toString("value")};
  for (int k = 0; k < times.size(); ++k) found.slices.times[k] = times[k].toDouble();
  if (const QStringList names = stored["names"].toVariant().toStringList(); names.size() == times.size())
    found.slices.names = names;
  if (const QJsonArray shares = stored["complete"].toArray(); shares.size() == times.size())
    found.slices.complete =
        Vector::NullaryExpr(shares.size(), [&](Index k) { return shares[static_cast<int>(k)].toDouble(); });
  return found;
}

void AreaSlices::store(QgsVectorLayer &layer) const {
  QJsonArray times, shares;
  for (const double share : slices.complete) shares << share;
  for (const double time : slices.times) times << time;
  const QJsonObject stored{{"kind", static_cast<int>(slices.axis.kind)},
                           {"unit", slices.axis.unit},
                           {"isDepth", slices.axis.isDepth},
                           {"times", times},
                           {"names", QJsonArray::fromStringList(slices.names)},
                           {"complete", shares},
                           {"layout", static_cast<int>(layout)},
                           {"confidence", confidence},
                           {"column", curveColumn}};
  layer.setCustomProperty(kProperty, QString::fromUtf8(QJsonDocument(stored).toJson(QJsonDocument::Compact)));
}

QString AreaSlices::expression(Index slice, const QString &series) const {
  const QString name = slices.name(slice);
  if (layout == CurveLayout::Wide)
    return QgsExpression::quotedColumnRef(series == "value" ? name : series + '_' + name);
  if (layout == CurveLayout::Long)
    return QString("if(\"slice\" = %1, %2, NULL)")
        .arg(QgsExpression::quotedString(name),
             QgsExpression::quotedColumnRef(series == "value" ? curveColumn : series));
  // A file holds the list as JSON text.
  return QString("try(%1[%2], from_json(%1)[%2])")
      .arg(QgsExpression::quotedColumnRef(series == "value" ? "values" : series), QString::number(slice));
}

QByteArray areaStyle(const AreaSlices &slices, const Style &style, ValueRange range, const ValueRange &map,
                     const QString &unit) {
  range.add(map);
  const ValueRange scale = range.scale(style);
  const std::vector<ColourClass> colours = style.kind == Style::Kind::Rain && !map.isEmpty()
                                               ? rainClasses(map.scale(style).maximum, unit)
                                               : rampClasses(style, scale, unit);
  const double slack = 1e-9 * (scale.maximum - scale.minimum);  // a file may round the extremes outwards
  QgsRangeList classes;
  double from = scale.minimum - slack;
  for (const ColourClass &each : colours) {
    const double to = &each == &colours.back() ? std::max(scale.maximum, range.maximum) + slack : each.upTo;
    std::unique_ptr<QgsFillSymbol> fill(QgsFillSymbol::createSimple(
        {{"color", each.colour.name()}, {"outline_color", "#000000"}, {"outline_width", "0.5"}}));
    classes.append({std::exchange(from, to), to, fill.release(), each.label});
  }
  QgsVectorLayer layer = helperLayer("MultiPolygon", "memory");
  layer.setRenderer(new QgsGraduatedSymbolRenderer(slices.expression(0), classes));
  slices.store(layer);
  QDomDocument document;
  QString error;
  layer.exportNamedStyle(document, error, QgsReadWriteContext(),
                         QgsMapLayer::Symbology | QgsMapLayer::CustomProperties);
  return error.isEmpty() ? document.toByteArray() : QByteArray();
}

}  // namespace curvekrige
