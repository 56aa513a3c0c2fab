// Small helpers around GDAL.
#pragma once

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <QStringList>

#include "processing/input/data/crs.h"

namespace curvekrige {

using Dataset = GDALDatasetUniquePtr;

/// Keeps this thread's GDAL messages from the log while it lives, and remembers the first failure. GDAL
/// reports in no other way that closing a file failed.
class GdalErrors {
public:
  GdalErrors();
  ~GdalErrors();
  GdalErrors(const GdalErrors &) = delete;
  GdalErrors &operator=(const GdalErrors &) = delete;

  bool any() const { return !mFirst.isEmpty(); }
  const QString &first() const { return mFirst; }

private:
  mutable QString mFirst;
};

Dataset openDataset(const QString &path, unsigned flags);
CPLStringList gdalOptions(const QStringList &options);
/// With easting or longitude first. Empty for an invalid CRS.
OGRSpatialReference spatialReference(const Crs &crs);

}  // namespace curvekrige
