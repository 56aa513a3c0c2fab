// Stations as the run that made a raster saw them, from the inputs that it records (see Provenance).
#pragma once

#include <QJsonObject>

#include "curvekrige/core/feedback.h"
#include "processing/input/readers/layerinput.h"
#include "processing/input/time/periods.h"
#include "processing/input/time/times.h"

class QgsProject;

namespace curvekrige {

/// With the options that the run read its stations by. `layer` is an id or a path. On the main thread.
LayerInput openAsRecorded(const QString &layer, const QJsonObject &inputs, QgsProject &project);

class RecordedPeriods {
public:
  RecordedPeriods() = default;
  explicit RecordedPeriods(const QJsonObject &inputs);

  /// Puts the run's periods in place of the stations' times, so that they compare with its raster. A station
  /// needs nine tenths of a period, and its mean stands for the rest. Returns a note that says so, or nothing
  /// if they stay as they are. Throws InputError where they cannot be compared.
  QString applyTo(CurveLayer &stations, Feedback &feedback) const;

private:
  PeriodOptions mPeriods;
  SliceOptions mSlices;
};

}  // namespace curvekrige
