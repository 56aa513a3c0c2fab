// The recordings of INPUT and NEW together, made ready for the classifier.
#pragma once

#include "curvekrige/classification/classifier.h"
#include "curvekrige/curves/smoothing.h"
#include "processing/input/readers/recordings.h"

namespace curvekrige {

struct RecordingSetOptions {
  LayerInput training;
  std::optional<LayerInput> unlabelled, sites;
  RecordingOptions fields;
  SmoothingOptions smoothing;
};

struct RecordingSet {
  RecordingTable table;   ///< Those of NEW come last, at INPUT's sites and times. There are no gaps
  QStringList classes;    ///< In alphabetical order
  Recordings recordings;  ///< Labelled by position among the classes. Those of NEW have no label here

  /// The mean of a class's labelled recordings: sites by times.
  Matrix meanOf(Index label) const;
};

RecordingSet readRecordingSet(const RecordingSetOptions &options, Feedback &feedback);

}  // namespace curvekrige
