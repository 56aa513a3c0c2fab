// The engine's model as CBOR. Whatever reads throws InputError at a value of the wrong shape.
#pragma once

#include <QCborMap>
#include <QCborValue>

#include "curvekrige/model/model.h"
#include "processing/prediction/modelfile/matrixcodec.h"

namespace curvekrige::codec {

/// A number from 0 to that of `last`.
template <typename Enum>
Enum toEnum(const QCborValue &value, Enum last) {
  const qint64 number = value.toInteger(-1);
  expect(number >= 0 && number <= static_cast<qint64>(last));
  return static_cast<Enum>(number);
}

/// Whether it has parts that a reader of version 2 would pass over, and so predict something else.
bool needsVersion3(const Model &model);

/// The stations' `observed` values, if they are given, make it smaller. They must then be given to read it.
QCborValue fromModel(const Model &model, const Matrix &observed = {});
std::shared_ptr<const Model> toModel(const QCborValue &value, const Matrix &observed = {});

}  // namespace curvekrige::codec
