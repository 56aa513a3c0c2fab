// A vector layer's features, detached from the layer.
#pragma once

#include <memory>
#include <optional>

#include "processing/input/data/crs.h"
#include "processing/input/data/field.h"

class QgsAbstractFeatureSource;
class QgsFeatureIterator;
class QgsFeatureRequest;
class QgsProcessingContext;

namespace curvekrige::input {

/// Take it on the layer's thread. It then serves any one thread, whatever becomes of the layer. It holds a
/// handle on the data, with the edits, filter, selection and limit of that moment, and reads no feature yet.
class FeatureSnapshot {
public:
  /// `value` is that of a feature source parameter. Nothing if it names no layer that opens.
  static std::optional<FeatureSnapshot> take(const QVariant &value, QgsProcessingContext &context);

  /// Geometries are not checked.
  QgsFeatureIterator features() const;

  QString name;
  Fields fields;
  Crs crs;
  QList<int> primaryKey;
  qint64 count = 0;  ///< An estimate, for progress
  bool hasGeometry = false;

  QString provider, source, format, subset;
  QVariantMap uri;              ///< The parts of an OGR source
  bool isPart = false;          ///< Whether a filter, a selection or a limit may leave features out
  bool isModified = false;      ///< By edits that are not saved
  bool hasAddedFields = false;  ///< Joined or virtual ones

private:
  std::shared_ptr<QgsAbstractFeatureSource> mSource;
  std::shared_ptr<const QgsFeatureRequest> mRequest;
};

}  // namespace curvekrige::input
