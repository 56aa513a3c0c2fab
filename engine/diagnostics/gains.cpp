#include "curvekrige/diagnostics/gains.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/prediction/localfeatures.h"
#include "curvekrige/validation/errorquantiles.h"
#include "curvekrige/validation/sometimes.h"

namespace curvekrige {
namespace {

/// The columns of those terms whose input, less `first`, is among the `places`, or of all the others.
Indices columnsOfTerms(const std::vector<Term> &terms, const Indices &places, Index first, bool isAmong) {
  Indices columns;
  for (Index next = 0; const Term &term : terms)
    for (Index k = 0; k < term.width(); ++k, ++next)
      if ((std::ranges::count(places, term.inputs[0] - first) > 0) == isAmong) columns.push_back(next);
  return columns;
}

Variogram withoutCovariates(Variogram variogram, const Indices &covariates) {
  for (const Index k : covariates) {
    std::erase_if(variogram.structures, [=](const Structure &part) {
      return part.slope.covariate == k || (std::isinf(part.scale) && part.reads(k));
    });
    for (Structure &part : variogram.structures)
      if (part.reads(k)) part.covariateScales[k] = kInfinity;
  }
  return variogram;
}

class GainTrial {
public:
  explicit GainTrial(const Fit &fit)
      : mProblem(*fit.problem),
        mModel(*fit.model),
        mTimes(sampleIndices(mModel.times.size(), mProblem.budget().driftSlices)),
        mVariogram(leadVariogram(mModel)),
        mSurface(design(mModel.surface.terms,
                        sideBySide(mProblem.network().stations(), mModel.covariates.fixed))) {
    if (!mModel.varying.isEmpty())
      mFeatures = mModel.varying.features(covariatesAt(mModel.covariates, mTimes).varying);
  }

  double errorWithout(const CovariateSet &set, const Feedback &feedback) const {
    Network::Options layout = mProblem.network().options();
    layout.drift =
        selectColumns(layout.drift, columnsOfTerms(mModel.drift, set.fixed, kFirstCovariate, false));
    const auto network = std::make_shared<Network>(std::move(layout));
    const auto kriging = Kriging::create(
        network, Process::of(withoutCovariates(mVariogram, set.fixed), mProblem.traceErrors()), feedback);
    const Indices &stations = mProblem.validationStations();
    const Indices kept = columnsOfTerms(mModel.surface.terms, set.fixed, kFirstCovariate, false);
    const Matrix data = centred(sideBySide(valuesWithout(set), selectColumns(mSurface, kept)));
    const Matrix rest =
        selectRows(data, stations) - kriging
                                         ->predict(network->holdOut(stations, mProblem.leaveOneOut),
                                                   kriging->prepare(data), false, feedback)
                                         .values;

    // The surface, too, must not have seen the station.
    const Refits &refits = mProblem.refits;
    Matrix errors = rest.leftCols(std::ssize(mTimes));
    for (Index i = 0; i < errors.rows() && !refits.surface.empty(); ++i)
      for (Index k = 0; k < std::ssize(kept); ++k)
        errors.row(i) -=
            rest(i, errors.cols() + k) * refits.surface[refits.groupOf[stations[i]]](1 + kept[k], mTimes);
    return rootMeanSquare(mProblem.scoreWeights.cwiseSqrt().asDiagonal() *
                          (errors + 0 * scoredAt(mProblem, mTimes)));
  }

private:
  // What is kriged, with the effects of the set put back where they were taken off.
  Matrix valuesWithout(const CovariateSet &set) const {
    Matrix values = selectColumns(mProblem.residuals, mTimes);
    for (const Index k : columnsOfTerms(mModel.surface.terms, set.fixed, kFirstCovariate, true))
      values += mSurface.col(k) * mModel.surface.coefficients(1 + k, mTimes);
    for (const Index k : columnsOfTerms(mModel.varying.terms, set.varying, 0, true))
      values += mFeatures[k] * Vector(mModel.varying.coefficients(k, mTimes).transpose()).asDiagonal();
    return values;
  }

  const Problem &mProblem;
  const Model &mModel;
  Indices mTimes;
  Variogram mVariogram;
  Matrix mSurface;  // its design, without the constant
  std::vector<Matrix> mFeatures;
};

}  // namespace

Vector covariateGains(const Fit &fit, const std::vector<CovariateSet> &sets, const Feedback &feedback) {
  Vector gains(sets.size());
  if (sets.empty()) return gains;
  const GainTrial trial(fit);
  const double withAll = trial.errorWithout({}, feedback);
  Quiet quiet(feedback);
  parallelFor(gains.size(), quiet, [&](Index k) {
    try {
      gains[k] = trial.errorWithout(sets[k], feedback) / withAll - 1;
    } catch (const InputError &) {
      feedback.throwIfCancelled();
      gains[k] = kNoData;  // the stations cannot be told apart without it
    }
  });
  return gains;
}

}  // namespace curvekrige
