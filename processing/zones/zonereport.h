// The report of curvekrige:zones.
#pragma once

#include "curvekrige/zoning/zoning.h"
#include "processing/output/styles/zonecurves.h"
#include "processing/zones/inputs.h"

namespace curvekrige {

QByteArray zoneReport(const ZoneInputs &inputs, const Zoning &zoning, const ZoneCurves &curves,
                      const QString &summary, const QStringList &warnings);

}  // namespace curvekrige
