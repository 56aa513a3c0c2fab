// Reads stations and their curves from the layers that users bring. docs/inputs.md describes the layouts.
#pragma once

#include "processing/input/sites.h"
#include "processing/parameters/declaration.h"
#include "processing/run.h"

namespace curvekrige {

enum class Presence { Required, Optional };

/// Declares NODATA, DATE_FORMAT, DECIMAL_MARK and ENCODING.
void declareSpelling(Declaration &declaration);

/// Declares INPUT, which it returns, FIELDS, TIMES, ID_FIELD, INPUT_CRS and the spelling.
Parameter declareCurveInput(Declaration &declaration, Presence presence = Presence::Required);

/// DATE_FORMAT alone.
void declareDateFormat(Declaration &declaration);
/// Declares an optional layer of points, or table with coordinate columns, for readSites().
Parameter declareSites(Declaration &declaration, const QString &name, const QString &label,
                       const QString &help);

/// Declares an optional list of such layers, for readCurveLayers().
Parameter declareCurveLayers(Declaration &declaration, const QString &name, const QString &label,
                             const QString &help);

struct ReadOptions {
  /// FIELDS, TIMES and ID_FIELD bind for INPUT, and serve another layer only where they fit it.
  QString parameter = "INPUT";
  bool mergeTwins = true;
  Index fewestStations = 3;
};

/// Reads the wide, array or long layout. Every station returned has a place and a value, and so has the first
/// and the last time. A time between them that no station has stays, as a column of gaps.
CurveLayer readCurves(Run &run, Feedback &progress, const ReadOptions &options = {});

/// Reads each layer of a multiple-layer parameter, reprojected into `crs` where both are valid.
std::vector<CurveLayer> readCurveLayers(Run &run, const QString &parameter,
                                        const QgsCoordinateReferenceSystem &crs);

/// Reads points with all their fields, and without merging twins. They are reprojected into `crs` if that is
/// valid. A table with no CRS is taken to be in `crs`, or in EPSG:4326 if its columns are longitude and
/// latitude.
Sites readSites(Run &run, const QString &parameter, const QgsCoordinateReferenceSystem &crs);

/// A field's numbers, with kNoData for gaps. Stray text and a missing field are refused.
Vector numericField(const Sites &sites, const QString &field);

Sites selectSites(const Sites &sites, const Indices &rows);
CurveLayer selectSites(const CurveLayer &layer, const Indices &rows);

}  // namespace curvekrige
