// The candidates that draw on covariables.
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/curves/fpca.h"
#include "curvekrige/fitting/candidate.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/variogram/coregionalisation.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {
namespace {

// Scores have one value a station where the trace has one a slice, so their correlations need more restraint.
// Both are round choices.
constexpr double kTraceShrinkage = 0.05, kScoreShrinkage = 1;

Coregionalisation givenModel(std::vector<Variogram> given, Index variables, Index extra) {
  const Index needed = variables * (variables + 1) / 2;
  if (std::ssize(given) != needed && std::ssize(given) != needed + extra)
    throw InputError(concat("Cokriging ", variables, " variables needs ", needed,
                            " models in VARIOGRAM, the upper triangle by rows (1,1; 1,2; 2,2), and it has ",
                            given.size(), "."));
  given.resize(needed);
  Coregionalisation model{std::move(given)};
  for (Index a = 0; a < variables; ++a) {
    requireDirect(model.at(a, a));
    for (Index b = 0; b < a; ++b)
      if (std::pow(model.at(a, b).sill(), 2) > (1 + 1e-6) * model.at(a, a).sill() * model.at(b, b).sill() ||
          std::pow(model.at(a, b).nugget, 2) > (1 + 1e-6) * model.at(a, a).nugget * model.at(b, b).nugget)
        throw InputError(concat("The cross-variogram \"", toText(model.at(a, b)),
                                "\" in VARIOGRAM implies a correlation above 1. Lower it, or leave VARIOGRAM "
                                "unset to have a valid model fitted."));
  }
  return model;
}

// The variables' errors, one above another; empty if none has any.
Vector stackedErrors(const std::vector<CoregionalVariable> &variables) {
  Matrix all(0, 1);
  for (const CoregionalVariable &variable : variables)
    all = stacked(all, variable.errors.size() > 0 ? variable.errors : Vector::Zero(variable.stations.rows()));
  return (all.array() > 0).any() ? Vector(all) : Vector();
}

}  // namespace

ShapeOptions CandidateBuilder::jointShape() const {
  if (mOptions.nugget > 0.0)
    throw InputError(
        "Cokriging has a nugget for each pair of variables. Leave NUGGET unset or 0, or give them all in "
        "VARIOGRAM.");
  return {mOptions.family.value_or(mOptions.kappa ? Family::Matern : Family::Exponential), mOptions.kappa,
          mOptions.anisotropy, mOptions.nested};
}

Candidate CandidateBuilder::traceCokriging() const {
  const Matrix &anomalies = *mCurves->anomalies;
  Process process;
  Matrix data = anomalies;
  std::vector<CoregionalVariable> variables{{mProblem.network().stations(),
                                             slicesOf(anomalies, mProblem.budget().variogramSlices),
                                             mProblem.errors.stations}};
  for (Index set = 0; const Covariable &covariable : mProblem.covariables) {
    ++set;
    if (!covariable.sharesTimes) continue;
    const Matrix coefficients =
        mCurves->smoother.apply(covariable.anomaliesAt(mProblem.times())).coefficients;
    process.sets.push_back(set);
    data = stacked(data, coefficients);
    variables.push_back(
        {covariable.stations, slicesOf(coefficients, mProblem.budget().variogramSlices), covariable.errors});
  }
  process.errors = quadratureWeights(mProblem.times()).sum() * stackedErrors(variables);
  if (mProblem.fitter) {
    process.model = fitCoregionalisation(variables, jointShape(), !mOptions.nugget, kTraceShrinkage,
                                         mFeedback, mProblem.budget());
    const double perColumn =
        variables[0].columns.squaredNorm() / static_cast<double>(variables[0].columns.cols());
    const double toTrace = perColumn > 0 ? basis().toOrthonormal(anomalies).squaredNorm() / perColumn : 1;
    for (Variogram &entry : process.model.entries) entry = entry.scaled(toTrace);
  } else {
    process.model = givenModel(mProblem.options.given, std::ssize(variables), 0);
  }
  Candidate candidate = start(Method::Trace);
  candidate.cokriging = true;
  candidate.variograms = process.model.entries;
  Block &block = candidate.blocks.emplace_back(blockOf({}, mCurves->anomalies));
  block.process = std::move(process);
  block.data = std::make_shared<Matrix>(std::move(data));
  block.offset = mCurves->mean;
  return candidate;
}

Candidate CandidateBuilder::scoreCokriging() const {
  const Points &stations = mProblem.network().stations();
  const Index most = std::clamp<Index>(
      std::min<Index>(stations.rows() / 6, 8 / (1 + std::ssize(mProblem.covariables))), 1, 3);
  const Split parts = split(mProblem.options.components, most);
  if (parts.scores.cols() == 0) return trace();
  Process process{.sets = {}};
  Matrix data;
  std::vector<CoregionalVariable> variables;
  const auto addScores = [&](Index set, const Matrix &scores) {
    for (const auto &column : scores.colwise()) {
      process.sets.push_back(set);
      data = stacked(data, column);
      variables.push_back(
          {mProblem.network().stations(set), column,
           set == 0 ? mProblem.traceErrors(errorShare(column)) : mProblem.covariables[set - 1].errors});
    }
  };
  addScores(0, parts.scores);
  for (Index set = 0; const Covariable &covariable : mProblem.covariables) {
    Quiet quiet(mFeedback);
    const SmoothingOptions &smoothing = mProblem.options.smoothing;
    const Smoother smoother = smoothing.isSpecified()
                                  ? chooseSmoother(covariable.times, covariable.values, covariable.values,
                                                   smoothing, quiet, mProblem.budget())
                                  : Smoother::none(covariable.times);
    addScores(++set,
              principalComponents(smoother.apply(covariable.values),
                                  {.count = mProblem.options.components, .most = most}, mProblem.budget())
                  .scores);
  }
  process.errors = stackedErrors(variables);
  const std::vector<Variogram> &given = mProblem.options.given;
  process.model = given.empty() ? fitCoregionalisation(variables, jointShape(), !mOptions.nugget,
                                                       kScoreShrinkage, mFeedback, mProblem.budget())
                                : givenModel(given, std::ssize(variables), 1);

  Candidate candidate = start(Method::Scores);
  candidate.cokriging = true;
  candidate.variograms = process.model.entries;
  Split kept = parts;
  kept.keepRest = parts.keepRest && (given.empty() || given.size() > process.model.entries.size());
  candidate.blocks.push_back({.process = std::move(process),
                              .basis = mCurves->smoother.basis,
                              .data = std::make_shared<Matrix>(std::move(data)),
                              .loadings = parts.harmonics,
                              .weight = Vector::Ones(mProblem.times().size()),
                              .profile = basis().evaluate(parts.harmonics, mProblem.times()).cwiseAbs2()});
  addRest(candidate, kept,
          !kept.keepRest  ? Variogram()
          : given.empty() ? fitTo(parts.rest, mOptions)
                          : given.back());
  return candidate;
}

}  // namespace curvekrige
