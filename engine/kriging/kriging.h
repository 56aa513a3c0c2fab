// Simple, ordinary and universal kriging and cokriging of many columns of data at once.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/kriging/network.h"
#include "curvekrige/variogram/variogram.h"

namespace curvekrige {

/// The variables of one kriging system. Their stations, variable above variable, are the rows of its data.
struct Process {
  Coregionalisation model;
  Indices sets{0};  ///< The network's set for each variable. Those of set 0 come first, and are predicted

  static Process of(const Variogram &variogram) { return {{{variogram}}}; }
  Index predicted() const { return std::ranges::count(sets, 0); }
};

/// The covariance matrix of the stations is not positive definite.
class SingularError : public InputError {
public:
  SingularError()
      : InputError(
            "The kriging system is singular: the variogram is too smooth for stations this close, or the "
            "cross-variograms are too strong for the direct ones. Add a nugget to VARIOGRAM.") {}
};

/// Immutable and thread-safe. The mean of each variable is estimated unless the network says otherwise.
class Kriging {
public:
  /// Data made ready for predict().
  struct Data {
    Matrix values;  ///< Laid out as the implementation needs
    Matrix dual;
    Index columns = 0;
  };

  struct Result {
    Matrix values;     ///< A row per target: the data's columns for each predicted variable in turn
    Matrix variances;  ///< Targets by predicted variables; never negative
  };

  /// One factorisation for all targets, or one per neighbourhood, as the network says.
  static std::unique_ptr<Kriging> create(std::shared_ptr<const Network> network, const Process &process,
                                         const Feedback &feedback = Feedback());
  virtual ~Kriging() = default;

  virtual Data prepare(Matrix values) const = 0;
  /// On the calling thread. A target that cannot be predicted gets kNoData.
  virtual Result predict(const Targets &targets, const Data &data, bool withVariance,
                         const Feedback &feedback = Feedback()) const = 0;

protected:
  Kriging(std::shared_ptr<const Network> network, const Process &process);

  const Covariance &covariance(Index a, Index b) const { return mCovariances[mProcess.model.position(a, b)]; }
  Index variables() const { return std::ssize(mProcess.sets); }
  /// The drift has a constant per variable, then the network's terms for the first variable.
  Index constants() const { return mNetwork->options().estimateMean ? variables() : 0; }
  Index driftTerms() const { return constants() + mNetwork->options().drift.cols(); }
  /// A variance of a predicted variable, cleared of rounding.
  double settled(double variance, Index variable) const;

  std::shared_ptr<const Network> mNetwork;
  Process mProcess;
  Indices mFirstRow;  ///< Of each variable, and then the number of rows

private:
  std::vector<Covariance> mCovariances;
  bool mCertain = false;
};

}  // namespace curvekrige
