// The stated limits on rasters.
#pragma once

#include <QLocale>
#include <QString>
#include <algorithm>
#include <cmath>

namespace curvekrige {

inline constexpr double kMostCells = 4e9;  ///< Of one run: a TILE counts alone
inline constexpr double kMostCellsASide = 1e7;
inline constexpr double kMostBytes = 2e12;  ///< Of one run's rasters together
inline constexpr int kMostBands = 65535;
inline constexpr int kManyBands = 2000;  ///< From here on QGIS is slow

/// "1,250,000"
inline QString formatCount(double count) { return QLocale(QLocale::English).toString(count, 'f', 0); }

/// "240 MB (240,000,000 bytes)"
inline QString formatBytes(double bytes) {
  const int power = std::clamp(static_cast<int>(std::log10(std::max(1.0, bytes)) / 3), 1, 5);
  return QString("%1 %2B (%3 bytes)")
      .arg(QString::number(bytes / std::pow(1000, power), 'f', 1), QString(" kMGTP").at(power),
           formatCount(bytes));
}

}  // namespace curvekrige
