#include "plugin/time/areas.h"

#include <qgsgraduatedsymbolrenderer.h>
#include <qgsvectorlayer.h>

namespace curvekrige {
namespace {

constexpr const char *kShown = "curvekrige/shown";

}  // namespace

Index shownSlice(const QgsVectorLayer &layer) { return layer.customProperty(kShown).toInt(); }

void showSlice(QgsVectorLayer &layer, Index slice) {
  auto *classes = dynamic_cast<QgsGraduatedSymbolRenderer *>(layer.renderer());
  if (!classes || shownSlice(layer) == slice) return;
  const std::optional<AreaSlices> slices = AreaSlices::of(layer);
  if (!slices || slice >= slices->slices.times.size()) return;
  classes->setClassAttribute(slices->expression(slice));
  layer.setCustomProperty(kShown, static_cast<int>(slice));
  layer.triggerRepaint();
  Q_EMIT layer.rendererChanged();
}

}  // namespace curvekrige
