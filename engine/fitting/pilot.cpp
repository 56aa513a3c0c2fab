#include "curvekrige/fitting/pilot.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/droppedterms.h"
#include "curvekrige/fitting/forwardselection.h"
#include "curvekrige/fitting/screen.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/robust/polish.h"
#include "curvekrige/solver/system.h"
#include "curvekrige/validation/cellfolds.h"
#include "curvekrige/validation/heldoutscore.h"

namespace curvekrige {
namespace {

constexpr Index kPilotPatches = 8, kSelectionFolds = 10, kMostPilotCovariates = 100;  // round choices

// Compact patches of a large network, which keep its spacing.
Indices pilotStations(const Points &stations, const Budget &budget) {
  if (stations.rows() <= budget.pilotStations) return allIndices(stations.rows());
  const std::vector<Indices> patches =
      partition(stations, kPilotPatches * stations.rows() / budget.pilotStations);
  Indices chosen;
  for (const Index k : sampleIndices(std::ssize(patches), kPilotPatches))
    chosen.insert(chosen.end(), patches[k].begin(), patches[k].end());
  std::ranges::sort(chosen);
  return chosen;
}

// Some of the times that a quarter of the stations saw.
Indices pilotTimes(const Matrix &values, const Indices &stations, const Budget &budget) {
  Indices times = allIndices(values.cols()), some;
  std::erase_if(times, [&](Index t) {
    Index count = 0;
    for (const Index i : stations) count += static_cast<Index>(std::isfinite(values(i, t)));
    return count < std::max<Index>(3, std::ssize(stations) / 4);
  });
  for (const Index k : sampleIndices(std::ssize(times), budget.driftSlices)) some.push_back(times[k]);
  return some;
}

// Without any, each station's median is the one slice.
Matrix pilotSlices(const Matrix &values, const Indices &stations, const Indices &times) {
  if (!times.empty()) return selectRows(selectColumns(values, times), stations);
  return rowMedians(selectRows(values, stations), 1);
}

// What is left of each slice after a straight line in each of the covariates.
Matrix withoutVarying(Matrix values, const std::vector<Matrix> &varying) {
  Matrix columns(values.rows(), std::ssize(varying));
  for (Index t = 0; t < values.cols() && !varying.empty(); ++t) {
    for (Index k = 0; k < columns.cols(); ++k) columns.col(k) = varying[k].col(t);
    values.col(t) = residualsOf(values.col(t), columns).array() + values.col(t).mean();
  }
  return values;
}

Matrix withLevelsInGaps(Matrix values) {
  if (!values.hasNaN()) return values;
  const Vector levels = MedianPolish(values).levels;
  for (auto slice : values.colwise()) {
    const double effect = medianOf(slice - levels);
    slice = slice.array().isNaN().select(levels.array() + effect, slice);
  }
  return values;
}

// Each covariate, and then what its square adds to it. A covariate that follows from the earlier ones is
// zero.
Matrix termsOf(const Matrix &covariates, const Matrix &trend) {
  Matrix independent = centred(sideBySide(trend, covariates)), none(0, independent.cols());
  orthonormalise(independent, none, 1e-6);
  Matrix terms = Matrix::Zero(covariates.rows(), 2 * covariates.cols());
  for (Index k = 0; k < covariates.cols(); ++k) {
    const Vector straight = centred(covariates.col(k));
    if (independent.col(trend.cols() + k).isZero(0) || isConstant(covariates.col(k))) continue;
    terms.col(2 * k) = straight.normalized();
    const Vector square = terms.col(2 * k).cwiseAbs2(), bend = residualsOf(square, straight);
    if (bend.norm() > 1e-6 * square.norm()) terms.col(2 * k + 1) = bend.normalized();
  }
  return terms;
}

// The cost of the selection grows with the square of the covariates, so of very many it is offered those that
// are the most correlated with the slices.
Indices shortlisted(const Matrix &covariates, const Matrix &slices) {
  Indices columns = allIndices(covariates.cols());
  if (covariates.cols() <= kMostPilotCovariates) return columns;
  const Eigen::ArrayXd sizes = centred(covariates).colwise().squaredNorm(),
                       explained = innerProducts(centred(covariates), centred(withLevelsInGaps(slices)))
                                       .rowwise()
                                       .squaredNorm();
  std::ranges::stable_sort(columns, std::greater(),
                           [&](Index k) { return explained[k] / (sizes[k] + 1e-300); });
  columns.resize(kMostPilotCovariates);
  return columns;
}

class Pilot {
public:
  struct Result {
    Scorecard card;
    Indices terms;
  };

  Pilot(Sample sample, Points stations, const Matrix &covariates, const Indices &labels,
        const std::optional<Transform> &scale, const FitOptions &options)
      : mSample(std::move(sample)),
        mStations(std::move(stations)),
        mBudget(*options.budget),
        mLabels(labels),
        mGroups(mergedFolds({labels}, mStations, kSelectionFolds)[0]),
        mScore(mSample.values, labels, {}, scale, mBudget) {
    mTrend = pilotTrend(options.trend, mStations);
    mTerms = termsOf(covariates, mTrend);
  }

  const HeldOutScore &score() const { return mScore; }

  // A strong covariate changes the variogram, so the terms are tried again under that of their residuals.
  Result on(const Transform &transform, const std::vector<Matrix> &varying, const Feedback &feedback) const {
    const Matrix values = withLevelsInGaps(transform.forward(mSample.values));
    const Matrix rest = withoutVarying(values, varying);
    Path first = pathOf(values, rest, transform, {}, feedback);
    if (first.order.empty()) return {std::move(first.cards[0])};
    Path second =
        pathOf(values, rest, transform, first.firstTerms(std::max<Index>(1, first.bestCount())), feedback);
    second.cards[0] = std::move(first.cards[0]);
    const Index count = second.bestCount();
    return {std::move(second.cards[count]), second.firstTerms(count)};
  }

private:
  struct Path {
    Indices order;
    std::vector<Scorecard> cards;  // with no term, one, and so on

    // These errors flatter no count, and a lost covariate costs far more than a useless one. So a gain need
    // not pass its standard error.
    Index bestCount() const {
      const double best = cards[bestCard(pointersTo(cards))].score;
      return std::ranges::find_if(
                 cards, [=](const Scorecard &card) { return !isWorthwhileGain(best, card.score); }) -
             cards.begin();
    }
    Indices firstTerms(Index count) const { return {order.begin(), order.begin() + count}; }
  };

  Matrix precisionFor(const Matrix &values, const Transform &transform, const Indices &terms,
                      const Feedback &feedback) const {
    const Vector errors = static_cast<double>(values.cols()) * errorVariances(mSample, transform);
    Quiet quiet(feedback);
    const Variogram variogram =
        VariogramFitter(
            mStations, sideBySide(mTrend, selectColumns(mTerms, terms)),
            {errorsWithoutTwins(mStations, errors, kFewestStationsToFit + mTrend.cols() + std::ssize(terms))},
            {}, mBudget)
            .fit({values, values}, {.family = Family::Exponential}, quiet)
            .variogram;
    Matrix covariances =
        Covariance(variogram.sill() > 0 ? variogram : Variogram{.nugget = 1}, diameter(mStations))
            .between(mStations, mStations);
    if (errors.size() > 0) covariances.diagonal() += errors;
    return KrigingSystem(std::move(covariances), sideBySide(Vector::Ones(values.rows()), mTrend), {},
                         feedback)
        .precision(allIndices(values.rows()));
  }

  Path pathOf(const Matrix &values, const Matrix &rest, const Transform &transform, const Indices &known,
              const Feedback &feedback) const {
    const ForwardSelection selection(precisionFor(rest, transform, known, feedback), mTerms, rest, mLabels);
    const Indices order = selection.order((values.rows() - mTrend.cols() - 3) / 2);
    const Matrix deviations = selection.deviations().replicate(1, std::ssize(mScore.times()));
    std::vector<Scorecard> cards;
    for (const Matrix &errors : selection.heldOutErrors(mGroups, std::ssize(order))) {
      feedback.throwIfCancelled();
      cards.push_back(mScore.of(selectColumns(values - errors, mScore.times()), deviations, transform));
    }
    return {order, std::move(cards)};
  }

  Sample mSample;
  Points mStations;
  const Budget &mBudget;
  Indices mLabels, mGroups;
  HeldOutScore mScore;
  Matrix mTrend, mTerms;
};

std::vector<UsefulCovariate> covariatesIn(const Indices &terms, const Indices &columns) {
  std::vector<UsefulCovariate> useful;
  for (const Index term : terms) {
    if (std::ranges::count(useful, columns[term / 2], &UsefulCovariate::column) == 0)
      useful.push_back({columns[term / 2], std::ranges::count(terms, term - term % 2) > 0});
  }
  return useful;
}

}  // namespace

Matrix pilotTrend(Trend trend, const Points &stations) {
  std::vector<Term> terms = polynomialTerms(trend == Trend::Spline ? Trend::Linear : trend, stations);
  for (Term &term : terms) term = term.fittedTo(stations);
  return design(terms, stations);
}

std::optional<PilotChoice> runPilot(const Matrix &values, const Vector &errors, const Points &stations,
                                    const Space &space, const Matrix &covariates,
                                    const std::vector<Matrix> &varying,
                                    const std::vector<Transform> &transforms, const FitOptions &options,
                                    const Feedback &feedback) {
  const Indices some = pilotStations(stations, *options.budget);
  const Indices times = pilotTimes(values, some, *options.budget);
  const Matrix slices = pilotSlices(values, some, times);
  Indices rows, kept, labels;
  const Indices allLabels = CellFolds(stations, space).labels;
  std::map<Index, Index> renumbered;
  for (Index k = 0; k < slices.rows(); ++k) {
    if (slices.row(k).array().isNaN().all()) continue;
    rows.push_back(k);
    kept.push_back(some[k]);
    labels.push_back(renumbered.try_emplace(allLabels[some[k]], std::ssize(renumbered)).first->second);
  }
  if (std::ssize(kept) < kFewestStationsToFit) return {};
  Sample small{.values = selectRows(slices, rows)};
  if (errors.size() > 0) small.errors = selectRows(errors, kept);
  // Where a transform is the one to beat, it is relative errors that count.
  const bool isScaleKnown = transforms.size() == 1 || transforms[0].kind != Transform::Kind::None;
  const Indices offered = shortlisted(selectRows(covariates, kept), small.values);
  const Pilot pilot(std::move(small), selectRows(stations, kept),
                    selectColumns(selectRows(covariates, kept), offered), labels,
                    isScaleKnown ? std::optional(transforms[0]) : std::nullopt, options);

  std::vector<Matrix> series;
  if (transforms.size() > 1 && !times.empty() && kept.size() >= 4 * (varying.size() + 1))
    for (const Matrix &one : varying) series.emplace_back(one(kept, times));
  std::vector<Scorecard> cards(transforms.size());
  std::vector<Indices> terms(transforms.size());
  try {
    Quiet quiet(feedback);
    parallelFor(std::ssize(transforms), quiet, [&](Index k) {
      Pilot::Result result = pilot.on(transforms[k], series, feedback);
      cards[k] = std::move(result.card);
      terms[k] = series.empty() ? std::move(result.terms) : pilot.on(transforms[k], {}, feedback).terms;
    });
  } catch (const InputError &) {
    return {};  // the fit proper says what is wrong
  }
  // The first scale must be clearly beaten. Between the others, the better score is enough.
  const Scorecards ranked = pointersTo(cards);
  const Index chosen = pilot.score().firstAsGoodAsBest(ranked) == 0 ? 0 : bestCard(ranked);
  return PilotChoice{transforms[chosen], covariatesIn(terms[chosen], offered)};
}

}  // namespace curvekrige
