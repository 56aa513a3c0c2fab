// The report of curvekrige:classify.
#pragma once

#include "curvekrige/classification/classification.h"
#include "processing/classify/recordingset.h"

namespace curvekrige {

/// A sentence on the hold-out accuracy beside chance.
QString accuracySentence(const Classification &classification);

QByteArray classReport(const RecordingSet &set, const Classification &classification, const QString &metric,
                       const QStringList &warnings);

}  // namespace curvekrige
