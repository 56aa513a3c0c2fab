#include "curvekrige/design/outlook.h"
#include "curvekrige/kernels/linalg.h"
#include "tests/engine/design/problems.h"

namespace curvekrige::designs {
namespace {

DesignProblem problemWithValues(int seed, Criterion criterion) {
  const std::array models{"0.1 Nug + 1 Exp(0.4)", "2 Sph(0.7); 0.2 Nug + 1 Gau(0.2)",
                          "1 Mat(0.2, kappa=1.5)"};
  DesignProblem problem = smallProblem(seed, models[seed % 3], seed % 4 == 1);
  problem.criterion = criterion;
  problem.outlook = {Eigen::Vector2d(0.5, 1.5), (2 * support::normal(25, 2, seed)).array().exp(),
                     support::normal(25, 2, seed + 1).cwiseAbs(), seed % 2 == 0};
  problem.spacing = seed % 7 < 2 ? 0.1 : 0;
  return problem;
}

TEST(DesignByValues, MatchesExhaustiveSearch) {
  for (const Criterion criterion : {Criterion::Amount, Criterion::Threshold}) {
    for (int seed = 0; seed < 18; ++seed) {
      SCOPED_TRACE(seed);
      DesignProblem problem = problemWithValues(seed, criterion);
      problem.add = std::array{3, 0, 2}[seed / 3 % 3];
      problem.remove = std::array{0, 3, 1}[seed / 3 % 3];
      const Design found = design(problem);
      const double best = exhaustive(problem), reached = valueOf(problem, found.network);
      // The search has its losses in straight pieces, and this test integrates in steps.
      EXPECT_NEAR(reached, best, 1e-3 * best);
      const DesignStep &last = found.steps.back();
      EXPECT_NEAR(criterion == Criterion::Amount ? last.deviation * last.deviation : last.wrongShare, reached,
                  (criterion == Criterion::Amount ? 1e-4 : 5e-3) * reached);
      problem.criterion = Criterion::Mean;
      EXPECT_NEAR(last.variance, valueOf(problem, found.network), 1e-4 * last.variance);
    }
  }
}

TEST(DesignByBudget, MatchesExhaustiveSearchUnderEachCriterion) {
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    DesignProblem problem = problemWithValues(seed / 2, static_cast<Criterion>(seed % 4));
    problem.costs = 1 + 4 * support::uniform(9, 1, seed).array();
    if (seed % 5 == 0) problem.costs[seed % 9] = 0;
    problem.budget = 5 + seed % 5;
    problem.remove = seed % 3 == 0 ? 1 : 0;
    problem.add = seed % 11 == 0 ? 2 : 0;
    const Design found = design(problem);
    double spent = 0;
    for (const DesignStep &step : found.steps) spent += step.isAddition ? problem.costs[step.index] : 0;
    EXPECT_LE(spent, *problem.budget);
    EXPECT_TRUE(keepsSpacing(problem, found.network));
    const double best = exhaustive(problem);
    EXPECT_NEAR(valueOf(problem, found.network), best, (seed % 4 < 2 ? 1e-6 : 1e-3) * best);
  }
}

TEST(DesignByBudget, TakesTheCheaperOfTwoCandidatesAtOnePlaceAndRefusesTooSmallASum) {
  DesignProblem problem = smallProblem(1, "1 Exp(0.3)");
  problem.candidates = problem.candidates.rows({0, 0});
  problem.costs = Eigen::Vector2d(3, 0.1 + 0.2);
  problem.budget = 0.3;
  EXPECT_EQ(design(problem).steps.at(0).index, 1);
  problem.budget = 0.2;
  EXPECT_THAT(refusal(problem), testing::HasSubstr("cheapest"));
}

TEST(DesignByValues, NeedsAnOutlook) {
  DesignProblem problem = smallProblem(1, "1 Exp(0.3)");
  problem.add = 1;
  problem.criterion = Criterion::Amount;
  EXPECT_THAT(refusal(problem), testing::HasSubstr("needs the values"));
}

TEST(Outlook, GivesThePresentNetworkThePredictorsOwnErrorsAndChances) {
  Observations observations = support::simulate(30, 4, "0.1 Nug + 1 Exp(30)", 1);
  observations.primary.values = (observations.primary.values / 2).array().exp();
  const Fit fit = support::fit(observations, {.method = Method::Trace, .transform = {Transform::Kind::Log}});
  const Matrix xy = stacked(100 * support::uniform(40, 2, 2), observations.primary.xy.topRows(1));
  DesignProblem problem{fit.variograms};
  problem.stations.points = fit.model->network->stations();
  problem.targets.points = fit.model->space.embed(xy);
  problem.remove = 1;
  const Predictor predictor(fit.model, fit.model->times);
  const Distribution predicted = predictor.distribution(xy, {}, {.deviation = true});
  const double limit = predicted.quantile(0.5).col(0).mean();
  Feedback feedback;
  problem.outlook =
      outlookOf(predictor, xy, {}, NetworkVariance(problem.model(), problem.stations).at(problem.targets),
                limit, feedback);
  const Design found = design(problem);
  EXPECT_NEAR(found.deviationBefore, support::rms(predicted.sd()), 1e-3 * found.deviationBefore);
  const Eigen::ArrayXXd above = predicted.probabilityAbove(limit);
  EXPECT_NEAR(found.wrongShareBefore, above.min(1 - above).mean(), 0.01 * found.wrongShareBefore);
}

TEST(Outlook, AModelWithoutStationsPredictsAsIfTheyHadNeverBeen) {
  Observations observations = support::simulate(12, 3, "1 Exp(30)", 3);
  const FitOptions given{
      .method = Method::Trace, .smoothing = {BasisChoice::None}, .given = parseVariograms("1 Exp(30)")};
  const auto closed = withoutStations(*support::fit(observations, given).model, {0, 1});
  observations.primary = observations.primary.rows({2, 3, 4, 5, 6, 7, 8, 9, 10, 11});
  const Matrix xy = 100 * support::uniform(10, 2, 4);
  EXPECT_LT(
      support::distance(Predictor(closed, closed->times).predict(xy).values,
                        Predictor(support::fit(observations, given).model, closed->times).predict(xy).values),
      1e-5);
}

}  // namespace
}  // namespace curvekrige::designs
