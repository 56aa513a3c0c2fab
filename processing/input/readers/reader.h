// Reads stations and their curves from the layers that users bring. docs/inputs.md describes the layouts.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/input/readers/layerinput.h"

namespace curvekrige {

/// Reads the wide, array or long layout. Every station returned has a place and a value, and so has the first
/// and the last time. A time between them that no station has stays, as a column of gaps.
CurveLayer readCurves(const LayerInput &layer, Feedback &progress, const ReadOptions &options = {});

/// Reads each layer, reprojected into `crs` where both are valid.
std::vector<CurveLayer> readCurveLayers(const std::vector<LayerInput> &inputs, const Crs &crs,
                                        Feedback &feedback);

/// Reads points with all their fields, and without merging twins. They are reprojected into `crs` if that is
/// valid. A table with no CRS is taken to be in `crs`, or in EPSG:4326 if its columns are longitude and
/// latitude.
Sites readSites(const LayerInput &layer, const Crs &crs, Feedback &feedback);

/// Its place among the fields. A missing one is refused.
int requireField(const Sites &sites, const QString &field);

/// A field's numbers, with kNoData for gaps. Stray text and a missing field are refused.
Vector numericField(const Sites &sites, const QString &field);
/// The same for amounts such as costs and errors, of which 9999 is a large one and no mark of a gap.
Vector positiveField(const Sites &sites, const QString &field);

}  // namespace curvekrige
