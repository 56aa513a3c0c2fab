// Each short cut is taken alone, at a size that small data pass, and is compared with the exact budget.
#include "curvekrige/core/shortcuts.h"

#include <cstring>
#include <map>
#include <ostream>

#include "curvekrige/fitting/baseline.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/fitting/screen.h"
#include "curvekrige/fitting/update.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/terrain.h"

namespace curvekrige {

using namespace support;

namespace {

enum class Job {
  Gaps,
  Slopes,
  Splines,
  Series,
  Cokriging,
  Rain,
  Bins,
  Cloud,
  Auto,
  Local,
  Smooth,
  Scores,
  Steep
};

struct Study {
  Observations stations, unseen;
  FitOptions options{.method = Method::Trace, .smoothing = {BasisChoice::None}};
};

void cutGaps(Matrix &values) {
  const Matrix draws = uniform(values.rows(), values.cols(), 8);
  for (Index i = 0; i < values.rows(); i += 2)
    values.row(i)
        .segment(std::lround(0.7 * draws(i, 0) * values.cols()), values.cols() / 4)
        .setConstant(kNoData);
  values = (draws.array() < 0.05).select(kNoData, values);
}

Observations worldOf(Job job, Index places, Index times) {
  using enum Job;
  if (job == Slopes || job == Splines) return inTerrain(places, times, "0.1 Nug + 1 Exp(30)", 1);
  Observations world =
      job == Steep ? simulate(places, times, "0.01 Nug + 1 Gau(40)", 1) : persistent(places, times, 1);
  Matrix &values = world.primary.values;
  if (job == Rain) values = (centred(values) / 2 + normal(places, times, 4) / 2).array().max(0).square();
  if (job == Series) {
    world.covariates.varying = {simulate(places, times, "1 Nug", 5).primary.values};
    values += 0.5 * world.covariates.varying[0];
  }
  if (job == Smooth) world.primary.times.tail(times / 2).array() += 12;
  return world;
}

Study studyOf(Job job, Index stations = 60, Index times = 80) {
  using enum Job;
  const Observations world = worldOf(job, stations + 100, times);
  Study study;
  study.stations = partOf(world, 0, stations);
  study.unseen = partOf(world, stations, 100);
  FitOptions &options = study.options;
  if (job == Gaps) cutGaps(study.stations.primary.values);
  if (job == Slopes || job == Local) options.neighbours = 25;
  if (job == Splines) options.smoothDrift = true;
  if (job == Series) study.stations.varyingNames = {"radar"};
  if (job == Cokriging) {
    study.stations.covariables = {partOf(world, 30, stations).primary};
    study.stations.covariables[0].values += 0.5 * normal(stations, times, 9);
  }
  if (job == Bins || job == Cloud) options.variogram.fit = FitMethod::Wls;
  if (job == Cloud) options.variogram.empirical.bins = 0;
  if (job == Auto || job == Local) options.method = Method::Auto;
  if (job == Auto || job == Series) options.smoothing = {};
  if (job == Smooth) options.smoothing = {BasisChoice::BSpline};
  if (job == Scores) options = {.method = Method::Scores, .smoothing = {BasisChoice::None}, .components = 4};
  if (job == Steep) options.given = parseVariograms("80 Gau(40)");
  return study;
}

struct Outcome {
  double error, standardError, width;  ///< Root mean squares at the unseen places
  double claimed, plain;               ///< The RMSE by cross-validation, and that of plain kriging
  double restlessness, persistence;    ///< Of the values along the curve, and 1 plus that of rain's errors
  double candidates;
};

Outcome outcomeOf(const Study &study, const Budget &budget) {
  FitOptions options = study.options;
  options.budget = &budget;
  const Fit fitted = fit(study.stations, options);
  Feedback silent;
  const Sample &truth = study.unseen.primary;
  Predictor predictor(fitted.model, truth.times, silent, budget);
  predictor.expectPatches();
  const Prediction found = predictor.predict(truth.xy, study.unseen.covariates,
                                             {.deviation = true, .interval = true, .patch = true});
  const ValidationOptions scheme{.stations = stationsValidatedUnasked(*fitted.problem)};
  const Validation validation = crossValidate(fitted, scheme, silent);
  const bool hasDrift = !study.stations.varyingNames.empty();
  return {rms(found.values - truth.values),
          rms(found.sd),
          rms(found.upper - found.lower),
          validation.pooled.rmse,
          hasDrift ? scoresOfPlainKriging(fitted, options, scheme, validation, silent).value().rmse : 1,
          std::sqrt(fitted.model->errors.alongCurve.at(3)),
          1 + fitted.model->rain.persistence + fitted.model->rain.lasting,
          static_cast<double>(fitted.ranking.size())};
}

const Outcome &exactOutcomeOf(Job job) {
  static std::map<Job, Outcome> known;
  if (!known.contains(job)) known[job] = outcomeOf(studyOf(job), exactBudget());
  return known[job];
}

/// The largest relative difference, and whether anything differs at all.
std::pair<double, bool> compared(const Outcome &outcome, const Outcome &exact) {
  double largest = 0;
  for (const auto figure : {&Outcome::error, &Outcome::standardError, &Outcome::width, &Outcome::claimed,
                            &Outcome::plain, &Outcome::restlessness, &Outcome::persistence}) {
    const double change = std::abs(outcome.*figure / exact.*figure - 1);
    largest = std::isnan(change) ? kInfinity : std::max(largest, change);
  }
  return {largest, largest > 0 || outcome.candidates != exact.candidates};
}

struct ShortCut {
  const char *name;
  Job job;
  std::function<void(Budget &)> take;
  double tolerance = 0.03;

  friend std::ostream &operator<<(std::ostream &stream, const ShortCut &cut) { return stream << cut.name; }
};

void lengthen(Budget &budget) { budget.longRecordTimes = budget.longRecordValues = 1; }

constexpr SampleSize exactly(Index count) { return {0, count, count}; }

std::vector<ShortCut> shortCuts() {
  using enum Job;
  using B = Budget;
  return {
      {"LongRecord", Gaps, lengthen},
      {"RankedValues", Gaps, [](B &b) { b.valuesRanked = 1000; }},
      {"RankedAmounts", Rain, [](B &b) { b.valuesRanked = 1000; }},
      {"Spacing", Gaps, [](B &b) { b.stationsForSpacing = 20; }},
      {"RecordTimes", Gaps, [](B &b) { b.recordTimes = exactly(40); }},
      {"Pilot", Gaps, [](B &b) { lengthen(b), b.pilotValues = 2500; }},
      {"PairedStations", Gaps, [](B &b) { b.stationsPaired = exactly(30); }},
      {"MarkovSeries", Gaps, [](B &b) { b.markovSeries = exactly(8); }},
      {"FillSlices", Gaps, [](B &b) { b.fillSlices = 15; }},
      {"FillStations", Gaps, [](B &b) { b.fillStations = exactly(30); }},
      {"ListedNeighbours", Gaps, [](B &b) { b.listedNeighbours = exactly(15); }},
      {"TrialStations", Gaps, [](B &b) { b.trialStations = exactly(30); }},
      {"TrialTimes", Gaps, [](B &b) { b.mostTrialValues = 3000; }},
      {"FillTrials", Gaps, [](B &b) { b.fillTrials = exactly(1); }},
      {"Neighbourhoods", Bins, [](B &b) { b.globalStations = 50; }},

      {"ScoredTimes", Auto, [](B &b) { b.scoredTimes = exactly(20); }},
      {"AkaikesOptimism", Auto, [](B &b) { b.stationsAParameter = 25; }},
      {"AkaikesOptimismOfMany", Local, [](B &b) { b.mostStationsChosenAgain = 50; }},
      {"TimesChosenAgain", Auto, [](B &b) { b.timesChosenAgain = exactly(30); }},
      {"DriftSlices", Slopes, [](B &b) { b.driftSlices = 20; }},
      {"StraightDrift", Slopes, [](B &b) { b.straightDriftStations = 50, b.likelihoodGroupSize = 30; }},
      {"SplineSlices", Splines, [](B &b) { b.splineSlices = 20; }},
      {"VaryingDriftSlices", Series, [](B &b) { b.varyingDriftSlices = 20; }},
      {"VaryingDrift", Series, [](B &b) { b.varyingDriftStations = 50, b.likelihoodGroupSize = 30; }},
      {"VariogramSlices", Gaps, [](B &b) { b.variogramSlices = 20; }},
      {"VariogramCoordinates", Bins, [](B &b) { lengthen(b), b.variogramCoordinates = 30; }},
      {"FillProbes", Gaps, [](B &b) { b.fillProbes = 8; }},
      {"LikelihoodGroups", Gaps,
       [](B &b) {
         b.likelihoodStations = b.halvedGroupsBeyond = 50;
         b.likelihoodGroupSize = 40;
         b.likelihoodGroups = 2;
       }},
      {"JointGroups", Cokriging, [](B &b) { b.jointRows = 100, b.jointGroupRows = 45, b.jointGroups = 2; }},
      {"Pairs", Bins, [](B &b) { b.pairs = 800; }},
      {"PairValues", Bins, [](B &b) { b.pairValues = 65000; }},
      {"CloudPairs", Cloud, [](B &b) { b.cloudPairs = 600; }},
      {"CountedPairs", Bins, [](B &b) { b.pairs = 800, b.stationsForPairs = 10; }},
      {"UnsmoothedTimes", Auto, [](B &b) { b.timesSmoothedUnasked = 50; }},
      {"SmoothedStations", Smooth, [](B &b) { b.smoothedStations = exactly(10); }},
      {"SmoothedHoles", Smooth, [](B &b) { b.smoothedHoles = 0; }},
      {"IteratedComponents", Scores, [](B &b) { b.exactComponents = 20; }},
      {"Systems", Auto, [](B &b) { b.systems = 1; }},
      {"SystemsOfALargeNetwork", Auto, [](B &b) { b.largeNetwork = 50, b.largeNetworkSystems = 1; }},
      {"SystemsOfNeighbourhoods", Local, [](B &b) { b.localSystems = 1; }},
      {"ValidationStations", Gaps,
       [](B &b) { b.validationStations = exactly(45), b.valuesValidatedUnasked = 1; }},
      {"SplineRefits", Splines, [](B &b) { b.driftRefits = 15; }},
      {"VaryingDriftRefits", Series, [](B &b) { b.driftRefits = 15; }},
      {"Refills", Gaps, [](B &b) { b.refills = exactly(4); }},
      {"Baseline", Series, [](B &b) { lengthen(b), b.baselineValues = 2500; }},
      {"LocalVarianceTimes", Gaps, [](B &b) { b.localVarianceTimes = exactly(20); }},
      {"LocalVarianceStride", Gaps, [](B &b) { lengthen(b), b.localVarianceStride = 5; }},
      {"RainTimes", Rain, [](B &b) { b.rainTimes = exactly(50); }},
      {"Patches", Gaps, [](B &b) { b.patchTimes = b.patchStations = 1, b.mostPatchTimes = 100; }, 1e-4},
  };
}

// The members after `isExact`, which takes the place of one.
std::vector<Index> limitsOf(const Budget &budget) {
  std::vector<Index> limits(sizeof(Budget) / sizeof(Index) - 1);
  std::memcpy(limits.data(), reinterpret_cast<const char *>(&budget) + sizeof(Index),
              sizeof(Budget) - sizeof(Index));
  return limits;
}

class ShortCuts : public testing::TestWithParam<ShortCut> {};

}  // namespace

TEST_P(ShortCuts, ActsAndStaysNearTheExactFit) {
  const ShortCut &cut = GetParam();
  Budget budget = exactBudget();
  cut.take(budget);
  const auto [largest, differs] = compared(outcomeOf(studyOf(cut.job), budget), exactOutcomeOf(cut.job));
  EXPECT_TRUE(differs);
  EXPECT_LT(largest, cut.tolerance);
}

INSTANTIATE_TEST_SUITE_P(Each, ShortCuts, testing::ValuesIn(shortCuts()), testing::PrintToStringParamName());

TEST(Budget, TheExactOneLiftsEveryLimit) {
  Budget exact = exactBudget();
  EXPECT_EQ(std::exchange(exact.localVarianceStride, Budget::kUnlimited), 1);
  EXPECT_THAT(limitsOf(exact), testing::Each(Budget::kUnlimited));
}

TEST(Budget, EveryLimitHasATest) {
  Budget tried = exactBudget();
  for (const ShortCut &cut : shortCuts()) cut.take(tried);
  // These have the tests that follow.
  tried.pilotStations = tried.stabilitySlices = tried.stabilityStations = tried.stationsValidatedUnasked = 0;
  tried.updateTimes = exactly(0);
  tried.lagValues = 0;  // in filling/shortways_test.cpp
  EXPECT_THAT(limitsOf(tried), testing::Each(testing::Ne(Budget::kUnlimited)));
}

TEST(Budget, ASampleFindsTheNuggetThatAllTheDataAskFor) {
  Study study = studyOf(Job::Steep);
  Budget budget = exactBudget();
  study.options.budget = &budget;
  const double exact = fit(study.stations, study.options).variograms[0].nugget;
  budget.stabilitySlices = 3;
  budget.stabilityStations = 20;
  EXPECT_GT(exact, 0);
  EXPECT_EQ(fit(study.stations, study.options).variograms[0].nugget, exact);
}

TEST(Budget, PatchesOfTheNetworkFindTheCovariatesThatAllOfItDoes) {
  Study study = studyOf(Job::Slopes, 200, 12);
  Budget budget = exactBudget();
  study.options = {.budget = &budget};
  Feedback silent;
  for (const Index stations : {Budget::kUnlimited, Index(80)}) {
    budget.pilotStations = stations;
    EXPECT_THAT(screenData(setUpFit(study.stations, study.options, silent), silent).usefulCovariates,
                testing::ElementsAre(testing::FieldsAre(0, true)));
  }
}

TEST(Budget, ALargeNetworkIsLedByOneSystemUnlessSeveralGain) {
  int changed = 0;
  for (const double pattern : {0.05, 0.2, 0.4, 0.6, 1.5}) {
    Observations data = simulate(120, 60, "0.5 Nug + 1 Exp(20)", 1);
    data.primary.values += pattern * simulate(120, 2, "1 Gau(30)", 1).primary.values * normal(2, 60, 1);
    Budget budget;
    budget.mostStationsChosenAgain = 1;
    const FitOptions options{.smoothing = {BasisChoice::None}, .budget = &budget};
    const Fit small = fit(data, options);
    budget.largeNetwork = 50;
    budget.largeNetworkSystems = budget.systems;
    const Fit large = fit(data, options);
    const auto scoreOfLead = [](const Fit &fitted) {
      return std::ranges::find_if(fitted.ranking, &RankedCandidate::leads)->score;
    };
    EXPECT_LE(large.lead->blocks.size(), small.lead->blocks.size());
    EXPECT_LT(scoreOfLead(large), 1.0051 * scoreOfLead(small));
    changed += large.lead->blocks.size() < small.lead->blocks.size() ? 1 : 0;
  }
  EXPECT_THAT(changed, testing::AllOf(testing::Gt(0), testing::Lt(5)));
}

TEST(Budget, BoundsWhatIsValidatedUnaskedAndKeptBesideNewObservations) {
  Study study = studyOf(Job::Bins);
  Budget budget = exactBudget();
  study.options.budget = &budget;
  const Fit fitted = fit(study.stations, study.options);
  const Vector next{{81.0}};
  EXPECT_TRUE(isValidatedUnasked(*fitted.problem));
  EXPECT_EQ(historyFor(*fitted.model, next, budget).size(), 80);
  budget.stationsValidatedUnasked = 59;
  budget.updateTimes = exactly(20);
  EXPECT_FALSE(isValidatedUnasked(*fitted.problem));
  EXPECT_THAT(historyFor(*fitted.model, next, budget),
              testing::AllOf(testing::SizeIs(20), testing::Contains(79)));
}

TEST(Budget, TheUsualOneStaysNearTheExactOneOnALongRecordAndALargeNetwork) {
  for (const Study &study : {studyOf(Job::Gaps, 40, 9500), studyOf(Job::Bins, 850, 12)}) {
    const auto [largest, differs] =
        compared(outcomeOf(study, usualBudget()), outcomeOf(study, exactBudget()));
    EXPECT_TRUE(differs);
    EXPECT_LT(largest, 0.02);
  }
}

}  // namespace curvekrige
