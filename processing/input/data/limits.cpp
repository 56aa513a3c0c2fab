#include "processing/input/data/limits.h"

#include "processing/common/text.h"

namespace curvekrige::input {

void checkCurveLimits(Index stations, Index times) {
  if (stations > kMostStations) {
    refuse(tr("There are %1 stations, and the limit is %2. Filter or thin the layer.")
               .arg(stations)
               .arg(kMostStations));
  }
  if (times > kMostTimes) {
    refuse(tr("There are %1 times, and the limit is %2 slices. Use AGGREGATE in curvekrige:curves.")
               .arg(times)
               .arg(kMostTimes));
  }
  if (stations * times > kMostValues) {
    refuse(tr("%1 stations at %2 times make more values than the limit of %3. Filter the layer, or use "
              "AGGREGATE in curvekrige:curves.")
               .arg(stations)
               .arg(times)
               .arg(kMostValues));
  }
}

void checkSliceLimits(Index stations, Index times, Index slices) {
  // A fit has several copies of the stations' curves, and each thread some hundred curves of its own.
  constexpr Index kMostSliceValues = 50'000'000, kFewestCurves = 100;
  const Index most = std::max(times, kMostSliceValues / std::max(stations, kFewestCurves));
  if (slices <= most) return;
  refuse(tr("SLICES makes %1 slices, and the limit for %2 stations is %3. Use a longer step, or share the "
            "slices among several runs of a saved model.")
             .arg(slices)
             .arg(stations)
             .arg(most));
}

void checkTableBytes(Index bytes) {
  if (bytes > kMostTableBytes) {
    refuse(tr("The table holds more text than the limit of %1 bytes. Split it, remove fields, or among many "
              "files set VARIABLE.")
               .arg(kMostTableBytes));
  }
}

void checkFileLimits(Index files, Index bytes) {
  if (files > kMostFiles)
    refuse(tr("There are more files than the limit of %1. Choose fewer with a pattern.").arg(kMostFiles));
  if (bytes > kMostUnpackedBytes) {
    refuse(tr("Unpacked, the files hold more than the limit of %1 bytes. Choose fewer with a pattern.")
               .arg(kMostUnpackedBytes));
  }
}

}  // namespace curvekrige::input
