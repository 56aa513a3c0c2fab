// Reads recordings: a curve at each of several sites, and a label. docs/classification.md has the layouts.
#pragma once

#include "processing/input/readers/reader.h"

namespace curvekrige {

struct RecordingTable {
  QStringList ids, labels;  ///< By recording. A label is empty where there is none
  QStringList sites;
  Slices slices;
  Matrix values;  ///< Row r * sites + s is recording r at site s; kNoData marks a gap
};

/// Whatever is empty is found by its name.
struct RecordingOptions {
  QString labelField, recordingField, siteField;
};

/// Training recordings need labels, and new ones do not.
enum class RecordingRole { Training, New };

/// Where sites are columns and the settings name no fields, those named in `knownSites` are taken, or else
/// all that hold numbers.
RecordingTable readRecordings(const LayerInput &layer, RecordingRole role, const RecordingOptions &options,
                              const QStringList &knownSites, Feedback &progress);

}  // namespace curvekrige
