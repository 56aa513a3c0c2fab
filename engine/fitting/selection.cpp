#include "curvekrige/fitting/selection.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/messages.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/fitting/search.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {
namespace {

constexpr size_t kMostKeyed = 4;
constexpr double kNotableAllowance = 1.2;

Index mostSystems(const Network &network, const Budget &budget) {
  if (network.isLocal()) return budget.localSystems;
  return network.stations().rows() > budget.largeNetwork ? budget.largeNetworkSystems : budget.systems;
}

std::string descriptionOf(const Candidate &candidate) {
  const bool smoothed = candidate.curves->smoother.choice != BasisChoice::None;
  return concat(methodName(candidate.method), candidate.cokriging ? " cokriging" : "",
                candidate.components > 0 ? concat(" of ", candidate.components,
                                                  candidate.components > 1 ? " components" : " component")
                                         : "",
                ", ", candidate.label, smoothed ? ", smoothed" : "");
}

struct Weighing {
  Vector weights;
  Index lead = 0;  // which gives the variances
};

// Only an automatic method averages. A stated one takes its plainest fit that is as good as the best. The
// flat model is the last of those tried, and leads only if it is alone.
Weighing weighed(const Problem &problem, const HeldOutScore &score,
                 const std::vector<ScoredCandidate> &tried) {
  Indices usable = allIndices(std::ssize(tried));
  std::erase_if(usable, [&](Index k) { return !tried[k].isEligible; });
  Scorecards cards;
  for (const Index k : usable) cards.push_back(&tried[k].card);
  if (problem.options.method != Method::Auto) {
    const Index chosen = usable[score.firstAsGoodAsBest(cards)];
    return {Vector::Unit(std::ssize(tried), chosen), chosen};
  }
  const std::vector<Matrix> errors = score.errorsForAveraging(cards);
  // Averaging's criterion is 2 n times the score, over the best.
  const double toCriterion =
      2 * static_cast<double>(errors[0].rows()) / (cards[bestCard(cards)]->score + 1e-300);
  std::vector<Contender> rivals;
  rivals.reserve(usable.size());
  for (size_t k = 0; k < usable.size(); ++k)
    rivals.push_back(
        {&errors[k], toCriterion * tried[usable[k]].doubt, std::ssize(tried[usable[k]].candidate.blocks)});
  Weighing weighing{Vector::Zero(std::ssize(tried))};
  weighing.weights(usable) = averagingWeights(rivals, mostSystems(problem.network(), problem.budget()));
  weighing.lead = std::ranges::min(usable, {}, [&](Index k) {
    return std::tuple(weighing.weights[k] == 0, k + 1 == std::ssize(tried),
                      tried[k].card.score + tried[k].doubt);
  });
  // Each of the lead's systems costs a cell stations² for its variance, so there many of them must pay.
  if (problem.network().isLocal() || problem.network().stations().rows() <= problem.budget().largeNetwork)
    return weighing;
  const double best = tried[weighing.lead].card.score;
  std::erase_if(usable, [&](Index k) {
    return k != weighing.lead && (weighing.weights[k] == 0 || k + 1 == std::ssize(tried) ||
                                  isWorthwhileGain(best, tried[k].card.score));
  });
  weighing.lead = std::ranges::min(usable, {}, [&](Index k) {
    return std::pair(tried[k].candidate.blocks.size(), tried[k].card.score + tried[k].doubt);
  });
  return weighing;
}

Scorecard cardOfAverage(const Problem &problem, const HeldOutScore &score,
                        const std::vector<ScoredCandidate> &tried, const Weighing &weighing) {
  const Scorecard &lead = tried[weighing.lead].card;
  Matrix centres = 0 * lead.centres;
  for (Index k = 0; k < std::ssize(tried); ++k)
    if (weighing.weights[k] > 0) centres += weighing.weights[k] * tried[k].card.centres;
  return score.of(std::move(centres), lead.deviations, problem.baseModel().transform);
}

// A candidate that kriges data of its own doubles what a long record's model holds, and what its map costs.
// So it joins an average only if that gains by it.
Weighing weighedThriftily(const Problem &problem, const HeldOutScore &score,
                          std::vector<ScoredCandidate> &tried) {
  Weighing ofAll = weighed(problem, score, tried);
  if (problem.options.method != Method::Auto || problem.options.components || !isSampled(problem))
    return ofAll;
  Indices costly = allIndices(std::ssize(tried));
  std::erase_if(costly, [&](Index k) {
    const Candidate &candidate = tried[k].candidate;
    return k == 0 || !tried[k].isEligible || std::ranges::all_of(candidate.blocks, [&](const Block &block) {
             return block.data == candidate.curves->anomalies;
           });
  });
  if (ofAll.weights(costly).sum() == 0) return ofAll;
  for (const Index k : costly) tried[k].isEligible = false;
  Weighing ofRest = weighed(problem, score, tried);
  for (const Index k : costly) tried[k].isEligible = true;
  const bool gains = isWorthwhileGain(cardOfAverage(problem, score, tried, ofAll).score,
                                      cardOfAverage(problem, score, tried, ofRest).score);
  return gains ? ofAll : ofRest;
}

// The flat model stands alone unless the average gains on it. A gain within its error may be that of the
// luckiest of many candidates, so it counts only if the plainest gains too, and gets a warning.
void compareWithFlat(const Problem &problem, const HeldOutScore &score,
                     const std::vector<ScoredCandidate> &tried, Weighing &weighing, Feedback &feedback) {
  const Index last = std::ssize(tried) - 1;
  const Scorecard &flat = tried[last].card, average = cardOfAverage(problem, score, tried, weighing);
  double doubt = 0;
  for (Index k = 0; k < last; ++k) doubt += weighing.weights[k] * tried[k].doubt;
  const bool isClearGain =
      average.score + doubt + score.standardErrorOfDifference(average, flat) < flat.score;
  const bool isFlat =
      tried[last].isEligible && !(isWorthwhileGain(average.score + doubt, flat.score) &&
                                  (isClearGain || isWorthwhileGain(tried[0].card.score, flat.score)));
  if (isFlat) weighing = {Vector::Unit(last + 1, last), last};
  const Model &base = problem.baseModel();
  if (!base.drift.empty() || !tried[0].candidate.variograms[0].shrunkSlopes().structures.empty() ||
      !base.surface.isEmpty() || !base.varying.isEmpty()) {
    if (isFlat) feedback.info("The drift leaves no spatial structure, so the map is the drift alone.");
  } else if (isFlat) {
    feedback.warn(
        "The curves show no spatial structure (a pure nugget): near stations are no more alike than far "
        "ones. So the map is flat, the mean curve. Closer stations or a covariate (kriging with drift) may "
        "help.");
  } else if (!isClearGain && !problem.network().isLocal()) {
    feedback.warn(
        "The curves show little spatial structure: held-out stations are predicted hardly better than by the "
        "mean curve, as under a pure nugget. Trust the map's patterns little.");
  }
}

// The lead comes first, and alone gives the variances.
Selection combined(const Problem &problem, const CandidateScore &score, std::vector<ScoredCandidate> tried,
                   const Weighing &weighing, Feedback &feedback) {
  const Vector &weights = weighing.weights;
  Indices order = allIndices(weights.size());
  std::ranges::stable_sort(order, std::greater(),
                           [&](Index k) { return k == weighing.lead ? kInfinity : weights[k]; });
  Selection selection;
  selection.heldOut = score.heldOut;
  Model &model = selection.model = problem.baseModel();
  model.errors = problem.errors;
  for (const Index k : order) {
    selection.ranking.push_back({descriptionOf(tried[k].candidate), tried[k].rmse, weights[k],
                                 tried[k].card.score, k == weighing.lead});
    if (weights[k] == 0) continue;
    for (const std::string &warning : tried[k].warnings) feedback.warn(warning);
    for (Block block : tried[k].candidate.blocks) {
      block.weight *= weights[k];
      if (k != order[0]) block.profile = Matrix();
      model.blocks.push_back(std::move(block));
    }
  }
  std::ranges::stable_sort(selection.ranking, {}, &RankedCandidate::score);
  const auto joint = std::ranges::min_element(tried, {}, [](const ScoredCandidate &scored) {
    return scored.candidate.cokriging ? scored.card.score : kInfinity;
  });
  if (joint->candidate.cokriging) selection.joint = std::make_shared<Candidate>(joint->candidate);
  selection.lead = std::make_shared<Candidate>(std::move(tried[order[0]].candidate));
  const Smoother &smoother = selection.lead->curves->smoother;
  if (problem.options.smoothing.isSpecified() && smoother.choice == BasisChoice::Fourier)
    model.period = smoother.basis->options().period;
  return selection;
}

}  // namespace

Selection selectModel(const Problem &problem, Feedback &feedback) {
  const CandidateScore score = scoreFor(problem, feedback);
  std::vector<ScoredCandidate> tried = searchCandidates(problem, score, feedback);
  if (!problem.fitter) {
    const Weighing given{Vector::Unit(std::ssize(tried), 0)};
    return combined(problem, score, std::move(tried), given, feedback);
  }
  const auto flatFor = [&](const ScoredCandidate &other) {
    Quiet quiet(feedback);
    return scoreCandidate(problem, score, CandidateBuilder(problem, other.candidate.curves, {}, quiet).flat(),
                          feedback);
  };
  tried.push_back(flatFor(tried[0]));
  tried.back().isEligible = !problem.options.variogram.nugget;
  Weighing weighing = weighedThriftily(problem, score, tried);
  compareWithFlat(problem, score, tried, weighing, feedback);
  // Alone, it is the mean curve as it is, unless smoothing was asked for.
  if (weighing.lead + 1 == std::ssize(tried) && tried[1].candidate.curves != tried[0].candidate.curves &&
      tried[1].candidate.curves->smoother.choice == BasisChoice::None)
    tried.back() = flatFor(tried[1]);
  return combined(problem, score, std::move(tried), weighing, feedback);
}

void logSelection(const Fit &fit, Feedback &feedback) {
  if (fit.ranking.size() > 1) {
    feedback.info(concat("Candidates by their score on ", fit.problem->validationStations().size(),
                         " held-out stations, of which lower is better, with their RMSE:"));
    for (const RankedCandidate &row : fit.ranking)
      feedback.info(concat("  ", row.score, "  ", row.rmse, "  ", row.description,
                           row.weight > 0 ? concat("  (weight ", std::lround(100 * row.weight), "%)") : ""));
  }
  const bool averaged =
      std::ranges::count_if(fit.ranking, [](const auto &row) { return row.weight > 0; }) > 1;
  feedback.info(concat(
      averaged ? "Using their weighted average, led by " : "Using ", descriptionOf(*fit.lead),
      ". Held-out RMSE", fit.model->transform.kind == Transform::Kind::None ? "" : " of the medians",
      (fit.problem->scoreWeights.array() < 1).any() ? ", in which stations with large errors count less: "
                                                    : ": ",
      fit.rmse, "."));
  if (fit.model->calibration.allowance > kNotableAllowance)
    feedback.info(
        "That RMSE, and the intervals, allow for the model's having been chosen on the same stations. The "
        "candidates' figures do not, so they are lower.");
  feedback.info(concat(
      "Curves: ", fit.smoother.describe(), ". Variogram: ",
      describe(fit.variograms, fit.problem->network().diameter(), fit.problem->observations.fixedNames),
      "."));
  const std::vector<std::string> &names = fit.problem->observations.fixedNames;
  std::vector<std::string> key;
  for (Index k = 0; k < std::ssize(names); ++k)
    if (std::ranges::any_of(fit.variograms, [k](const Variogram &one) { return one.reads(k); }))
      key.push_back(concat("z", k + 1, " is ", names[k]));
  if (!key.empty())
    feedback.info(concat("The result VARIOGRAM has it in a form that can be given back, where ",
                         listOf(key, kMostKeyed), "."));
}

}  // namespace curvekrige
