// Written as XML, because opening a raster of thousands of bands only to style it takes QGIS many seconds.
#include <qgsbasicnumericformat.h>
#include <qgscolorramplegendnodesettings.h>
#include <qgsrasterlayertemporalproperties.h>
#include <qgsreadwritecontext.h>

#include <QDomDocument>

#include "processing/common/text.h"
#include "processing/output/styles/bandperiods.h"
#include "processing/output/styles/colourclasses.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

constexpr int kStops = 9;

QDomElement appendElement(QDomNode parent, const QString &tag, const QVariantMap &attributes = {}) {
  QDomElement element = parent.ownerDocument().createElement(tag);
  for (auto i = attributes.begin(); i != attributes.end(); ++i) element.setAttribute(i.key(), i->toString());
  parent.appendChild(element);
  return element;
}

// Or else a change of the limits under Symbology would swap the colours for QGIS's default ramp.
void appendSourceRamp(const QDomElement &shader, Ramp ramp) {
  QStringList stops;
  for (int i = 1; i + 1 < kStops; ++i) {
    const double share = i / (kStops - 1.0);
    stops << QString("%1;%2").arg(share).arg(rampColour(ramp, share));
  }
  const QDomElement options =
      appendElement(appendElement(shader, "colorramp", {{"name", "[source]"}, {"type", "gradient"}}),
                    "Option", {{"type", "Map"}});
  for (const auto &[name, value] : {std::pair("color1", rampColour(ramp, 0)),
                                    {"color2", rampColour(ramp, 1)},
                                    {"stops", stops.join(':')}})
    appendElement(options, "Option", {{"type", "QString"}, {"name", name}, {"value", value}});
}

// Or else the legend gives the ends of the scale with six decimals.
void appendLegendFormat(QDomElement shader, const QString &suffix, const QString &lowestLabel) {
  auto *format = new QgsBasicNumericFormat;
  format->setRoundingType(QgsBasicNumericFormat::SignificantFigures);
  format->setNumberDecimalPlaces(4);
  QgsColorRampLegendNodeSettings legend;
  legend.setNumericFormat(format);
  legend.setSuffix(suffix);
  legend.setMinimumLabel(lowestLabel);
  QDomDocument document = shader.ownerDocument();
  legend.writeXml(document, shader, QgsReadWriteContext());
}

void appendStops(const QDomElement &shader, Ramp ramp, double low, double high) {
  for (int i = 0; i < kStops; ++i) {
    const double share = i / (kStops - 1.0), value = low + share * (high - low);
    appendElement(shader, "item",
                  {{"value", value},
                   {"label", formatNumber(value)},
                   {"color", rampColour(ramp, share)},
                   {"alpha", 255}});
  }
}

void appendClasses(const QDomElement &shader, const std::vector<ColourClass> &classes) {
  for (const ColourClass &each : classes) {
    appendElement(shader, "item",
                  {{"value", std::isinf(each.upTo) ? QVariant("inf") : QVariant(each.upTo)},
                   {"label", each.label},
                   {"color", each.colour.name()},
                   {"alpha", each.colour.alpha()}});
  }
}

}  // namespace

QByteArray rasterStyle(const Style &style, const ValueRange &range, const Slices *slices, Index first,
                       Index count, const QString &unit) {
  const QString suffix = unit.isEmpty() ? unit : ' ' + unit;
  if (style.kind == Style::Kind::None) return {};
  const auto [low, high] = range.scale(style);
  QDomDocument document("qgis");
  QDomElement root = document.createElement("qgis");
  document.appendChild(root);
  root.setAttribute("version", Qgis::version());
  root.setAttribute("styleCategories", "Symbology|Temporal");
  if (slices && slices->axis.isDated()) {
    QgsRasterLayerTemporalProperties properties;
    dateBands(properties, slices->times, first, count);
    properties.writeXml(root, document, QgsReadWriteContext());
  }

  const QDomElement renderer =
      appendElement(appendElement(root, "pipe"), "rasterrenderer",
                    {{"type", "singlebandpseudocolor"},
                     {"band", 1},
                     {"opacity", 1},
                     {"alphaBand", style.hasOpacities ? static_cast<int>(count) / 2 + 1 : -1},
                     {"classificationMin", low},
                     {"classificationMax", high}});
  const QDomElement shader =
      appendElement(appendElement(renderer, "rastershader"), "colorrampshader",
                    {{"colorRampType", style.kind == Style::Kind::Rain ? "DISCRETE" : "INTERPOLATED"},
                     {"classificationMode", 2},
                     {"clip", 0},
                     {"minimumValue", low},
                     {"maximumValue", high}});
  style.kind == Style::Kind::Rain ? appendClasses(shader, rainClasses(high, unit))
                                  : appendStops(shader, rampOf(style), low, high);
  appendSourceRamp(shader, rampOf(style));
  appendLegendFormat(
      shader, suffix,
      style.hasOpacities ? tr("%1%2 (faded: not significant)").arg(formatNumber(low), suffix) : QString());
  return document.toByteArray();
}

}  // namespace curvekrige
