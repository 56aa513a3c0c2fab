#include "curvekrige/fitting/regression.h"

#include <utility>

#include "curvekrige/core/require.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/drift/straight.h"
#include "curvekrige/drift/trendterms.h"
#include "curvekrige/fitting/droppedterms.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/fitting/slopesonce.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

constexpr ProductOptions kTakeOff{.update = ProductOptions::Update::Subtract};

Indices refitGroups(Indices labels, const Budget &budget) {
  for (Index &label : labels) label %= budget.driftRefits;
  return labels;
}

std::vector<Indices> rowsWithoutEachGroup(const Indices &groupOf, const ObservationErrors &errors) {
  std::vector<Indices> rows(std::ranges::max(groupOf) + 1);
  for (Index group = 0; group < std::ssize(rows); ++group)
    for (Index i = 0; i < std::ssize(groupOf); ++i)
      if (groupOf[i] != group && !errors.isFaulty(i)) rows[group].push_back(i);
  return rows;
}

Index distinctValues(const Matrix &column) {
  std::vector<double> values(column.data(), column.data() + column.size());
  std::ranges::sort(values);
  return std::unique(values.begin(), values.end()) - values.begin();
}

}  // namespace

Regression::Regression(const Observations &observations, const FitOptions &options, const Points &stations,
                       Model &model, Feedback &feedback)
    : mBudget(options.budget), mStraight(stations.rows(), 0) {
  observations.validate();
  requireCount(stations.rows(), observations.primary.xy.rows(), "Each station needs a place");
  mInputs = sideBySide(stations, observations.covariates.fixed);
  const Index count = stations.rows();
  const bool asksForTensor =
      options.trend == Trend::Spline || (options.smoothDrift && options.trend == Trend::None);
  const TrendTerms trend = trendTerms(asksForTensor ? Trend::Linear : options.trend, stations);
  const bool tensor = asksForTensor && trend.untold.empty();
  DroppedTerms dropped;
  for (const Term &term : trend.untold) dropped.add(term.name, DroppedTerms::Reason::Untold);
  std::vector<Term> candidates = trend.kept, terms;
  for (Index k = kFirstCovariate; k < mInputs.cols(); ++k)
    if (std::ranges::count(observations.unusedFixed, k - kFirstCovariate) == 0)
      candidates.push_back({Term::Kind::Linear, observations.fixedNames[k - kFirstCovariate], {k, k}});
  for (Term term : candidates) {
    const bool covariate = term.inputs[0] >= kFirstCovariate;
    const Matrix column =
        covariate ? Matrix(mInputs.col(term.inputs[0])) : term.fittedTo(mInputs).design(mInputs);
    if (dropped.addIfRedundant(term.name, column, residualsOf(column, mStraight))) continue;
    mStraight = sideBySide(mStraight, centred(column).normalized());
    if (const Index levels = distinctValues(column); options.smoothDrift && covariate && levels > 3) {
      term.kind = Term::Kind::Smooth;
      term.splines = std::clamp<Index>(std::min(levels, count / 5), 4, 10);
    }
    if (covariate || !tensor) terms.push_back(term.fittedTo(mInputs));
  }
  const Index side = std::clamp<Index>(std::lround(std::sqrt(count / 4)), 4, 12);
  if (tensor) terms.push_back(Term{Term::Kind::Tensor, "location", {0, 1}, side}.fittedTo(mInputs));
  if (std::ranges::any_of(terms, [](const Term &term) { return term.splines > 0; }))
    model.surface.terms = terms;
  else
    model.drift = terms;
  if (count < width(model.drift) + 2)
    throw InputError(concat("The drift has ", width(model.drift) + 1, " terms and there are only ", count,
                            " stations. Use fewer covariates or a simpler TREND",
                            options.given.empty() ? "." : ", or leave VARIOGRAM unset."));

  Matrix earlier;
  for (Index k = 0; k < std::ssize(observations.covariates.varying); ++k) {
    if (std::ranges::count(observations.unusedVarying, k) > 0) continue;
    const Matrix &values = observations.covariates.varying[k];
    const Vector rest = residualsOf(values, mStraight).reshaped();
    if (dropped.addIfRedundant(observations.varyingNames[k], values, residualsOf(rest, earlier))) continue;
    earlier = sideBySide(earlier, rest);
    Term term{options.smoothDrift ? Term::Kind::Smooth : Term::Kind::Linear,
              observations.varyingNames[k],
              {},
              options.smoothDrift ? 6 : 0};
    model.varying.terms.push_back(term.fittedTo(Vector(values.reshaped())));
    model.varying.terms.back().inputs = {k, k};
  }
  dropped.warn(feedback);
}

void Regression::fitSlopesOnce(Model &model) {
  model.surface.terms = std::exchange(model.drift, {});
  mIsStraight = true;
}

void shrinkSlopesOnce(Regression &regression, Model &model, const Variogram &shrunk,
                      const std::vector<std::string> &names) {
  regression.fitSlopesOnce(model);
  regression.mShrunk = shrunk;
  for (const Structure &part : shrunk.structures) {
    const Index input = kFirstCovariate + part.slope.covariate;
    model.surface.terms.push_back(
        Term{Term::Kind::Linear, names[part.slope.covariate], {input, input}}.fittedTo(regression.mInputs));
  }
}

const Variogram &slopesShrunkOnce(const Regression &regression) { return regression.mShrunk; }

void Regression::fit(Model &model, Matrix &values, const FitOptions &options, const Indices &stations,
                     const Folds &folds, Feedback &feedback) {
  if (!model.varying.isEmpty()) {
    mVaryingTarget = values;
    fitVarying(model, options, HeldOutPredictor(model.network, stations, folds), feedback);
    values -= combineFeatures(model.varying.features(model.covariates.varying), model.varying.coefficients);
  }
  if (mIsStraight) {
    const auto drift = std::make_shared<StraightDrift>(model.surface.terms, mShrunk, mInputs, values,
                                                       model.errors.stations, *mBudget, feedback);
    model.surface = drift->fit(feedback);
    if (static_cast<double>(values.rows()) <
        static_cast<double>(mBudget->stationsAParameter) * (model.surface.degrees - 1)) {
      mStraightDrift = drift;
      model.surfaceLeverages = drift->leverages(model.surface, feedback);
    }
    multiply(model.surface.design(mInputs), model.surface.coefficients, values, kTakeOff);
  } else if (!model.surface.isEmpty()) {
    mSurfaceTarget = values;
    const Indices sound = model.errors.soundStations(values.rows());
    model.surface = fitGam(model.surface.terms, selectRows(mInputs, sound), selectRows(values, sound),
                           options.gam, feedback, *mBudget);
    multiply(model.surface.design(mInputs), model.surface.coefficients, values, kTakeOff);
    feedback.info(
        concat("The spline drift has ", model.surface.degrees, " effective degrees of freedom a slice."));
  }
}

std::vector<SliceMoments> Regression::momentsWithout(const Model &model, const Indices &groupOf,
                                                     const Feedback &feedback) const {
  const std::vector<Matrix> features = model.varying.features(model.covariates.varying);
  std::vector<SliceMoments> moments;
  for (const Indices &rows : rowsWithoutEachGroup(groupOf, model.errors))
    moments.emplace_back(model.network->stations(), mStraight, features, mVaryingTarget, rows, mPilot,
                         feedback, *mBudget);
  return moments;
}

void Regression::fitVarying(Model &model, const FitOptions &options, const HeldOutPredictor &heldOut,
                            Feedback &feedback) {
  VaryingDrift &drift = model.varying;
  const Points &stations = model.network->stations();
  const std::vector<Matrix> features = drift.features(model.covariates.varying);
  const auto solveOnAll = [&] {
    SliceMoments(stations, mStraight, features, mVaryingTarget, model.errors.soundStations(stations.rows()),
                 mPilot, feedback, *mBudget)
        .solve(drift);
  };
  drift.lambda = 1;
  Vector errors = model.errors.stations;
  if (options.given.empty()) {  // the variogram of what ordinary least squares leaves
    drift.memory = stations.rows() < 10 * std::ssize(features) + 20 ? kInfinity : 0;
    solveOnAll();
    const Matrix rest = selectColumns(mVaryingTarget - combineFeatures(features, drift.coefficients),
                                      sampleIndices(model.times.size(), mBudget->varyingDriftSlices));
    errors *= static_cast<double>(rest.cols());
    mPilot = VariogramFitter(stations, mStraight, {errors}, {}, *mBudget)
                 .fit({rest, rest}, {.family = Family::Exponential}, feedback)
                 .variogram;
  } else {
    errors *= quadratureWeights(model.times).sum();
    mPilot = options.given[0];
    // Any covariance gives unbiased coefficients, and the moments know only places.
    std::erase_if(mPilot.structures,
                  [](const Structure &part) { return std::isinf(part.scale) || part.slope.covariate >= 0; });
    for (Structure &part : mPilot.structures) part.covariateScales.clear();
  }
  if (mPilot.sill() == 0) mPilot.nugget = 1;

  const auto kriging = Kriging::create(model.network, Process::of(mPilot, errors), feedback);
  const Targets targets = heldOut.targets();
  const auto unexplained = [&](const Matrix &values) -> Matrix {
    return selectRows(values, heldOut.stations()) -
           kriging->predict(targets, kriging->prepare(centred(values)), false, feedback).values -
           values.colwise().mean().replicate(std::ssize(heldOut.stations()), 1);
  };
  Latent plain{.values = -unexplained(mVaryingTarget)};
  for (const Matrix &feature : features) plain.varyingRest.push_back(unexplained(feature));
  Refits refits{refitGroups(heldOut.folds()[0], *mBudget)};
  const std::vector<SliceMoments> moments = momentsWithout(model, refits.groupOf, feedback);
  std::tuple best(kInfinity, 0.0, 1.0);
  for (const double memory :
       options.given.empty() ? std::vector{0.0, 2.0, 20.0, kInfinity} : std::vector{0.0}) {
    for (const double lambda : options.smoothDrift ? std::vector{1e4, 10.0, 0.1} : std::vector{1.0}) {
      std::tie(drift.memory, drift.lambda) = std::pair(memory, lambda);
      refits.varying.clear();
      for (const SliceMoments &some : moments) {
        feedback.throwIfCancelled();
        some.solve(drift);
        refits.varying.push_back(drift.coefficients);
      }
      Latent errors = plain;
      refits.apply(heldOut.stations(), errors);
      best = std::min(best,
                      {errors.values.array().isNaN().select(0, errors.values).squaredNorm(), memory, lambda});
    }
  }
  std::tie(std::ignore, drift.memory, drift.lambda) = best;
  solveOnAll();
  feedback.info(drift.memory == 0
                    ? "Each slice has its own coefficients for the covariates that vary in time."
                : std::isinf(drift.memory)
                    ? "All slices share their coefficients for the covariates that vary in time."
                    : concat("The coefficients of the covariates that vary in time are smoothed over about ",
                             2 * drift.memory, " slices."));
}

Refits Regression::refit(const Model &model, const Indices &labels, const Feedback &feedback) const {
  Refits refits{refitGroups(labels, *mBudget)};
  if (VaryingDrift drift = model.varying; !drift.isEmpty()) {
    for (const SliceMoments &moments : momentsWithout(model, refits.groupOf, feedback)) {
      moments.solve(drift);
      refits.varying.emplace_back(drift.coefficients - model.varying.coefficients);
    }
  }
  if (mStraightDrift) {
    for (const Indices &rows : rowsWithoutEachGroup(refits.groupOf, model.errors))
      refits.surface.emplace_back(mStraightDrift->fit(rows, feedback).coefficients -
                                  model.surface.coefficients);
  }
  if (const Gam &surface = model.surface; !surface.isEmpty() && !mIsStraight) {
    Matrix columns = surface.design(mInputs);
    for (Index i = 0; i < columns.rows(); ++i)
      if (model.errors.isFaulty(i)) columns.row(i).setZero();
    const Matrix rest = mSurfaceTarget - product(columns, surface.coefficients);
    const Matrix normal = innerProducts(columns, columns) + surface.penalty();
    std::vector<Indices> members(std::ranges::max(refits.groupOf) + 1);
    for (Index i = 0; i < columns.rows(); ++i) members[refits.groupOf[i]].push_back(i);
    for (const Indices &rows : members) {
      feedback.throwIfCancelled();
      const Matrix own = selectRows(columns, rows);
      refits.surface.emplace_back(-product(symmetricInverse(normal - innerProducts(own, own)),
                                           innerProducts(own, selectRows(rest, rows))));
    }
  }
  return refits;
}

void Refits::apply(const Indices &stations, Latent &latent) const {
  if (along && latent.along) along->apply(stations, *latent.along);
  if (gaps.size() > 0) latent.values += selectRows(gaps, stations);
  if (surface.empty() && varying.empty()) return;
  for (Index i = 0; i < std::ssize(stations); ++i) {
    const Index group = groupOf[stations[i]];
    if (!surface.empty())
      latent.values.row(i) += product(latent.surfaceRest.middleRows(i, 1), surface[group]);
    for (Index k = 0; !varying.empty() && k < std::ssize(latent.varyingRest); ++k)
      latent.values.row(i) += latent.varyingRest[k].row(i).cwiseProduct(varying[group].row(k));
  }
}

}  // namespace curvekrige
