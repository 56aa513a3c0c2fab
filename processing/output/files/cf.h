// What the writers of CF NetCDF and Zarr share.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/output/files/gdal.h"

namespace curvekrige::cf {

using Attributes = QList<QPair<QString, QString>>;

struct Coordinate {
  std::string name;
  Vector values;
  Attributes attributes;
  bool isUnlimited = false;
};

/// In the classic 64-bit format, which needs no Headroom. Null if GDAL failed.
Dataset create(const QString &path);
/// Leaves out the empty ones.
void annotate(GDALIHasAttribute &owner, const Attributes &attributes);
/// Letters, digits and underscores, unlike any of `taken`; `otherwise` if the text has none.
std::string safeName(const QString &text, const QString &otherwise, const QStringList &taken);
/// long_name and units.
Attributes attributesOf(const Variable &variable);

/// Gives the values their CRS, and a `grid_mapping` that names a variable with it. False if GDAL failed.
bool addGridMapping(GDALGroup &root, GDALMDArray &values, const Crs &crs);

/// Dates count days or seconds since 1970.
Coordinate sliceCoordinate(const Slices &slices);
/// Of longitude and latitude, or of x and y.
std::array<Coordinate, 2> placeCoordinates(const Crs &crs, Vector x, Vector y);

}  // namespace curvekrige::cf
