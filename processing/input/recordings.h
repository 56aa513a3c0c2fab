// Reads recordings: a curve at each of several sites, and a label. docs/classification.md has the layouts.
#pragma once

#include "processing/input/reader.h"

namespace curvekrige {

struct RecordingTable {
  QStringList ids, labels;  ///< By recording. A label is empty where there is none
  QStringList sites;
  Slices slices;
  Matrix values;  ///< Row r * sites + s is recording r at site s; kNoData marks a gap
};

/// Reads the layer in `parameter` by RECORDING_FIELD, LABEL_FIELD, SITE_FIELD, TIME_FIELD and FIELDS. Where
/// sites are columns and FIELDS is unset, those named in `knownSites` are taken, or else all that hold
/// numbers.
RecordingTable readRecordings(Run &run, const QString &parameter, const QStringList &knownSites,
                              Feedback &progress);

}  // namespace curvekrige
