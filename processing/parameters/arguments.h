// The values that one execution gives to an algorithm's parameters.
#pragma once

#include <qgsprocessingalgorithm.h>
#include <qgsprocessingcontext.h>
#include <qgsreferencedgeometry.h>

#include "processing/input/raster/reference.h"
#include "processing/input/sources/source.h"
#include "processing/output/files/destination.h"
#include "processing/parameters/parameter.h"

namespace curvekrige {

/// For the main thread only, as values may refer to the project. What is read from it may go to any thread.
///
/// Reading a parameter that the algorithm has not declared throws std::logic_error. Code that serves
/// algorithms with and without a parameter asks declares() first.
class Arguments {
public:
  /// Refuses outputs that cannot be written. The algorithm must outlive this, and every Destination.
  Arguments(const QgsProcessingAlgorithm &algorithm, std::vector<const Parameter *> declared,
            QVariantMap values, QgsProcessingContext &context);

  bool declares(const Parameter &parameter) const;
  /// Whether it has a value, be it the user's or the default. An output is set when asked for.
  bool isSet(const Parameter &parameter) const;

  std::optional<double> operator[](const OptionalNumber &parameter) const;
  std::optional<int> operator[](const OptionalInteger &parameter) const;
  template <typename T>
  T operator[](const Numeric<T> &parameter) const {
    return (*this)[static_cast<const OptionalNumeric<T> &>(parameter)].value_or(parameter.byDefault);
  }
  /// Refuses an unknown word.
  template <typename T>
  T operator[](const Choice<T> &parameter) const {
    return parameter.options[position(parameter, parameter.words())].value;
  }
  bool operator[](const Flag &parameter) const;

  // Texts and lists are empty if they are unset.
  QString operator[](const Text &parameter) const { return text(parameter); }
  QStringList operator[](const TextList &parameter) const { return items(parameter); }
  Vector operator[](const NumberList &parameter) const;
  QString operator[](const FieldName &parameter) const { return text(parameter); }
  QStringList operator[](const FieldNames &parameter) const { return items(parameter); }
  QString operator[](const InputFile &parameter) const;

  /// Invalid if it is set but not known.
  std::optional<QgsCoordinateReferenceSystem> operator[](const CrsName &parameter) const;
  /// Without a CRS if the value states none.
  std::optional<QgsReferencedRectangle> operator[](const Extent &parameter) const;

  std::optional<input::LayerSource> operator[](const VectorLayer &parameter) const;
  std::vector<input::LayerSource> operator[](const Layers &parameter) const;
  std::optional<input::FeatureSnapshot> operator[](const Polygons &parameter) const;
  std::optional<input::FeatureSnapshot> operator[](const Lines &parameter) const;
  std::optional<input::FeatureSnapshot> operator[](const PolygonsOrLines &parameter) const;
  /// Refuses a layer of another kind. A path is not opened yet.
  std::optional<RasterReference> operator[](const Raster &parameter) const;
  std::vector<RasterReference> operator[](const Rasters &parameter) const;

  Destination operator[](const Output &parameter) const;

  /// Any value as text, for messages.
  QString text(const Parameter &parameter) const;
  /// The value as QGIS passed it.
  QVariant given(const Parameter &parameter) const { return mValues.value(definition(parameter).name()); }
  const QgsProcessingParameterDefinition &definition(const Parameter &parameter) const;
  const std::vector<const Parameter *> &declared() const { return mDeclared; }
  const QgsProcessingAlgorithm &algorithm() const { return mAlgorithm; }
  QgsProcessingContext &context() const { return mContext; }
  /// Where the outputs wait for the end of the run.
  const std::shared_ptr<Staging> &staging() const { return mStaging; }

private:
  size_t position(const Parameter &choice, const QStringList &words) const;
  QStringList items(const Parameter &parameter) const;
  std::optional<input::FeatureSnapshot> snapshot(const Parameter &parameter, const QString &kind) const;

  const QgsProcessingAlgorithm &mAlgorithm;
  std::vector<const Parameter *> mDeclared;
  QVariantMap mValues;
  QgsProcessingContext &mContext;
  std::shared_ptr<Staging> mStaging;
};

}  // namespace curvekrige
