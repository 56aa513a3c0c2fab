#include <qgscategorizedsymbolrenderer.h>
#include <qgsexpression.h>
#include <qgsfillsymbol.h>
#include <qgsgraduatedsymbolrenderer.h>
#include <qgsmarkersymbol.h>
#include <qgspallabeling.h>
#include <qgsvectorlayerlabeling.h>

#include <QDomDocument>

#include "processing/common/helperlayer.h"
#include "processing/common/text.h"
#include "processing/output/styles/qml.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

constexpr int kClasses = 7;

QgsSymbol *newSymbol(Shape shape, const QString &colour, double size) {
  QVariantMap properties{{"color", colour}, {"outline_color", "#333333"}, {"outline_width", "0.2"}};
  if (size > 3.5)
    properties.insert({{"outline_color", "#ffffff"}, {"outline_width", "0.5"}});  // to stand out on any map
  if (shape == Shape::Point) {
    properties.insert("size", QString::number(size));
    return std::unique_ptr<QgsMarkerSymbol>(QgsMarkerSymbol::createSimple(properties)).release();
  }
  std::unique_ptr<QgsFillSymbol> fill(QgsFillSymbol::createSimple(properties));
  fill->setOpacity(0.6);
  return fill.release();
}

QgsFeatureRenderer *newCategories(const QString &field, const FieldSummary &summary, Shape shape,
                                  double size) {
  QVariantList values = summary.categories.values();
  const auto isText = [](const QVariant &value) { return value.userType() == QMetaType::QString; };
  std::stable_sort(values.begin(), values.end(), [&](const QVariant &a, const QVariant &b) {
    return !isText(a) && !isText(b) && a.toDouble() < b.toDouble();
  });
  QgsCategoryList categories;
  const bool hasUnflagged = summary.categories.contains("");
  int words = 0;
  for (const QVariant &value : values) {
    const int index = !isText(value) ? value.toInt() - 1 : value.toString().isEmpty() ? -1 : words++;
    const QString label = value.toString().isEmpty() ? tr("none") : value.toString();
    double emphasis = 1;
    if (hasUnflagged) emphasis = index < 0 ? 0.6 : 1.6;  // so that the few that are flagged stand out
    categories.append({value, newSymbol(shape, categoryColour(index), emphasis * size), label});
  }
  if (!hasUnflagged) {
    categories.append({QVariant(), newSymbol(shape, categoryColour(-1), size), tr("other")});
  }
  return new QgsCategorizedSymbolRenderer(QgsExpression::quotedColumnRef(field), categories);
}

/// `size` is an expression, or empty.
QgsFeatureRenderer *newClasses(const QString &field, const FieldSummary &summary, Style::Kind kind,
                               Shape shape, const QString &size = {}) {
  const auto [low, high] = summary.range.scale({kind});
  QgsRangeList classes;
  for (int i = 0; i < kClasses; ++i) {
    const double from = std::lerp(low, high, i / double{kClasses});
    const double to = std::lerp(low, high, (i + 1) / double{kClasses});
    const double slack = 1e-9 * (high - low);  // a file may round the extremes outwards
    QgsSymbol *symbol = newSymbol(shape, rampColour(rampOf({kind}), i / (kClasses - 1.0)), 3);
    if (auto *marker = dynamic_cast<QgsMarkerSymbol *>(symbol); marker && !size.isEmpty()) {
      marker->setDataDefinedSize(QgsProperty::fromExpression(size));
    }
    classes.append({from - (i == 0 ? slack : 0), to + (i + 1 == kClasses ? slack : 0), symbol,
                    tr("%1 %2 to %3").arg(field, formatNumber(from, 3), formatNumber(to, 3))});
  }
  return new QgsGraduatedSymbolRenderer(QgsExpression::quotedColumnRef(field), classes);
}

void label(QgsVectorLayer &layer, const QString &field) {
  QgsTextBufferSettings halo;
  halo.setEnabled(true);
  halo.setSize(0.8);
  QgsTextFormat format;
  format.setSize(11);
  format.setBuffer(halo);
  QgsPalLayerSettings settings;
  settings.fieldName = field;
  settings.dist = 2.2;
  settings.setFormat(format);
  layer.setLabeling(new QgsVectorLayerSimpleLabeling(settings));
  layer.setLabelsEnabled(true);
}

}  // namespace

QByteArray vectorStyle(const Style &style, Shape shape, const FieldSummary &field,
                       const FieldSummary &colourField) {
  using Kind = Style::Kind;
  if (style.kind == Kind::None || shape == Shape::None) return {};
  QgsVectorLayer layer = helperLayer(shape == Shape::Point ? "Point" : "MultiPolygon", "memory");
  if (style.kind == Kind::Categories) {
    layer.setRenderer(newCategories(style.field, field, shape, 2.6));
  } else if (style.kind == Kind::Ranks) {
    layer.setRenderer(newCategories(style.colourField, colourField, shape, 3.6));
    label(layer, style.field);
  } else if (style.kind == Kind::Errors) {
    const QString largest = QString::number(field.range.maximum > 0 ? field.range.maximum : 1);
    const QString size = QString("max(1.2, 7 * sqrt(coalesce(%1, 0) / %2))")
                             .arg(QgsExpression::quotedColumnRef(style.field), largest);
    layer.setRenderer(newClasses(style.colourField, colourField, Kind::Diverging, shape, size));
  } else {
    layer.setRenderer(newClasses(style.field, field, style.kind, shape));
  }
  QDomDocument document;
  QString error;
  layer.exportNamedStyle(document, error, QgsReadWriteContext(),
                         QgsMapLayer::Symbology | QgsMapLayer::Labeling);
  return error.isEmpty() ? document.toByteArray() : QByteArray();
}

}  // namespace curvekrige
