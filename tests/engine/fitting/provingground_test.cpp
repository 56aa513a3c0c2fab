// The quick part of `benchmarks/run choices`: the networks of 30 stations.
#include <gmock/gmock.h>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "tests/engine/ground/trial.h"

namespace curvekrige::ground {

TEST(ProvingGround, TheDefaultsComeNearTheTrueModelAndSayHowNear) {
  std::vector<Recipe> recipes = allRecipes(1);
  std::erase_if(recipes, [](const Recipe &recipe) { return recipe.stations != 30; });
  std::vector<Trial> trials(recipes.size());
  Feedback silent;
  parallelFor(std::ssize(recipes), silent, [&](Index k) { trials[k] = runTrial(recipes[k], silent); });
  const auto all = [&](const auto &figure) {
    std::vector<double> values(trials.size());
    std::ranges::transform(trials, values.begin(), figure);
    return values;
  };
  const auto meanOf = [](const std::vector<double> &values) {
    return Vector::Map(values.data(), std::ssize(values)).mean();
  };
  for (const auto answer : {&Trial::points, &Trial::periods, &Trial::areas, &Trial::realisations}) {
    const std::vector<double> ratios = all([=](const Trial &trial) { return (trial.*answer).ratio; });
    EXPECT_LT(quantile(ratios, 0.5), answer == &Trial::areas ? 1.15 : 1.05);
    if (answer != &Trial::areas) {
      EXPECT_LT(quantile(ratios, 1), 1.5);
    }
    EXPECT_NEAR(meanOf(all([=](const Trial &trial) { return (trial.*answer).coverage; })), 0.9, 0.05);
  }
  EXPECT_NEAR(quantile(all(&Trial::claimedRatio), 0.5), 1, 0.1);
  EXPECT_NEAR(meanOf(all(&Trial::claimedCoverage)),
              meanOf(all([](const Trial &trial) { return trial.points.coverage; })), 0.03);
}

}  // namespace curvekrige::ground
