// How rasters are stored.
#pragma once

#include <QStringList>
#include <optional>

namespace curvekrige {

struct Storage {
  enum class Compression { None, Deflate, Zstd };

  Compression compression = Compression::None;
  std::optional<double> precision;  ///< Values are rounded to a power of two that is at most this
  bool isCloudOptimised = false;    ///< For GeoTIFF
  QStringList creationOptions;      ///< GDAL's, as NAME=VALUE. They go before ours
};

}  // namespace curvekrige
