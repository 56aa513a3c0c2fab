// One way of predicting the curves, with its fitted variograms.
#pragma once

#include "curvekrige/fitting/problem.h"

namespace curvekrige {

/// The problem's curves in one basis.
struct Representation {
  Representation(const Problem &problem, Smoother givenSmoother);

  Smoother smoother;
  /// Centred, and shared by the blocks that krige them as they are.
  std::shared_ptr<const Matrix> anomalies;
  Vector mean;
};

struct Candidate {
  Method method = Method::Trace;
  std::string label;  ///< What sets it apart, in a few words
  std::shared_ptr<const Representation> curves;
  std::vector<Variogram> variograms;  ///< Those that give it again, with the same method
  std::vector<Block> blocks;
  Index components = 0;
  bool cokriging = false;
  /// The coefficients that it reproduces at the stations, less the mean; empty if all of them.
  Matrix truncated;
};

/// Builds candidates. Where the problem has given variograms, `options` is not used.
class CandidateBuilder {
public:
  CandidateBuilder(const Problem &problem, std::shared_ptr<const Representation> curves,
                   const VariogramOptions &options, Feedback &feedback)
      : mProblem(problem), mCurves(std::move(curves)), mOptions(options), mFeedback(feedback) {}

  Candidate trace() const;
  /// No spatial structure: the mean curve, or the drift alone.
  Candidate flat() const;
  /// Unless their number is set, the components are the fewest that explain `share`.
  Candidate scores(Index mostComponents, double share = 0.95) const;
  Candidate lambda(Index mostComponents) const;
  Candidate pointwise() const;
  Candidate traceCokriging() const;
  Candidate scoreCokriging() const;

private:
  struct Split;

  const Basis &basis() const { return *mCurves->smoother.basis; }
  Candidate start(Method method) const;
  Matrix slicesOf(const Matrix &coefficients, Index most) const;
  /// Of the stations' errors, for some of the curves' orthonormal coordinates.
  double errorShare(const Matrix &coordinates) const;
  Variogram fitTo(const Matrix &coefficients, const VariogramOptions &options) const;
  /// Its variogram may have gained a nugget: see stabilised().
  Block blockOf(const Variogram &variogram, std::shared_ptr<const Matrix> data, Matrix loadings = {}) const;
  Split split(std::optional<Index> count, Index most, double share = 0.95) const;
  std::vector<Variogram> variogramsOf(const Split &parts) const;
  void addRest(Candidate &candidate, Split parts, const Variogram &variogram) const;
  ShapeOptions jointShape() const;

  const Problem &mProblem;
  std::shared_ptr<const Representation> mCurves;
  VariogramOptions mOptions;
  Feedback &mFeedback;
};

/// Leading principal components, and what they leave.
struct CandidateBuilder::Split {
  Matrix scores, harmonics;
  Matrix rest;            ///< Coefficients
  bool keepRest = false;  ///< The rest varies, and the user has not fixed the number of components
};

}  // namespace curvekrige
