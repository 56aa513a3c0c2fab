#include "plugin/time/bands.h"

#include <qgsapplication.h>
#include <qgsrasterlayer.h>
#include <qgsrasterrenderer.h>
#include <qgsrasterrendererregistry.h>

#include <QDomDocument>

#include "curvekrige/core/statistics.h"
#include "processing/output/styles/qml.h"

namespace curvekrige {
namespace {

void giveRamp(QgsRasterLayer &layer) {
  ValueRange range;
  for (const Index band : sampleIndices(layer.bandCount(), 12)) {
    const QgsRasterBandStats statistics = layer.dataProvider()->bandStatistics(static_cast<int>(band) + 1);
    range.add(statistics.minimumValue);
    range.add(statistics.maximumValue);
  }
  QDomDocument style;
  QString error;
  style.setContent(rasterStyle(Style::values(), range, nullptr, 0, 1));
  layer.importNamedStyle(style, error, QgsMapLayer::Symbology);
}

}  // namespace

int shownBand(const QgsRasterLayer &layer) {
  const QList<int> bands = layer.renderer() ? layer.renderer()->usesBands() : QList<int>();
  return bands.size() == 1 && layer.renderer()->type() != "multibandcolor" ? bands.first() : 0;
}

// Through XML, which serves every kind of renderer in every version of QGIS.
void showBand(QgsRasterLayer &layer, int band) {
  if (shownBand(layer) == 0) giveRamp(layer);
  if (shownBand(layer) == band || !layer.renderer()) return;
  QDomDocument document;
  QDomElement root = document.createElement("pipe");
  layer.renderer()->writeXml(document, root);
  QDomElement element = root.firstChildElement("rasterrenderer");
  for (const char *name : {"band", "grayBand"})
    if (element.hasAttribute(name)) element.setAttribute(name, band);
  // A trend's seasons each have their own opacity.
  if (const int half = layer.bandCount() / 2; layer.renderer()->alphaBand() == shownBand(layer) + half)
    element.setAttribute("alphaBand", band + half);
  QgsRasterRendererRegistryEntry entry;
  if (!QgsApplication::rasterRendererRegistry()->rendererData(layer.renderer()->type(), entry)) return;
  QgsRasterRenderer *renderer = entry.rendererCreateFunction(element, layer.dataProvider());
  if (!renderer) return;
  layer.setRenderer(renderer);
  layer.triggerRepaint();
}

}  // namespace curvekrige
