#include "curvekrige/simulation/loadings.h"

#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/simulation/rainfields.h"

namespace curvekrige {
namespace {

// Round choices: the held-out stations bound the time, and the share the number of components.
constexpr Index kMostHeldOut = 1000;
constexpr double kKeptShare = 0.995;  // of the correlation's trace; each slice's variance is then made whole

// Of the block's data, in standard errors. A station with no neighbour in reach gives its own anomaly.
Matrix heldOutErrors(const Model &model, const Block &block, const Kriging &kriging,
                     const Feedback &feedback) {
  const std::shared_ptr<const Network> &network = model.network;
  const Indices stations = sampleIndices(network->stations().rows(), kMostHeldOut);
  const HeldOutPredictor likeCells(network, stations,
                                   makeFolds(*network, {FoldOptions::Scheme::Auto}, model.space));
  const Kriging::Result heldOut =
      kriging.predict(likeCells.targets(), kriging.prepare(*block.data), true, feedback);
  Matrix errors = selectRows(*block.data, stations);
  for (Index i = 0; i < errors.rows(); ++i) {
    const bool isPredicted = heldOut.variances(i, 0) > 0 && heldOut.values.row(i).allFinite();
    if (isPredicted) errors.row(i) -= heldOut.values.row(i);
    const double own = block.process.errors.size() > 0 ? block.process.errors[stations[i]] : 0;
    errors.row(i) /=
        std::sqrt(own + (isPredicted ? heldOut.variances(i, 0) : block.process.model.entries[0].sill()));
  }
  return errors;
}

void normaliseColumns(Matrix &matrix) {
  for (auto column : matrix.colwise()) column.normalize();
}

}  // namespace

Matrix orthonormalFunctions(Basis::Kind kind, Index count, const Vector &times,
                            std::optional<double> period) {
  requireAtLeast(times.size(), 1, "The functions need times");
  if (times.size() == 1) return Matrix::Ones(1, 1);
  const double span = times[times.size() - 1] - times[0];
  const double length = period.value_or(span + span / static_cast<double>(times.size() - 1));
  Matrix functions =
      Basis({.kind = kind, .nodes = times, .size = count, .period = length}).design(times).transpose();
  for (Index k = 0; k < count; ++k)
    functions.row(k) *= std::sqrt(kind == Basis::Kind::Fourier ? (k == 0 ? 1 : 2) / length
                                                               : static_cast<double>(2 * k + 1) / span);
  return functions;
}

Matrix errorLoadings(const Model &model, const Block &block, const Kriging &kriging, const Vector &slices,
                     const Feedback &feedback) {
  Matrix errors = heldOutErrors(model, block, kriging, feedback);
  if (block.loadings.size() > 0) errors = product(errors, block.loadings);
  errors = block.basis->evaluate(errors, slices);
  normaliseColumns(errors);
  const Eigenpairs axes = principalAxes(errors, std::min(errors.rows(), errors.cols()));
  Index kept = 0;
  for (double sum = 0; kept < axes.values.size() && sum < kKeptShare * axes.values.sum();)
    sum += axes.values[kept++];
  Matrix loadings = axes.values.head(kept).cwiseSqrt().asDiagonal() * axes.vectors.leftCols(kept).transpose();
  normaliseColumns(loadings);
  const Matrix variances =
      interpolate(block.profile, model.times, slices)
          .cwiseProduct(interpolate(model.calibration.scale.transpose(), model.times, slices));
  return loadings * variances.cwiseSqrt().asDiagonal();
}

Matrix rainLoadings(const Model &model, const Vector &slices) {
  return persistentScores(model, slices, Matrix::Identity(slices.size() + 1, slices.size() + 1));
}

}  // namespace curvekrige
