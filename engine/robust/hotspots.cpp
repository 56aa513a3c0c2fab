#include "curvekrige/robust/hotspots.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/robust/polish.h"
#include "curvekrige/space/neighbours.h"

namespace curvekrige {

bool hasHotSpots(const Points &stations, const Matrix &values, const Feedback &feedback) {
  constexpr double kHot = 10;
  constexpr Index kFewest = 3;
  const Vector medians = rowMedians(values, 1);
  const double usual = medianOf(medians);
  if (!(usual > 0) || !(medians.array() >= kHot * usual).any()) return false;
  const auto isRaised = [&](Index i) { return medians[i] >= std::sqrt(kHot) * usual; };
  const std::vector<Indices> nearest = nearestOthers(stations, kFewest, feedback);
  Index raised = 0, majority = 0;
  for (Index i = 0; i < medians.size(); ++i) {
    raised += static_cast<Index>(isRaised(i));
    if (medians[i] >= kHot * usual) majority += std::ranges::any_of(nearest[i], isRaised) ? 1 : -1;
  }
  return raised >= kFewest && majority > 0;
}

}  // namespace curvekrige
