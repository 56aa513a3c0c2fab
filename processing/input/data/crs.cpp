#include "processing/input/data/crs.h"

#include <qgscoordinatereferencesystem.h>
#include <qgscoordinatetransformcontext.h>
#include <qgsunittypes.h>

#include "processing/common/compat.h"

namespace curvekrige {

Crs::Crs(const QgsCoordinateReferenceSystem &crs)
    : mCrs(std::make_shared<QgsCoordinateReferenceSystem>(crs)),
      mIsValid(crs.isValid()),
      mIsGeographic(crs.isGeographic()) {}

Crs Crs::fromCode(const QString &code) { return QgsCoordinateReferenceSystem(code); }

Crs Crs::fromWkt(const QString &wkt) { return QgsCoordinateReferenceSystem::fromWkt(wkt); }

QString Crs::authid() const { return toQgis().authid(); }

QString Crs::userFriendlyIdentifier() const { return toQgis().userFriendlyIdentifier(); }

QString Crs::toWkt() const { return toQgis().toWkt(compat::kGdalWkt); }

double Crs::metresPerUnit() const {
  return QgsUnitTypes::fromUnitToUnitFactor(toQgis().mapUnits(), QgsUnitTypes::decodeDistanceUnit("meters"));
}

QgsCoordinateReferenceSystem Crs::toQgis() const { return mCrs ? *mCrs : QgsCoordinateReferenceSystem(); }

bool Crs::operator==(const Crs &other) const { return mCrs == other.mCrs || toQgis() == other.toQgis(); }

TransformContext::TransformContext(const QgsCoordinateTransformContext &context)
    : mContext(std::make_shared<QgsCoordinateTransformContext>(context)) {}

QgsCoordinateTransformContext TransformContext::toQgis() const {
  return mContext ? *mContext : QgsCoordinateTransformContext();
}

}  // namespace curvekrige
