// The differences between versions of QGIS that only the desktop meets.
#pragma once

#include <qgsmaplayerproxymodel.h>
#include <qgsrasterlayertemporalproperties.h>
#include <qgstemporalnavigationobject.h>
#include <qgsunittypes.h>

#include "processing/common/compat.h"

namespace curvekrige::compat {

#if _QGIS_VERSION_INT >= 33000
inline constexpr auto kDays = Qgis::TemporalUnit::Days, kHours = Qgis::TemporalUnit::Hours,
                      kMinutes = Qgis::TemporalUnit::Minutes, kSeconds = Qgis::TemporalUnit::Seconds,
                      kIrregularStep = Qgis::TemporalUnit::IrregularStep;
#else
inline constexpr auto kDays = QgsUnitTypes::TemporalDays, kHours = QgsUnitTypes::TemporalHours,
                      kMinutes = QgsUnitTypes::TemporalMinutes, kSeconds = QgsUnitTypes::TemporalSeconds,
                      kIrregularStep = QgsUnitTypes::TemporalIrregularStep;
#endif

#if _QGIS_VERSION_INT >= 33400
inline constexpr auto kVectorLayers = Qgis::LayerFilter::VectorLayer;
#else
inline constexpr auto kVectorLayers = QgsMapLayerProxyModel::VectorLayer;
#endif

#if _QGIS_VERSION_INT >= 33600
inline constexpr auto kNavigationOff = Qgis::TemporalNavigationMode::Disabled,
                      kNavigationAnimated = Qgis::TemporalNavigationMode::Animated;
#else
inline constexpr auto kNavigationOff = QgsTemporalNavigationObject::NavigationOff,
                      kNavigationAnimated = QgsTemporalNavigationObject::Animated;
#endif

/// Whether QGIS itself picks the band for a time.
inline bool hasRangePerBand([[maybe_unused]] const QgsRasterLayerTemporalProperties &properties) {
#if _QGIS_VERSION_INT >= 33800
  return properties.mode() == Qgis::RasterTemporalMode::FixedRangePerBand;
#else
  return false;
#endif
}

}  // namespace curvekrige::compat
