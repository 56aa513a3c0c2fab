// Normal variables Y that count only above a cutoff, many at once: the sums of laws/censored.h, and
// quantiles.
//
// The chance above a score a >= 0 is the density there times Mills's ratio. That ratio, over u = 5 / (5 + a),
// is a Chebyshev series in u, fitted to the standard library's erfc. The chance is then right to 1e-11 of
// itself. A value's result does not depend on its position.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

struct Tails {
  Matrix chance;          ///< M_0
  Matrix second, fourth;  ///< M_2 and M_4; empty beyond the `order`
};

/// Up to the `order` 0, 2 or 4. All are 0 where the cutoff lies `negligible` deviations above the centre, or
/// more. Where a deviation is 0 or a centre is kNoData, they mean nothing.
Tails tailsAbove(double cutoff, const Matrix &centres, const Matrix &deviations, int order,
                 double negligible);

struct FadedMean {
  double cutoff, unit, factor;
  double dryBelow, wholeAbove;  ///< The chances between which it fades in
  double surelyDry;             ///< A score of the cutoff beyond which the chance is below the first
};

/// In single precision: factor × the share that is kept × (unit × M_2 + the positive part of `kriged`) / 2.
/// The deviations are above 0. Where a centre is kNoData, so is the result.
void fadedMeans(const FadedMean &rule, const Eigen::Ref<const Vector> &centres,
                const Eigen::Ref<const Vector> &deviations, const Eigen::Ref<const Vector> &kriged,
                Eigen::Ref<Vector> result);

/// `unit` × Y² at this normal score, or 0 unless Y exceeds the cutoff there. Where a deviation is 0 it is
/// `known`, and where a centre is kNoData so is the result.
Matrix squaresAtScore(double score, double cutoff, double unit, const Matrix &centres,
                      const Matrix &deviations, const Matrix &known);

}  // namespace curvekrige
