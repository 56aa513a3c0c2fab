#include "curvekrige/simulation/ensemble.h"

#include "curvekrige/core/require.h"

namespace curvekrige {
namespace {

// Each selection narrows the range for the next, if the probabilities increase.
Matrix quantilesOf(const Matrix &values, Index slices, const std::vector<double> &probabilities) {
  const Index count = values.cols() / slices;
  Matrix quantiles = Matrix::Constant(values.rows(), slices * std::ssize(probabilities), kNoData);
  for (Index t = 0; t < slices && !probabilities.empty(); ++t) {
    Matrix draws = values.transpose()(Eigen::seqN(t, count, slices), Eigen::all);
    for (Index i = 0; i < values.rows(); ++i) {
      if (draws.col(i).hasNaN()) continue;
      double *const begin = &draws(0, i), *const end = begin + count, *settled = begin;
      for (Index q = 0; const double probability : probabilities) {
        const double position = probability * static_cast<double>(count - 1);
        double *const below = begin + static_cast<Index>(position);
        std::nth_element(below < settled ? begin : settled, below, end);
        settled = below;
        const double above = below + 1 < end ? *std::min_element(below + 1, end) : *below;
        quantiles(i, q++ * slices + t) = std::lerp(*below, above, position - std::floor(position));
      }
    }
  }
  return quantiles;
}

}  // namespace

Ensemble summariseEnsemble(const Matrix &values, Index slices, const EnsembleOptions &options) {
  if (slices < 1 || values.cols() < slices || values.cols() % slices != 0)
    throw InputError(
        concat("The values' ", values.cols(), " columns are not whole realisations of ", slices, " slices."));
  for (const double probability : options.probabilities) requireProbability(probability);
  const Index count = values.cols() / slices;
  const auto realisation = [&](Index r) { return values.middleCols(r * slices, slices); };
  const Matrix zeros = Matrix::Zero(values.rows(), slices);
  Ensemble ensemble{zeros, zeros, quantilesOf(values, slices, options.probabilities)};
  for (Index r = 0; r < count; ++r) ensemble.mean += realisation(r);
  ensemble.mean /= static_cast<double>(count);
  for (Index r = 0; r < count; ++r) ensemble.deviation += (realisation(r) - ensemble.mean).cwiseAbs2();
  ensemble.deviation = (ensemble.deviation / static_cast<double>(count - 1)).cwiseSqrt();
  if (!options.threshold) return ensemble;

  // Starting from the mean times zero carries its gaps along.
  ensemble.exceedance = 0 * ensemble.mean.cwiseAbs();
  ensemble.breach =
      ensemble.mean.array().isNaN().rowwise().all().select(kNoData, Vector::Zero(values.rows()));
  for (Index r = 0; r < count; ++r) {
    const Matrix above = (realisation(r).array() > *options.threshold).cast<double>();
    ensemble.exceedance += above;
    ensemble.breach.array() += (above.rowwise().sum().array() > options.allowed).cast<double>();
  }
  ensemble.exceedance /= static_cast<double>(count);
  ensemble.breach /= static_cast<double>(count);
  return ensemble;
}

}  // namespace curvekrige
