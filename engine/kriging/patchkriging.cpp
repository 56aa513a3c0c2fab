#include "curvekrige/kriging/patchkriging.h"

#include "curvekrige/kriging/globalkriging.h"
#include "curvekrige/kriging/localkriging.h"
#include "curvekrige/solver/system.h"

namespace curvekrige {

PatchWeights PatchKriging::weigh(const Targets &targets, double tolerance, double varianceTolerance,
                                 const Feedback &feedback) const {
  const auto *global = dynamic_cast<const GlobalKriging *>(&mKriging);
  if (!global)
    return dynamic_cast<const LocalKriging &>(mKriging).weigh(targets, varianceTolerance > 0, feedback);
  const Matrix none;
  const Matrix &tests =
      tolerance > 0 ? mTests.get([&] { return global->mSystem->dual(testSigns(global->mFirstRow.back())); })
                    : none;
  return global->weigh(targets, tests, tolerance, varianceTolerance);
}

}  // namespace curvekrige
