// The tables and the report of the variogram algorithm.
#pragma once

#include "curvekrige/diagnostics/survey.h"
#include "processing/input/sites.h"
#include "processing/run.h"

namespace curvekrige {

/// OUTPUT, OUTPUT_MODELS and OUTPUT_COMPONENTS.
void writeSurveyTables(Run &run, const Sites &sites, const VariogramSurvey &survey);
/// `unit` is that of the distances.
QByteArray surveyReport(const Run &run, const CurveLayer &layer, const VariogramSurvey &survey,
                        const QString &unit);

}  // namespace curvekrige
