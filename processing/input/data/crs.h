// Reference systems, as values that need no header of QGIS.
#pragma once

#include <QString>
#include <memory>

class QgsCoordinateReferenceSystem;
class QgsCoordinateTransformContext;

namespace curvekrige {

/// Copies share the very CRS that QGIS gave, since no text restores every one exactly, and parsing is slow.
/// One made by default is invalid, and stands for plain planar coordinates.
class Crs {
public:
  Crs() = default;
  Crs(const QgsCoordinateReferenceSystem &crs);
  /// `code` is such as "EPSG:4326".
  static Crs fromCode(const QString &code);
  static Crs fromWkt(const QString &wkt);

  bool isValid() const { return mIsValid; }
  bool isGeographic() const { return mIsGeographic; }
  QString authid() const;
  QString userFriendlyIdentifier() const;
  /// In the dialect that GDAL prefers.
  QString toWkt() const;
  double metresPerUnit() const;
  QgsCoordinateReferenceSystem toQgis() const;

  bool operator==(const Crs &other) const;

private:
  std::shared_ptr<const QgsCoordinateReferenceSystem> mCrs;
  bool mIsValid = false, mIsGeographic = false;
};

/// The operations that a project has chosen between pairs of reference systems.
class TransformContext {
public:
  TransformContext() = default;
  TransformContext(const QgsCoordinateTransformContext &context);

  QgsCoordinateTransformContext toQgis() const;

private:
  std::shared_ptr<const QgsCoordinateTransformContext> mContext;
};

}  // namespace curvekrige
