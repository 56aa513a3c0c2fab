// Tries the automatic choices on the simulated networks of tests/engine/ground/, and prints a row for each.
//
// Usage: choice_benchmarks [SEED [NETWORK]]. With a network's number, it prints that one's log too.
#include <iostream>

#include "curvekrige/core/parallel.h"
#include "tests/engine/ground/trial.h"

namespace {

using namespace curvekrige;

struct Console : Feedback {
  void info(const std::string &message) override { std::cerr << message + '\n'; }
  void warn(const std::string &message) override { info("Warning: " + message); }
};

std::string rowOf(Index number, const ground::Recipe &recipe, Feedback &feedback) {
  std::string row = concat(number, ",", ground::kValuesNames[static_cast<size_t>(recipe.values)], ",",
                           ground::kLayoutNames[static_cast<size_t>(recipe.layout)], ",",
                           ground::kExtraNames[static_cast<size_t>(recipe.extra)], ",", recipe.stations, ",",
                           recipe.hasGaps ? "gaps" : "complete");
  ground::Trial trial;
  try {
    trial = ground::runTrial(recipe, feedback);
  } catch (const InputError &error) {
    std::cerr << concat("Network ", number, " was refused: ", error.what(), "\n");
  }
  for (const ground::Outcome &outcome : {trial.points, trial.periods, trial.areas, trial.realisations})
    row += concat(",", outcome.ratio, ",", outcome.coverage);
  return concat(row, ",", trial.claimedRatio, ",", trial.claimedCoverage, ",", trial.totalRatio, "\n");
}

}  // namespace

int main(int count, char **arguments) try {
  const std::vector<ground::Recipe> recipes = ground::allRecipes(count > 1 ? std::stoul(arguments[1]) : 1);
  std::cout
      << "network,values,layout,extra,stations,gaps,points,points_coverage,periods,periods_coverage,areas,"
         "areas_coverage,realisations,realisations_coverage,claimed,claimed_coverage,total\n";
  if (Console console; count > 2) {
    const Index number = std::stol(arguments[2]);
    std::cout << rowOf(number, recipes.at(number), console);
    return 0;
  }
  Feedback silent;
  std::vector<std::string> rows(recipes.size());
  parallelFor(std::ssize(recipes), silent, [&](Index k) { rows[k] = rowOf(k, recipes[k], silent); });
  for (const std::string &row : rows) std::cout << row;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
