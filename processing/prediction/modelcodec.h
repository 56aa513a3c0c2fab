// The engine's model as CBOR. Whatever reads throws InputError at a value of the wrong shape.
#pragma once

#include <QCborMap>
#include <QCborValue>

#include "curvekrige/kriging/model.h"

namespace curvekrige::codec {

inline void expect(bool holds) {
  if (!holds) throw InputError("The model is inconsistent.");
}

/// A number from 0 to that of `last`.
template <typename Enum>
Enum toEnum(const QCborValue &value, Enum last) {
  const qint64 number = value.toInteger(-1);
  expect(number >= 0 && number <= static_cast<qint64>(last));
  return static_cast<Enum>(number);
}

QCborValue fromMatrix(const ConstMatrixRef &matrix);
Matrix toMatrix(const QCborValue &value);
Vector toVector(const QCborValue &value);

QCborValue fromModel(const Model &model);
std::shared_ptr<const Model> toModel(const QCborValue &value);

}  // namespace curvekrige::codec
