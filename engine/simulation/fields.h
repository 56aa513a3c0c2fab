// Many independent Gaussian fields with one variogram, as functions of place.
//
// A field is a sum of waves (see spectrum.h), independent normal noise for the nugget, and a normal draw of
// each shrunk slope times its covariate. At n places, the waves give
//
//   values (n × fields) = cosines and sines (n × 2 kWaves) times coefficients (2 kWaves × fields).
//
// Given its waves, a field is exactly Gaussian, and its variogram is near the model's. The counts of waves
// and of fields in a batch are round choices; docs/simulation.md gives the accuracy that they reach. Changing
// either changes what a seed gives.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/simulation/spectrum.h"

namespace curvekrige {

/// A batch of fields shares its waves and differs in their coefficients, which makes it one matrix product.
/// A value depends on the seed, the field's number and the place alone: not on the number of fields, the
/// other places or the threads. Immutable and thread-safe.
class RandomFields {
public:
  static constexpr Index kWaves = 1024, kFieldsPerBatch = 128;

  struct Options {
    Index count = 1;
    std::uint64_t seed = 1;
    double reach = kInfinity;  ///< See Spectrum
    /// The bytes of coefficients to keep. The others are drawn again whenever they are needed.
    double cacheBytes = 256e6;
  };

  RandomFields(const Variogram &variogram, const Options &options, Feedback &feedback);

  /// Places by fields, on the calling thread.
  Matrix at(const Points &points, const Feedback &feedback) const { return at(points, Matrix(), feedback); }
  /// With the places' covariates, for a variogram that reads them.
  Matrix at(const Points &points, const Matrix &covariates, const Feedback &feedback) const;

private:
  struct Batch {
    Waves waves;
    Matrix coefficients;
  };

  Batch batch(Index number) const;
  void addNugget(const Points &points, Matrix &values) const;

  Options mOptions;
  double mNugget;
  Index mCovariates;
  Spectrum mSpectrum;
  Variogram mShrunk;
  Matrix mSlopes;  // of those, by fields
  std::vector<Batch> mCached;
};

}  // namespace curvekrige
