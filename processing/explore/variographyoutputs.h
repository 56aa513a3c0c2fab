// The tables and the report of the variogram algorithm.
#pragma once

#include "curvekrige/diagnostics/survey.h"
#include "processing/explore/variography.h"
#include "processing/input/data/sites.h"

namespace curvekrige {

/// The lags, the ranked models and the components.
void writeVariographyTables(const VariographyOptions &options, const Sites &sites,
                            const VariogramSurvey &survey, Feedback &feedback);
/// `unit` is that of the distances.
QByteArray variographyReport(const VariographyOptions &options, const CurveLayer &layer,
                             const VariogramSurvey &survey, const QString &unit, const QStringList &warnings);

}  // namespace curvekrige
