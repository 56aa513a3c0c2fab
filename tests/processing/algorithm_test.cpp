#include "tests/support/harness.h"

namespace curvekrige {

using AlgorithmBoundary = AlgorithmTest;

TEST_F(AlgorithmBoundary, TurnsExceptionsIntoMessages) {
  Recipe recipe{
      "probe", Group::Curves, "", "", "", [](Declaration &) {}, [](Run &) { refuse("Süd is empty."); }};
  EXPECT_EQ(attempt(recipe, {}).error, "Süd is empty.");
  recipe.execute = [](Run &) { throw std::bad_alloc(); };
  EXPECT_THAT(attempt(recipe, {}).error, Mentions("memory"));
}

TEST_F(AlgorithmBoundary, MessagesGiveTheLabelsOfTheParametersThatTheyName) {
  EXPECT_THAT(refusal("design", {}), Mentions("ADD is 'Stations to add', REMOVE is 'Stations to close'."));
  EXPECT_THAT(run("ked", {{"INPUT", example("tmax.csv")}, {"METHOD", "trace"}}).warnings,
              Mentions("DRIFT_CURVES is 'Covariate curves' (advanced)"));
}

TEST_F(AlgorithmBoundary, ReadsDefaultsAndLeavesTheRestUnset) {
  const auto declare = [](Declaration &declaration) {
    declaration.choice("KIND", "", {"first", "second"}, "");
    declaration.number("SHARE", "", "").byDefault(0.9);
    declaration.integer("COUNT", "", "");
  };
  const auto execute = [](Run &run) {
    run.setResult("SEEN", QString("%1 %2 %3 %4")
                              .arg(run.choice("KIND"))
                              .arg(*run.number("SHARE"))
                              .arg(run.integer("COUNT").value_or(-1))
                              .arg(run.isSet("UNDECLARED")));
  };
  const Recipe recipe{"probe", Group::Curves, "", "", "", declare, execute};
  EXPECT_EQ(attempt(recipe, {}).results["SEEN"].toString(), "first 0.9 -1 0");
  EXPECT_EQ(attempt(recipe, {{"KIND", "second"}, {"COUNT", "0"}}).results["SEEN"].toString(),
            "second 0.9 0 0");
}

}  // namespace curvekrige
