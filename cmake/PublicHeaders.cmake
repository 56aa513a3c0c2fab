# The engine's headers that are installed. Any other is private, and none of these may include it. Once released, a
# header stays, and stays source-compatible. scripts/headers.py holds the lists to their rules.

# Those that are meant for other programs. engine/curvekrige.h includes them all.
set(CURVEKRIGE_SUPPORTED_HEADERS
  classification/classification.h
  cluster/cluster.h
  core/budget.h
  core/error.h
  core/feedback.h
  core/monotony.h
  core/types.h
  design/design.h
  fitting/crossvalidation.h
  fitting/fit.h
  fitting/options.h
  model/model.h
  prediction/distribution.h
  prediction/predictor.h
  screening/screening.h
  simulation/simulator.h
  space/space.h
  validation/folds.h
  validation/scores.h
  variogram/notation.h
  variogram/variogram.h
)

# Their parts, which were released too. None may grow beyond the size beside it, so what is new goes into a private
# header. One that other programs come to need moves to the list above.
set(CURVEKRIGE_FROZEN_HEADERS
  classification/classifier.h  # 189
  cluster/adjacency.h  # 58
  cluster/centredvariograms.h  # 182
  cluster/evidence.h  # 256
  cluster/kmeans.h  # 44
  cluster/linkage.h  # 58
  cluster/methods.h  # 297
  cluster/regionfit.h  # 62
  core/optimise.h  # 102
  core/parallel.h  # 304
  core/statistics.h  # 57
  curves/basis.h  # 326
  curves/departures.h  # 103
  curves/fpca.h  # 114
  curves/smoothing.h  # 228
  curves/splines.h  # 57
  curves/summary.h  # 27
  curves/timevariogram.h  # 87
  curves/transform.h  # 96
  design/arrangement.h  # 169
  design/board.h  # 151
  design/errorfield.h  # 187
  design/ledger.h  # 228
  design/places.h  # 89
  diagnostics/effects.h  # 77
  diagnostics/survey.h  # 81
  diagnostics/variogramviews.h  # 108
  drift/gam.h  # 124
  drift/terms.h  # 194
  drift/varying.h  # 195
  filling/gaps.h  # 94
  fitting/averaging.h  # 57
  fitting/candidate.h  # 231
  fitting/contest.h  # 172
  fitting/covariables.h  # 75
  fitting/plans.h  # 65
  fitting/problem.h  # 241
  fitting/regression.h  # 151
  fitting/stability.h  # 35
  kernels/cholesky.h  # 67
  kernels/correlation.h  # 207
  kernels/linalg.h  # 145
  kernels/product.h  # 178
  kernels/rankone.h  # 36
  kernels/targets.h  # 19
  kernels/waves.h  # 52
  kriging/globalkriging.h  # 105
  kriging/kriging.h  # 564
  kriging/localkriging.h  # 104
  kriging/localvariance.h  # 66
  kriging/network.h  # 250
  kriging/observationerrors.h  # 114
  kriging/rain.h  # 116
  screening/boxplot.h  # 69
  screening/disagreement.h  # 45
  screening/faults.h  # 40
  simulation/density.h  # 42
  simulation/ensemble.h  # 69
  simulation/fields.h  # 115
  simulation/loadings.h  # 74
  simulation/spectrum.h  # 59
  simulation/stream.h  # 153
  solver/singular.h  # 23
  space/neighbours.h  # 168
  space/neighbourwalk.h  # 87
  validation/calibration.h  # 87
  variogram/coregionalisation.h  # 62
  variogram/empirical.h  # 141
  variogram/fit.h  # 244
  variogram/jointlikelihood.h  # 125
  variogram/leastsquares.h  # 65
  variogram/likelihood.h  # 163
  variogram/materntable.h  # 142
  variogram/shapes.h  # 158
)

# Released paths that only include a header's present place.
set(CURVEKRIGE_FORWARDING_HEADERS
  core/linalg.h
  curves/gaps.h
  kriging/distribution.h
  kriging/model.h
  kriging/predictor.h
  validation/crossvalidation.h
)

set(CURVEKRIGE_PUBLIC_HEADERS curvekrige.h
  ${CURVEKRIGE_SUPPORTED_HEADERS} ${CURVEKRIGE_FROZEN_HEADERS} ${CURVEKRIGE_FORWARDING_HEADERS})
