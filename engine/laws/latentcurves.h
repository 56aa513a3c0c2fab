// A distribution in the form from which realisations are drawn quickly.
#pragma once

#include "curvekrige/core/types.h"
#include "curvekrige/kernels/link.h"

namespace curvekrige {

/// A value is link(centre + deviation × error). Both arrays are places by slices, and a centre of kNoData
/// marks a gap.
struct LatentCurves {
  Eigen::ArrayXXf centres, deviations;
  Link link;

  /// Of values that are known.
  static LatentCurves of(const ConstMatrixRef &values) {
    return {values.cast<float>(), Eigen::ArrayXXf::Zero(values.rows(), values.cols())};
  }
};

}  // namespace curvekrige
