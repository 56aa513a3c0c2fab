#include "curvekrige/design/design.h"

#include <gmock/gmock.h>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/design/problems.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

using namespace designs;
using testing::HasSubstr;

TEST(Design, MatchesExhaustiveSearch) {
  const std::array models{"0.1 Nug + 1 Exp(0.4)", "2 Sph(0.7, angle=30, ratio=0.5); 0.2 Nug + 1 Gau(0.2)",
                          "1 Pow(1.2)", "1 Mat(0.2, kappa=1.5)", "0.3 Nug + 1 Sph(0.5)"};
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    DesignProblem problem = smallProblem(seed, models[seed % 5], seed % 4 == 1);
    problem.add = std::array{3, 0, 2}[seed % 3];
    problem.remove = std::array{0, 3, 1}[seed % 3];
    problem.criterion = seed % 2 == 0 ? Criterion::Mean : Criterion::Worst;
    problem.estimateMean = seed % 5 != 4;
    problem.spacing = seed % 7 < 3 ? 0.15 : 0;
    problem.kept = {seed % 6};
    if (seed % 4 == 2) problem.stations.errors = support::uniform(6, 1, seed);
    const double best = exhaustive(problem);
    if (best == kInfinity) {
      EXPECT_THAT(refusal(problem), HasSubstr("MIN_SPACING"));
      continue;
    }
    const Design found = design(problem);
    EXPECT_NEAR(valueOf(problem, found.network), best, 1e-6 * best);
    EXPECT_TRUE(keepsSpacing(problem, found.network));
  }
}

TEST(Design, GivesTheVarianceAfterEachStep) {
  DesignProblem problem = smallProblem(1, "0.1 Nug + 1 Exp(0.4); 0.5 Sph(0.3)", true);
  problem.add = 4;
  problem.remove = 2;
  const Design found = design(problem);
  EXPECT_NEAR(found.before, valueOf(problem, problem.stations), 1e-5);
  Indices staying = allIndices(6), added;
  for (const DesignStep &step : found.steps) {
    EXPECT_EQ(step.isAddition, added.size() < 4);
    step.isAddition ? added.push_back(step.index) : void(std::erase(staying, step.index));
    EXPECT_NEAR(step.variance,
                valueOf(problem, problem.stations.rows(staying) + problem.candidates.rows(added)), 1e-5);
  }
  EXPECT_EQ(staying.size(), 4);
  const Vector map = NetworkVariance(problem.model(), found.network).at(problem.targets);
  EXPECT_NEAR(map.dot(problem.weights) / problem.weights.sum(), found.steps.back().variance, 1e-6);
}

TEST(Design, StartsFromNoStations) {
  for (const bool withDrift : {false, true}) {
    DesignProblem problem = smallProblem(2, "0.1 Nug + 1 Exp(0.4)", withDrift);
    problem.stations = {};
    for (const Index add : {withDrift ? 2 : 1, 4}) {
      problem.add = add;
      const Design found = design(problem);
      EXPECT_TRUE(std::isnan(found.before));
      EXPECT_EQ(std::isnan(found.steps[0].variance), withDrift);
      EXPECT_NEAR(found.steps.back().variance, exhaustive(problem), 1e-5);
    }
  }
}

TEST(Design, PacksTightlyWhereGreedStalls) {
  DesignProblem problem{parseVariograms("1 Exp(3)")};
  problem.candidates.points = Points::Zero(9, 3);
  problem.candidates.points.col(0) = Vector::LinSpaced(9, 0, 8);
  problem.targets.points = Eigen::RowVector3d(3, 0.1, 0);
  problem.spacing = 2;
  problem.add = 5;
  EXPECT_EQ(design(problem).network.points.col(0), Vector::LinSpaced(5, 0, 8));
  problem.add = 6;
  EXPECT_THAT(refusal(problem), HasSubstr("holds 5"));
}

TEST(Design, ClosesAStationToMakeRoom) {
  DesignProblem problem = smallProblem(3, "1 Exp(0.4)");
  problem.candidates = problem.stations.rows({2});
  problem.candidates.points(0, 0) += 0.001;
  problem.add = problem.remove = 1;
  problem.spacing = 0.01;
  EXPECT_EQ(design(problem).steps[1].index, 2);
}

TEST(Design, IsTheSameOnAnyNumberOfThreads) {
  std::mt19937_64 random(4);
  const DesignProblem problem{parseVariograms("1 Gau(0.3)"),
                              true,
                              scatter(20, random, false),
                              {},
                              scatter(600, random, false),
                              scatter(500, random, false),
                              {},
                              3};
  std::vector<Design> designs;
  for (const int threads : {1, 3}) {
    const ThreadLimit limit(threads);
    designs.push_back(design(problem));
  }
  EXPECT_EQ(designs[0].network.points, designs[1].network.points);
  EXPECT_EQ(designs[0].steps.back().variance, designs[1].steps.back().variance);
}

TEST(Design, RefusesTheImpossible) {
  const auto changed = [](const std::function<void(DesignProblem &)> &change) {
    DesignProblem problem = smallProblem(1, "1 Exp(0.4)", true);
    problem.add = 1;
    change(problem);
    return refusal(problem);
  };
  EXPECT_THAT(changed([](auto &p) { p.add = 0; }), HasSubstr("nothing to design"));
  EXPECT_THAT(changed([](auto &p) { p.add = 10; }), HasSubstr("only 9 candidates"));
  EXPECT_THAT(changed([](auto &p) { p.candidates = p.stations; }), HasSubstr("with no station"));
  EXPECT_THAT(changed([](auto &p) { p.spacing = 2; }), HasSubstr("MIN_SPACING"));
  EXPECT_THAT(changed([](auto &p) { p.remove = 5, p.kept = {0, 1}; }), HasSubstr("only 4 of the 6"));
  EXPECT_THAT(changed([](auto &p) { p.remove = 6; }), HasSubstr("needs 2"));
  EXPECT_THAT(changed([](auto &p) { p.weights.setZero(); }), HasSubstr("No target"));
  EXPECT_THAT(changed([](auto &p) { p.weights[3] = -1; }), HasSubstr("negative"));
  EXPECT_THAT(changed([](auto &p) { p.components = {{}}; }), HasSubstr("no variance"));
  EXPECT_THAT(changed([](auto &p) { p.stations.drift.setZero(), p.candidates.drift.setZero(); }),
              HasSubstr("tell the drift"));
}

TEST(Design, RefusesAProblemWhoseShapesDisagree) {
  const auto expectSpoilt = [](const std::string &words, const std::function<void(DesignProblem &)> &spoil) {
    DesignProblem problem = smallProblem(1, "1 Exp(0.3)", true);
    problem.add = 1;
    spoil(problem);
    Feedback silent;
    expectRefusal(words, [&] { designNetwork(problem, silent); });
  };
  expectSpoilt("an entry per target", [](DesignProblem &problem) { problem.weights = Vector::Ones(3); });
  expectSpoilt("a row per place",
               [](DesignProblem &problem) { problem.stations.drift = Matrix::Ones(2, 1); });
  expectSpoilt("targets' drift terms", [](DesignProblem &problem) { problem.candidates.drift = Matrix(); });
  expectSpoilt("cannot be kept", [](DesignProblem &problem) { problem.kept = {6}; });
}

}  // namespace
}  // namespace curvekrige
