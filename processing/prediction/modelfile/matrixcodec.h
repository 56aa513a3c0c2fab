// Matrices as CBOR, without loss. docs/model-file.md gives the layout.
#pragma once

#include <QCborValue>

#include "curvekrige/core/error.h"
#include "curvekrige/core/types.h"

namespace curvekrige::codec {

inline void expect(bool holds) {
  if (!holds) throw InputError("The model is inconsistent.");
}

/// A large one is compressed. It is smaller still if it is `like` another but for a number in each column,
/// and that other must then be given to read it.
QCborValue fromMatrix(const ConstMatrixRef &matrix, const Matrix &like = {});
Matrix toMatrix(const QCborValue &value, const Matrix &like = {});
Vector toVector(const QCborValue &value);

}  // namespace curvekrige::codec
