#include "plugin/examples.h"

#include <qgsapplication.h>
#include <qgslayertree.h>
#include <qgsmarkersymbol.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>
#include <qgsrasterlayer.h>
#include <qgssettings.h>
#include <qgssinglesymbolrenderer.h>
#include <qgsvectorlayer.h>

#include "processing/common/text.h"

namespace curvekrige {
namespace {

// Fields stay text, so that the stations' codes keep their leading zeros.
std::unique_ptr<QgsMapLayer> stationLayer(const QString &path, const QString &name) {
  QUrl url = QUrl::fromLocalFile(path);
  url.setQuery("type=csv&xField=lon&yField=lat&crs=EPSG:4326&detectTypes=no");
  auto layer = std::make_unique<QgsVectorLayer>(QString::fromLatin1(url.toEncoded()), name, "delimitedtext");
  auto *symbol = new QgsMarkerSymbol;
  symbol->setColor(QColor("#d9552b"));
  symbol->setSize(1.6);
  layer->setRenderer(new QgsSingleSymbolRenderer(symbol));
  return layer;
}

}  // namespace

QgsMapLayer &loadExample(QgsProject &project, const QString &folder) {
  const QDir data(folder + "/examples/colorado");
  std::array layers{
      stationLayer(data.filePath("tmax.csv"), tr("Maximum temperature")),
      stationLayer(data.filePath("tmin.csv"), tr("Minimum temperature")),
      stationLayer(data.filePath("ppt.csv"), tr("Precipitation")),
      std::unique_ptr<QgsMapLayer>(new QgsRasterLayer(data.filePath("elevation.tif"), tr("Elevation")))};
  if (!std::ranges::all_of(layers, &QgsMapLayer::isValid))
    refuse(tr("The example data in %1 cannot be read. Install the plugin again.").arg(data.path()));
  QgsMapLayer &stations = *layers.front();
  for (QgsMapLayer *layer : project.mapLayers())
    if (layer->source() == stations.source()) return *layer;

  QgsLayerTreeGroup *group = project.layerTreeRoot()->insertGroup(0, tr("Colorado, 1961-1990"));
  for (size_t k = 0; k < layers.size(); ++k)
    group->addLayer(project.addMapLayer(layers[k].release(), false))
        ->setItemVisibilityChecked(k == 0 || k + 1 == layers.size());
  return stations;
}

void installWorkflows(const QString &folder) {
  const QString stated =
      QgsSettings().value("Processing/Configuration/MODELS_FOLDER").toString().section(';', 0, 0);
  const QDir models(stated.isEmpty() ? QgsApplication::qgisSettingsDirPath() + "processing/models" : stated);
  const QFileInfoList files = QDir(folder + "/examples/workflows").entryInfoList({"*.model3"});
  if (files.isEmpty()) refuse(tr("The workflows are missing from %1. Install the plugin again.").arg(folder));
  for (const QFileInfo &file : files) {
    const QString copy = models.filePath(file.fileName());
    if (!QFile::exists(copy) && !(models.mkpath(".") && QFile::copy(file.filePath(), copy)))
      refuse(tr("%1 cannot be written. Check the models folder in Processing's options.").arg(copy));
  }
  if (QgsProcessingProvider *provider = QgsApplication::processingRegistry()->providerById("model"))
    provider->refreshAlgorithms();
}

}  // namespace curvekrige
