#include <qgsexception.h>
#include <qgsprocessingfeedback.h>

#include <QDir>

#include "processing/parameters/common.h"
#include "tests/support/harness.h"

namespace curvekrige {

class AlgorithmBoundary : public AlgorithmTest {
protected:
  static AlgorithmDefinition probe(Job (*prepare)(const Arguments &)) {
    return {
        "probe", Group::Curves, "", "", "", [](Declaration &declaration) { declaration.add(kOutputReport); },
        prepare};
  }
};

TEST_F(AlgorithmBoundary, TurnsExceptionsIntoMessages) {
  const auto refusing = [](const Arguments &) -> Job {
    return [](Log &) -> Results { refuse("Süd is empty."); };
  };
  EXPECT_EQ(attempt(probe(refusing), {}).error, "Süd is empty.");
  const auto exhausting = [](const Arguments &) -> Job {
    return [](Log &) -> Results { throw std::bad_alloc(); };
  };
  EXPECT_THAT(attempt(probe(exhausting), {}).error, Mentions("memory"));
}

TEST_F(AlgorithmBoundary, ARefusalWhilePreparingReachesTheCallerAndLeavesNoFile) {
  const std::unique_ptr<QgsProcessingAlgorithm> algorithm(
      Algorithm(probe([](const Arguments &) -> Job { refuse("Too early."); })).create());
  const QVariantMap parameters{{"OUTPUT_REPORT", path("r.html")}};
  QgsProcessingContext context;
  QgsProcessingFeedback feedback(false);
  ASSERT_TRUE(algorithm->prepare(parameters, context, &feedback));
  try {
    algorithm->runPrepared(parameters, context, &feedback);
    ADD_FAILURE() << "The run was not refused";
  } catch (const QgsProcessingException &error) {
    EXPECT_EQ(error.what(), "Too early.");
  }
  EXPECT_TRUE(QDir(path(".")).isEmpty(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot));
}

TEST_F(AlgorithmBoundary, AResultMustBeDeclared) {
  static constexpr Result<int> kStray("STRAY", "");
  const auto prepare = [](const Arguments &) -> Job {
    return [](Log &) { return Results().set(kStray, 1); };
  };
  EXPECT_EQ(attempt(probe(prepare), {}).error, "STRAY is set but not declared.");
}

}  // namespace curvekrige
