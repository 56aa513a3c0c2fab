// The report of `indices`.
#pragma once

#include "processing/indices/indexoutputs.h"

namespace curvekrige {

/// After the outputs have been written.
QByteArray indexReport(const IndexModel &model, const IndexOutputs &outputs, const QStringList &warnings,
                       Feedback &progress);

}  // namespace curvekrige
