#include "curvekrige/simulation/fields.h"

#include <bit>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/product.h"
#include "curvekrige/kernels/waves.h"
#include "curvekrige/simulation/stream.h"

namespace curvekrige {
namespace {

enum Purpose { kFrequencies, kCoefficients, kNugget, kShrunkSlopes };

// A pass's sines, coefficients and sums stay in a core's cache.
constexpr Index kPlacesPerPass = 264, kWavesPerPass = 80;
constexpr Index kPadding = 24;  // unused rows: columns a power of two apart would evict each other

}  // namespace

RandomFields::RandomFields(const Variogram &variogram, const Options &options, Feedback &feedback)
    : mOptions(options),
      mNugget(variogram.nugget),
      mCovariates(variogram.covariates()),
      mSpectrum(variogram.withoutShrunkSlopes(), options.reach),
      mShrunk(variogram.shrunkSlopes()),
      mSlopes(mShrunk.structures.size(), options.count) {
  RandomStream random = RandomStream(options.seed).branch(kShrunkSlopes);
  for (auto slopes : mSlopes.colwise())
    for (Index k = 0; k < slopes.size(); ++k)
      slopes[k] = std::sqrt(mShrunk.structures[k].sill) * random.normal();
  const Index batches = (options.count + kFieldsPerBatch - 1) / kFieldsPerBatch;
  const double bytesPerBatch = 16.0 * kWaves * std::min(kFieldsPerBatch, options.count);
  mCached.resize(std::min(batches, static_cast<Index>(options.cacheBytes / bytesPerBatch)));
  Quiet quiet(feedback);
  parallelFor(std::ssize(mCached), quiet, [&](Index number) { mCached[number] = batch(number); });
}

RandomFields::Batch RandomFields::batch(Index number) const {
  const RandomStream root(mOptions.seed);
  const Waves waves = mSpectrum.draw(kWaves, root.branch(kFrequencies).branch(number)());
  const Index first = number * kFieldsPerBatch;
  const Index rows = 2 * waves.amplitudes.size();
  Matrix coefficients(rows + kPadding, std::min(kFieldsPerBatch, mOptions.count - first));
  RandomStream random = root.branch(kCoefficients).branch(number);
  for (auto column : coefficients.colwise())
    for (Index j = 0; j < rows; ++j) column[j] = waves.amplitudes[j / 2] * random.normal();
  return {waves, std::move(coefficients)};
}

Matrix RandomFields::at(const Points &points, const Matrix &covariates, const Feedback &feedback) const {
  const Index count = points.rows();
  Points padded = Points::Zero(paddedRows(count), 3);
  padded.topRows(count) = points;
  Matrix further = Matrix::Zero(paddedRows(count), mCovariates);
  if (mCovariates > 0) {
    requireAtLeast(covariates.cols(), mCovariates, "The places need the covariates that the variogram reads");
    requireDriftRows(covariates, count);
    further.topRows(count) = covariates.leftCols(mCovariates);
  }
  Matrix values = Matrix::Zero(count, mOptions.count);
  Matrix sines(kPlacesPerPass, 2 * kWavesPerPass);
  for (Index number = 0; number * kFieldsPerBatch < mOptions.count; ++number) {
    const Batch drawn = number < std::ssize(mCached) ? Batch() : batch(number);
    const auto &[all, coefficients] = number < std::ssize(mCached) ? mCached[number] : drawn;
    const Points &frequencies = all.frequencies;
    for (Index first = 0; first < count; first += kPlacesPerPass) {
      feedback.throwIfCancelled();
      const Index places = std::min(kPlacesPerPass, count - first);
      for (Index wave = 0; wave < frequencies.rows(); wave += kWavesPerPass) {
        const Index waves = std::min(kWavesPerPass, frequencies.rows() - wave);
        evaluateWaves(padded.middleRows(first, paddedRows(places)),
                      further.block(first, 0, paddedRows(places), all.covariateFrequencies.cols()),
                      frequencies.middleRows(wave, waves), all.covariateFrequencies.middleRows(wave, waves),
                      sines);
        for (Index j = 0; j < waves && !all.slopes.empty(); ++j) {
          if (const auto &[column, centre, unit] = all.slopes[wave + j]; column >= 0)
            sines.block(0, 2 * j, places, 2).array().colwise() *=
                (further.col(column).segment(first, places).array() - centre) / unit;
        }
        multiply(sines.topLeftCorner(places, 2 * waves), coefficients.middleRows(2 * wave, 2 * waves),
                 values.block(first, number * kFieldsPerBatch, places, coefficients.cols()),
                 {.update = ProductOptions::Update::Add});
      }
    }
  }
  if (mSlopes.size() > 0 && count > 0)
    multiply(slopeFactors(mShrunk, covariates), mSlopes, values, {.update = ProductOptions::Update::Add});
  if (mNugget > 0) addNugget(points, values);
  return values;
}

// Each place has a stream of its own, named by its coordinates.
void RandomFields::addNugget(const Points &points, Matrix &values) const {
  std::vector<RandomStream> streams;
  for (const auto &point : points.rowwise()) {
    RandomStream stream = RandomStream(mOptions.seed).branch(kNugget);
    for (const double coordinate : point)
      stream = stream.branch(std::bit_cast<std::uint64_t>(coordinate + 0.0));
    streams.push_back(stream);
  }
  const double deviation = std::sqrt(mNugget);
  for (auto column : values.colwise())
    for (Index i = 0; i < column.size(); ++i) column[i] += deviation * streams[i].normal();
}

}  // namespace curvekrige
