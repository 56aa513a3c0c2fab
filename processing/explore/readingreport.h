// The report of curves: what was understood, to check before a long run.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/input/readers/fielduses.h"

namespace curvekrige {

QByteArray readingReport(const CurveLayer &layer, const std::vector<input::FieldUse> &uses,
                         const QStringList &steps, const QStringList &warnings);

}  // namespace curvekrige
