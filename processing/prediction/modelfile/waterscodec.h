// The unfolded water as CBOR. docs/model-file.md gives the layout.
#pragma once

#include <QCborValue>

#include "curvekrige/model/model.h"

namespace curvekrige::codec {

QCborValue fromWaters(const Waters &waters);
std::shared_ptr<const Waters> toWaters(const QCborValue &value);

/// A file holds its waters once, for all its models. This gives them to one, which may be null.
std::shared_ptr<const Model> withWaters(const std::shared_ptr<const Model> &model,
                                        const std::shared_ptr<const Waters> &waters);

}  // namespace curvekrige::codec
