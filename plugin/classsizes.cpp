#include "plugin/classsizes.h"

#include <qgsbasicnumericformat.h>
#include <qgscategorizedsymbolrenderer.h>
#include <qgscollapsiblegroupbox.h>
#include <qgscolorramplegendnodesettings.h>
#include <qgsdatasourceuri.h>
#include <qgsdockwidget.h>
#include <qgsgraduatedsymbolrenderer.h>
#include <qgsmapcanvas.h>
#include <qgsmaplayercombobox.h>
#include <qgsmaptoolemitpoint.h>
#include <qgsmarkersymbol.h>
#include <qgsobjectcustomproperties.h>
#include <qgspalettedrasterrenderer.h>
#include <qgspallabeling.h>
#include <qgsprocessingcontext.h>
#include <qgsproject.h>
#include <qgsrasterlayer.h>
#include <qgsrasterlayertemporalproperties.h>
#include <qgsreferencedgeometry.h>
#include <qgssettings.h>
#include <qgssinglesymbolrenderer.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerfeatureiterator.h>
#include <qgsvectorlayerlabeling.h>
#include <qgsvertexmarker.h>

#include <typeinfo>

#include "processing/adapter/identity.h"

namespace curvekrige {
namespace {

class Trial {
public:
  /// Nothing is tried after a class has grown, since a later one may be made from it.
  template <typename T, typename... Arguments>
  void of(const Arguments &...arguments) {
    if (mGrown.isEmpty() && outgrows(sizeof(T), [&](void *room) { return new (room) T(arguments...); }))
      mGrown = QString(typeid(T).name()).remove(QRegularExpression("^\\d+"));
  }
  template <typename... Kinds>
  void ofEach() {
    (of<Kinds>(), ...);
  }
  template <typename... Kinds>
  void ofNamed() {
    (of<Kinds>(QString("a"), QString("a")), ...);
  }
  const QString &grown() const { return mGrown; }

private:
  QString mGrown;
};

}  // namespace

QString grownClass(bool withWidgets) {
  Trial trial;
  trial.ofEach<QgsFeature, QgsField, QgsFields, QgsGeometry, QgsPoint, QgsPointXY, QgsInterval, QgsProperty,
               QgsCoordinateReferenceSystem, QgsCoordinateTransformContext, QgsCoordinateTransform,
               QgsReferencedRectangle, QgsDataSourceUri, QgsExpression, QgsFeatureRequest,
               QgsReadWriteContext, QgsRasterRange, QgsTextBufferSettings, QgsTextFormat, QgsPalLayerSettings,
               QgsBasicNumericFormat, QgsColorRampLegendNodeSettings, QgsMarkerSymbol, QgsRendererRange,
               QgsRendererCategory, QgsGraduatedSymbolRenderer, QgsCategorizedSymbolRenderer,
               QgsRasterLayerTemporalProperties, QgsSettings, QgsProject, QgsVectorLayer, QgsRasterLayer,
               QgsProcessingContext, QgsObjectCustomProperties, ProviderIdentity>();
  trial.ofNamed<QgsProcessingOutputNumber, QgsProcessingOutputString, QgsProcessingParameterBoolean,
                QgsProcessingParameterCrs, QgsProcessingParameterEnum, QgsProcessingParameterExpression,
                QgsProcessingParameterExtent, QgsProcessingParameterFeatureSink,
                QgsProcessingParameterFeatureSource, QgsProcessingParameterField, QgsProcessingParameterFile,
                QgsProcessingParameterFileDestination, QgsProcessingParameterFolderDestination,
                QgsProcessingParameterMultipleLayers, QgsProcessingParameterNumber,
                QgsProcessingParameterRasterDestination, QgsProcessingParameterRasterLayer,
                QgsProcessingParameterString>();
  if (!trial.grown().isEmpty()) return trial.grown();
  const QgsVectorLayer layer("Point", "a", "memory");
  trial.of<QgsVectorLayerFeatureSource>(&layer);
  trial.of<QgsVectorLayerSimpleLabeling>(QgsPalLayerSettings());
  trial.of<QgsPalettedRasterRenderer>(nullptr, 1, QgsPalettedRasterRenderer::ClassData());
  trial.of<QgsSingleSymbolRenderer>(new QgsMarkerSymbol);
  if (!withWidgets) return trial.grown();
  trial.ofEach<QgsDockWidget, QgsMapLayerComboBox, QgsCollapsibleGroupBoxBasic, QgsMapCanvas>();
  if (!trial.grown().isEmpty()) return trial.grown();
  QgsMapCanvas canvas;
  trial.of<QgsMapToolEmitPoint>(&canvas);
  trial.of<QgsVertexMarker>(&canvas);
  return trial.grown();
}

}  // namespace curvekrige
