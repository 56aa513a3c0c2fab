#include "processing/input/table/snapshot.h"

#include <qgsproviderregistry.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerfeatureiterator.h>

#include "processing/common/compat.h"

namespace curvekrige::input {
namespace {

QgsFeatureRequest requestFor(const QgsProcessingFeatureSourceDefinition &stated,
                             const QgsVectorLayer &layer) {
  QgsFeatureRequest request;
  const QString filter = compat::filterOf(stated);
  if (!filter.isEmpty()) request.setFilterExpression(filter);
  if (stated.selectedFeaturesOnly) {
    // A request takes either ids or an expression.
    QgsFeatureIds ids = layer.selectedFeatureIds();
    if (!filter.isEmpty()) {
      QgsFeatureIds passing;
      QgsFeatureIterator features = layer.getFeatures(request);
      for (QgsFeature feature; features.nextFeature(feature);) passing.insert(feature.id());
      ids &= passing;
    }
    request = QgsFeatureRequest(ids);
  }
  return request.setLimit(stated.featureLimit);
}

}  // namespace

std::optional<FeatureSnapshot> FeatureSnapshot::take(const QVariant &value, QgsProcessingContext &context) {
  const QgsProcessingParameterFeatureSource definition("LAYER");
  const auto stated = value.value<QgsProcessingFeatureSourceDefinition>();
  const bool isDefinition = value.canConvert<QgsProcessingFeatureSourceDefinition>();
  const QgsVectorLayer *layer = QgsProcessingParameters::parameterAsVectorLayer(
      &definition, isDefinition ? QVariant::fromValue(stated.source) : value, context);
  if (!layer || !layer->dataProvider()) return std::nullopt;

  FeatureSnapshot snapshot;
  snapshot.name = layer->sourceName();
  snapshot.fields = Fields::of(layer->fields());
  snapshot.crs = layer->crs();
  snapshot.primaryKey = layer->primaryKeyAttributes();
  snapshot.count = stated.selectedFeaturesOnly ? layer->selectedFeatureCount() : layer->featureCount();
  snapshot.hasGeometry = layer->wkbType() != compat::kNoGeometry;
  snapshot.provider = layer->providerType();
  snapshot.source = layer->source();
  snapshot.format = layer->storageType();
  snapshot.subset = layer->subsetString();
  if (snapshot.provider == "ogr")
    snapshot.uri = QgsProviderRegistry::instance()->decodeUri("ogr", layer->source());
  const bool isLimited = stated.featureLimit >= 0 && stated.featureLimit < snapshot.count;
  if (isLimited) snapshot.count = stated.featureLimit;
  snapshot.isPart = isLimited || stated.selectedFeaturesOnly || !snapshot.subset.isEmpty() ||
                    !compat::filterOf(stated).isEmpty();
  snapshot.isModified = layer->isModified();
  snapshot.hasAddedFields = layer->fields().count() != layer->dataProvider()->fields().count();
  snapshot.mSource = std::make_shared<QgsVectorLayerFeatureSource>(layer);
  snapshot.mRequest = std::make_shared<QgsFeatureRequest>(requestFor(stated, *layer));
  return snapshot;
}

QgsFeatureIterator FeatureSnapshot::features() const { return mSource->getFeatures(*mRequest); }

}  // namespace curvekrige::input
