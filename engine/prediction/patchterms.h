// What a patch needs of its places: the weights by which they multiply the tables of patchtables.h.
#pragma once

#include "curvekrige/kernels/lowrank.h"
#include "curvekrige/prediction/patchtables.h"

namespace curvekrige {

/// A row for each place. Its answers are places by `count` columns of the tables, from `first` on, on the
/// transformed scale, and without the varying drift. A column has the same bits whichever others are asked
/// for.
struct PatchTerms {
  /// So many columns of a few hundred places stay in a core's cache.
  static constexpr Index kColumnsAtOnce = 48;

  std::vector<SingleWeights> ofRecords;
  Matrix ofCurves;
  Indices unknown;  ///< The places that have no prediction. Their rows are zero

  // The rest is empty unless errors were asked for.
  Singles ofProfiles;            ///< Times the part of the local factor that is the same in all slices
  Eigen::VectorXf localFactors;  ///< That part
  SingleWeights ofOwn, ofShared, ofRatios;

  PatchTerms ofPlaces(const Indices &places) const;

  Matrix centres(const CentreTables &tables, Index first, Index count) const;
  /// What gaps and holes add to the variance, over the square of the tables' unit.
  Singles observationVariances(const ErrorTables &tables, Index first, Index count) const;
  /// `centres` are needed if the tables have levels. `more` is empty, or a further variance for the local
  /// factor to multiply, over the square of their unit.
  Matrix deviations(const ErrorTables &tables, const LocalVariance &local, Index first, Index count,
                    const ConstMatrixRef &centres, const ConstSinglesRef &more = Singles()) const;
};

}  // namespace curvekrige
