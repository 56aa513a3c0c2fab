// Simple, ordinary and universal kriging and cokriging of many columns of data at once.
//
// With n stations and p drift terms, let K (n × n) be the covariance of the observations, and F (n × p) the
// drift at the stations. A target has the covariances c (n) with the stations, the drift f (p) and the
// variance c0. Its weights w and Lagrange multipliers m solve
//
//   [K  F] [w]   [c]
//   [F' 0] [m] = [f].
//
// It is predicted by w'z for each column z of the data, with the kriging variance c0 - w'c - m'f. F is empty
// for simple kriging, and a column of ones for ordinary kriging. Cokriging stacks the variables' stations,
// fills K from their cross-covariances, and gives each variable a column of ones on its own rows (Cressie
// 1993, Statistics for Spatial Data, chapter 3).
//
// With a trace-variogram, and a curve's coefficients as the columns, this is functional kriging (Giraldo,
// Delicado and Mateu, "Geostatistics for functional data: an ordinary kriging approach", equations 4 and 5).
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/kriging/network.h"
#include "curvekrige/solver/singular.h"
#include "curvekrige/variogram/variogram.h"

namespace curvekrige {

/// The variables of one kriging system. Their stations, variable above variable, are the rows of its data.
struct Process {
  Coregionalisation model;
  Indices sets{0};  ///< The network's set for each variable. Those of set 0 come first, and are predicted
  /// The variance of each row's measurement error, in the variograms' units, which joins the diagonal of K.
  /// Empty for none; infinite for a row without weight.
  Vector errors;

  static Process of(const Variogram &variogram) { return {{{variogram}}}; }
  static Process of(const Variogram &variogram, Vector errors) {
    return {{{variogram}}, {0}, std::move(errors)};
  }
  Index predicted() const { return std::ranges::count(sets, 0); }
  /// Whether its sets are the network's, each pair of variables has a variogram, and any errors suit the
  /// rows.
  bool fits(const Network &network) const;
};

/// Immutable and thread-safe. The mean of each variable is estimated unless the network says otherwise.
class Kriging {
public:
  /// Data made ready for predict().
  struct Data {
    Matrix values;  ///< Laid out as the implementation needs
    Matrix dual;
    Index columns = 0;
    /// Slices by the first variable's stations: the variances of errors that are independent between
    /// stations, and the centred deviations of errors that they share.
    Matrix own, shared;
    Vector meanShared;
    bool isLong = false;      ///< Not read. It stays for the programs that set it
    Eigen::MatrixXf singles;  ///< Likewise

    /// Makes predict() carry errors in the data into its result (observationerrors.h). Both arguments are
    /// variances, stations by slices.
    void carry(const Matrix &ownVariances, const Matrix &sharedVariances);
  };

  struct Result {
    Matrix values;  ///< A row per target: the data's columns for each predicted variable in turn
    /// Targets by predicted variables; never negative. If the data carry errors, a column per slice follows,
    /// with the variance that those add.
    Matrix variances;
  };

  /// One factorisation for all targets, or one per neighbourhood, as the network says.
  static std::unique_ptr<Kriging> create(std::shared_ptr<const Network> network, const Process &process,
                                         const Feedback &feedback = Feedback());
  virtual ~Kriging() = default;

  virtual Data prepare(Matrix values) const = 0;
  /// On the calling thread. A target that cannot be predicted gets kNoData.
  virtual Result predict(const Targets &targets, const Data &data, bool withVariance,
                         const Feedback &feedback = Feedback()) const = 0;
  /// The same variances for the targets' weighted mean (support/areamean.h), as one row. The `shares` add up
  /// to 1, and the targets are of the surface.
  virtual Eigen::RowVectorXd blockVariances(const Targets &targets, const Vector &shares,
                                            const Data &data) const;

protected:
  Kriging(std::shared_ptr<const Network> network, const Process &process);

  const Covariance &covariance(Index a, Index b) const { return mCovariances[mProcess.model.position(a, b)]; }
  /// With a target, which shares no nugget with a station if the targets ask for the surface.
  const Covariance &covariance(Index a, Index b, const Targets &targets) const {
    return (targets.isSurface ? mSurfaces : mCovariances)[mProcess.model.position(a, b)];
  }
  /// The targets' covariates that the variograms read, with a row each even if there are none.
  Matrix covariatesOf(const Targets &targets) const;
  /// The variance that a prediction with these weights (targets by the first variable's stations) takes on.
  static Matrix carried(const Data &data, const ConstMatrixRef &weights);
  /// The mean covariance of a predicted variable within the targets, and then with each row.
  std::pair<double, Eigen::RowVectorXd> meanCovariances(Index variable, const Targets &targets,
                                                        const Vector &shares, const Indices &rows) const;
  /// The covariances of a variable at some places with these rows, which increase.
  Matrix covariancesWith(Index variable, const Points &points, const Matrix &covariates, const Indices &rows,
                         bool isSurface) const;
  Index variables() const { return std::ssize(mProcess.sets); }
  /// The drift has a constant per variable, then the network's terms for the first variable.
  Index constants() const { return mNetwork->options().estimateMean ? variables() : 0; }
  Index driftTerms() const { return constants() + mNetwork->options().drift.cols(); }
  /// Throws InputError unless there is a row for each station of each variable.
  void requireRows(const Matrix &values) const;
  /// A variance of a predicted variable, cleared of rounding.
  double settled(double variance, Index variable) const;

  std::shared_ptr<const Network> mNetwork;
  Process mProcess;    ///< Its errors are finite
  Indices mFirstRow;   ///< Of each variable, and then the number of rows
  Matrix mCovariates;  ///< Those that the variograms read, at each row

private:
  std::vector<Covariance> mCovariances, mSurfaces;
  bool mCertain = false;
};

}  // namespace curvekrige
