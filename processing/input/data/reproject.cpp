#include "processing/input/data/reproject.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>

namespace curvekrige {
namespace {

/// QGIS gives up on a whole batch when one point fails, so a failed batch is halved.
void transformRows(const QgsCoordinateTransform &transform, const Matrix &from, Index first, Index count,
                   Matrix &to) {
  Vector z = Vector::Zero(count);
  to.middleRows(first, count) = from.middleRows(first, count);
  try {
    transform.transformCoords(static_cast<int>(count), &to(first, 0), &to(first, 1), z.data());
  } catch (const QgsCsException &) {
    if (count == 1) {
      to.row(first).setConstant(kNoData);
      return;
    }
    transformRows(transform, from, first, count / 2, to);
    transformRows(transform, from, first + count / 2, count - count / 2, to);
  }
}

}  // namespace

Matrix reproject(const Matrix &xy, const Crs &from, const Crs &to, const TransformContext &context) {
  if (!from.isValid() || !to.isValid() || from == to) return xy;
  constexpr Index kBatch = 4096;
  QgsCoordinateTransform transform(from.toQgis(), to.toQgis(), context.toQgis());
  transform.setBallparkTransformsAreAppropriate(true);
  if (!transform.isValid()) return Matrix::Constant(xy.rows(), 2, kNoData);
  Matrix moved(xy.rows(), 2);
  for (Index first = 0; first < xy.rows(); first += kBatch) {
    transformRows(transform, xy, first, std::min(kBatch, xy.rows() - first), moved);
  }
  for (Index i = 0; i < xy.rows(); ++i) {
    if (!moved.row(i).allFinite() || !xy.row(i).allFinite()) moved.row(i).setConstant(kNoData);
  }
  return moved;
}

}  // namespace curvekrige
