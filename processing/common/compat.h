// Every difference between the versions of QGIS that the provider builds with.
#pragma once

#include <qgis.h>
#include <qgsconfig.h>
#include <qgscoordinatereferencesystem.h>
#include <qgsfield.h>
#include <qgsprocessing.h>
#include <qgsprocessingparameters.h>
#include <qgsprocessingprovider.h>
#include <qgsprocessingutils.h>
#include <qgsrange.h>

namespace curvekrige::compat {

#if _QGIS_VERSION_INT >= 33600
inline constexpr auto kPointSource = Qgis::ProcessingSourceType::VectorPoint;
inline constexpr auto kLineSource = Qgis::ProcessingSourceType::VectorLine;
inline constexpr auto kPolygonSource = Qgis::ProcessingSourceType::VectorPolygon;
inline constexpr auto kRasterSource = Qgis::ProcessingSourceType::Raster;
inline constexpr auto kTableSource = Qgis::ProcessingSourceType::Vector;
inline constexpr auto kGdalWkt = Qgis::CrsWktVariant::PreferredGdal;
inline constexpr auto kAdvanced = Qgis::ProcessingParameterFlag::Advanced;
inline constexpr auto kOptional = Qgis::ProcessingParameterFlag::Optional;
inline constexpr auto kDouble = Qgis::ProcessingNumberParameterType::Double;
#else
inline constexpr auto kPointSource = QgsProcessing::TypeVectorPoint;
inline constexpr auto kLineSource = QgsProcessing::TypeVectorLine;
inline constexpr auto kPolygonSource = QgsProcessing::TypeVectorPolygon;
inline constexpr auto kRasterSource = QgsProcessing::TypeRaster;
inline constexpr auto kTableSource = QgsProcessing::TypeVector;
inline constexpr auto kGdalWkt = QgsCoordinateReferenceSystem::WKT_PREFERRED_GDAL;
inline constexpr auto kAdvanced = QgsProcessingParameterDefinition::FlagAdvanced;
inline constexpr auto kOptional = QgsProcessingParameterDefinition::FlagOptional;
inline constexpr auto kDouble = QgsProcessingParameterNumber::Double;
#endif

#if _QGIS_VERSION_INT >= 33000
inline constexpr auto kNoGeometry = Qgis::WkbType::NoGeometry;
#else
inline constexpr auto kNoGeometry = QgsWkbTypes::NoGeometry;
#endif

/// The expression that a source's features must meet; empty if there is none.
inline QString filterOf([[maybe_unused]] const QgsProcessingFeatureSourceDefinition &source) {
#if _QGIS_VERSION_INT >= 33200
  return source.filterExpression;
#else
  return {};
#endif
}

/// The GDAL driver that was chosen for a QgsProcessingOutputLayerDefinition. Empty before QGIS 4.
template <typename Destination>
QString formatOf([[maybe_unused]] const Destination &destination) {
  if constexpr (requires { destination.format(); }) return destination.format();
  return {};
}

inline QgsField field(const QString &name, QMetaType::Type type,
                      QMetaType::Type itemType = QMetaType::UnknownType) {
#if _QGIS_VERSION_INT >= 33800
  return {name, type, {}, 0, 0, {}, itemType};
#else
  return {name, static_cast<QVariant::Type>(type), {}, 0, 0, {}, static_cast<QVariant::Type>(itemType)};
#endif
}

/// Gives each band its period in a QgsRasterLayerTemporalProperties. False where QGIS cannot.
template <typename Properties>
bool setRangePerBand([[maybe_unused]] Properties &properties,
                     [[maybe_unused]] const QMap<int, QgsDateTimeRange> &ranges) {
#if _QGIS_VERSION_INT >= 33800
  properties.setMode(Qgis::RasterTemporalMode::FixedRangePerBand);
  properties.setFixedRangePerBand(ranges);
  return true;
#else
  return false;
#endif
}

/// Stores a layer's style in its own database, as the default.
template <typename Layer>
void saveDefaultStyle(Layer &layer, const QString &name) {
  QString error;
  if constexpr (requires { layer.saveStyleToDatabaseV2(name, {}, true, {}, error); })
    layer.saveStyleToDatabaseV2(name, {}, true, {}, error);
  else
    layer.saveStyleToDatabase(name, {}, true, {}, error);
}

/// QGIS does not list Zarr, whose driver may name no extension, and may not list NetCDF.
class ProviderWithZarr : public QgsProcessingProvider {
public:
#if _QGIS_VERSION_INT >= 39900
  /// A list of pairs, whose type differs between revisions of QGIS 4.
  using Formats =
      decltype(std::declval<QgsProcessingProvider>().supportedOutputRasterLayerFormatAndExtensions());

  Formats supportedOutputRasterLayerFormatAndExtensions() const override {
    Formats formats = QgsProcessingProvider::supportedOutputRasterLayerFormatAndExtensions();
    for (const QString driver : {"netCDF", "Zarr"}) {
      const QString extension = driver == "Zarr" ? "zarr" : "nc";
      const bool isListed = std::ranges::any_of(formats, [&](const auto &format) {
        const auto &[ownDriver, ownExtension] = format;
        return ownDriver == driver && ownExtension == extension;
      });
      if (!isListed) formats.emplace_back(driver, extension);
    }
    return formats;
  }
#else
  QStringList supportedOutputRasterLayerExtensions() const override {
    QStringList extensions = QgsProcessingProvider::supportedOutputRasterLayerExtensions() << "nc"
                                                                                           << "zarr";
    extensions.removeDuplicates();
    return extensions;
  }
#endif
};

}  // namespace curvekrige::compat
