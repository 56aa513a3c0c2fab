// RegionFit's steps for the variograms, given the labels.
#include <boost/math/special_functions/gamma.hpp>

#include "curvekrige/cluster/regionfit.h"

namespace curvekrige {
namespace {

constexpr std::array kTails{1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 128.0, 512.0};
/// A region keeps its shape unless so many of its stations lie clear of breaks.
constexpr Index kFewestVoters = 8;

/// The expected precision of a station relative to its region's, which tames the odd ones.
double weightOf(double degrees, double squares, double tail) {
  return (2 * tail + degrees) / (2 * tail + squares);
}

double logGamma(double x) { return boost::math::lgamma(x); }  // std::lgamma writes to a global

}  // namespace

void RegionFit::updateShapes() {
  using Sums = Eigen::ArrayXXd;
  for (Index band = 0; band < mEvidence.bands(); ++band) {
    Sums logs = Sums::Zero(LocalEvidence::kShapes, mState.count), squares = logs;
    Vector degrees = Vector::Zero(mState.count);
    Indices voters(mState.count);
    for (Index i = 0; i < mEvidence.stations(); ++i) {
      const Index k = mState.labels[i];
      if (k < 0 || mIsBreak[i]) continue;
      const Model &model = mModels[k][band];
      const double own = mEvidence.degrees(i, band);
      const double weight =
          model.shape < 0
              ? 1
              : weightOf(own, mEvidence.squares(i, band)[model.shape] / model.scale, mTails[band]);
      logs.col(k) += own * mEvidence.logVariances(i).cast<double>();
      squares.col(k) += weight * mEvidence.squares(i, band).cast<double>();
      degrees[k] += own;
      ++voters[k];
    }
    for (Index k = 0; k < mState.count; ++k) {
      Model &model = mModels[k][band];
      if (voters[k] < (model.shape < 0 ? 1 : kFewestVoters)) {
        if (model.shape < 0) model.shape = LocalEvidence::kPureNugget;
        continue;
      }
      Index best = 0;
      (logs.col(k) + degrees[k] * squares.col(k).log()).minCoeff(&best);
      if (best == model.shape) continue;
      const double scale = squares(best, k) / degrees[k];
      model = {best, scale, std::log(scale)};
      ++mVersions[k];
    }
  }
}

void RegionFit::updateScales() {
  struct Term {
    Index region;
    double share;
    Residuals residuals;
  };
  std::vector<Term> terms;
  std::map<double, double> coverages;  // the stations with each share of observed values
  for (Index i = 0; i < mEvidence.stations(); ++i) {
    const Index k = mState.labels[i];
    if (k < 0) continue;
    bool isBreak = false;
    if (mIsBreak[i]) cost(i, k, isBreak);
    terms.push_back(
        {k, mEvidence.observed(i), isBreak ? mInside[i * mState.count + k].residuals : whole(i, k)});
    ++coverages[terms.back().share];
  }
  mConstant = 0;
  for (Index band = 0; band < mEvidence.bands(); ++band) {
    const double width = mEvidence.width(band);
    // Dividing by the summed weights converges much faster than plain EM, to the same point.
    for (int step = 0; step < 3; ++step) {
      Vector squares = Vector::Zero(mState.count), degrees = squares;
      for (const auto &[k, share, residuals] : terms) {
        const double weight =
            weightOf(width * share, residuals[band].squares / mModels[k][band].scale, mTails[band]);
        squares[k] += weight * residuals[band].squares;
        degrees[k] += weight * width * share;
      }
      for (Index k = 0; k < mState.count; ++k) {
        Model &model = mModels[k][band];
        if (degrees[k] > 0) model.scale = squares[k] / degrees[k];
        model.logScale = std::log(model.scale);
      }
    }
    Eigen::ArrayXd halves(terms.size()), errors(terms.size());
    for (Index row = 0; const auto &[k, share, residuals] : terms) {
      halves[row] = width * share / 2;
      errors[row++] = residuals[band].squares / mModels[k][band].scale / 2;
    }
    double least = kInfinity, leastConstant = 0;
    for (const double tail : kTails) {
      double constant = 0;
      for (const auto &[share, stations] : coverages) {
        const double half = width * share / 2;
        constant += stations * (logGamma(tail) - logGamma(tail + half) + half * std::log(tail));
      }
      const double total = constant + ((tail + halves) * (1 + errors / tail).log()).sum();
      if (total < least) std::tie(least, leastConstant, mTails[band]) = std::tuple(total, constant, tail);
    }
    mConstant +=
        leastConstant * static_cast<double>(mEvidence.stations()) / static_cast<double>(terms.size());
  }
}

}  // namespace curvekrige
