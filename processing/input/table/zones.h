// The offsets of date-time fields, which older versions of QGIS drop as they read a file.
#pragma once

#include <QDateTime>
#include <map>
#include <vector>

#include "curvekrige/core/feedback.h"
#include "processing/input/table/snapshot.h"

namespace curvekrige::input {

/// Reads a file layer's date-times again, through OGR or as text. It also saves those in the hour that the
/// machine's clock skips.
class ZonedTimes {
public:
  ZonedTimes(const FeatureSnapshot &layer, const Feedback &feedback);
  /// Invalid where QGIS's `own` value stands.
  QDateTime at(qint64 featureId, int column, const QVariant &own) const;

private:
  void readOgr(const FeatureSnapshot &layer, const Feedback &feedback);
  void readDelimited(const FeatureSnapshot &layer, const Feedback &feedback);

  bool mIsSheet = false;
  /// By column: feature ids in order, and milliseconds since 1970.
  std::map<int, std::vector<std::pair<qint64, qint64>>> mTimes;
};

/// Whether the machine's clock skips the hour before the one with these figures.
bool followsSkippedHour(const QDateTime &figures);

}  // namespace curvekrige::input
