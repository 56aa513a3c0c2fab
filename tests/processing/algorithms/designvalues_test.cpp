#include "tests/processing/algorithms/climate.h"

namespace curvekrige {
namespace {

// Wells on a grid, and five more that crowd around a source at (30, 50) km.
class PlumeDesignTest : public ClimateTest {
protected:
  static double plumeAt(double x, double y) {
    return 1 + 500 * std::exp(-std::pow(std::hypot(x - 30, y - 50) / 16, 2));
  }

  QVariantMap plume() const {
    QString text = "id,x,y,2020,2021,2022";
    const auto add = [&](const QString &id, double x, double y) {
      text += QString("\n%1,%2,%3").arg(id).arg(1000 * x).arg(1000 * y);
      for (int t = 0; t < 3; ++t)
        text += ',' + QString::number(plumeAt(x, y) * std::exp(0.1 * std::sin(7 * x + 3 * y + 2 * t)));
    };
    for (int i = 0; i < 5; ++i)
      for (int j = 0; j < 5; ++j) add(QString("g%1%2").arg(i).arg(j), 25 * i, 25 * j);
    add("source", 30, 50);
    for (int k = 0; k < 4; ++k)
      add(QString("n%1").arg(k), 30 + 6 * std::cos(1.57 * k + 0.8), 50 + 6 * std::sin(1.57 * k + 0.8));
    return {{"INPUT", write("wells.csv", text.toUtf8())},
            {"TRANSFORM", "log"},
            {"TARGET_COUNT", 400},
            {"CANDIDATE_COUNT", 200},
            {"OUTPUT", path("d.csv")}};
  }
  std::vector<double> levelsAtSteps() const {
    std::vector<double> levels;
    for (const auto &row : readRows(path("d.csv")))
      levels.push_back(plumeAt(row["x"].toDouble() / 1000, row["y"].toDouble() / 1000));
    return levels;
  }
};

TEST_F(PlumeDesignTest, TheMeanVarianceClosesTheSourceWithAWarningAndTheAmountDoesNot) {
  const Outcome blind =
      run("design", plume() | QVariantMap{{"REMOVE", 3}, {"OUTPUT_REPORT", path("r.html")}});
  EXPECT_THAT(blind.warnings, Mentions("closes 'source', which has the network's highest"));
  EXPECT_THAT(readBytes(path("r.html")), Mentions("Without the closed ones"));
  const Outcome knowing = run("design", plume() | QVariantMap{{"REMOVE", 3}, {"CRITERION", "amount"}});
  EXPECT_THAT(levelsAtSteps(), testing::Each(testing::Lt(5)));
  EXPECT_LT(knowing.results["SD_AFTER"].toDouble(), blind.results["SD_AFTER"].toDouble());
  EXPECT_EQ(knowing.results["SD_AFTER"].toDouble(), column("d.csv", "sd_after").back());
}

TEST_F(PlumeDesignTest, TheThresholdPutsNewWellsOnItsContourAlsoUnderAGivenVariogram) {
  for (const char *variogram : {"", "0.02 Nug + 8 Gau(30000)"}) {
    const Outcome outcome = run(
        "design",
        plume() |
            QVariantMap{{"ADD", 3}, {"CRITERION", "threshold"}, {"THRESHOLD", 30}, {"VARIOGRAM", variogram}});
    EXPECT_THAT(levelsAtSteps(), testing::Each(testing::AllOf(testing::Gt(5), testing::Lt(180))));
    EXPECT_LT(outcome.results["WRONG_AFTER"].toDouble(), outcome.results["WRONG_BEFORE"].toDouble());
  }
}

TEST_F(PlumeDesignTest, TheStandardErrorIsThatOfKrigingAtTheTargets) {
  const QVariantMap base{
      {"INPUT", stations(days(2020, 8), [](int i, int t) { return 20 + xOf(i) / 2e4 + weather(i, t); })},
      {"TARGETS", write("t.csv", "id,x,y\na,15000,22000\nb,55000,61000\nc,80000,35000\n")},
      {"METHOD", "trace"},
      {"TREND", "linear"},
      {"TRANSFORM", "none"}};
  run("ked", base | QVariantMap{{"OUTPUT_POINTS", path("p.csv")}, {"DISTRIBUTION", "normal"}});
  const std::vector<double> errors = column("p.csv", "sd");
  const double expected =
      std::sqrt(std::inner_product(errors.begin(), errors.end(), errors.begin(), 0.0) / 24);
  EXPECT_NEAR(run("design", base | QVariantMap{{"REMOVE", 1}}).results["SD_BEFORE"].toDouble(), expected,
              0.02 * expected);
  const Outcome bare = run("design", {{"VARIOGRAM", "4 Exp(30)"},
                                      {"EXTENT", "0,100,0,100"},
                                      {"ADD", 2},
                                      {"CANDIDATE_COUNT", 50},
                                      {"TARGET_COUNT", 50}});
  EXPECT_NEAR(bare.results["SD_AFTER"].toDouble(), std::sqrt(bare.results["VARIANCE_AFTER"].toDouble()),
              1e-9);
}

TEST_F(PlumeDesignTest, TheChanceOfRainIsAsDoubtfulAsKrigingSays) {
  const QVariantMap base{
      {"INPUT", stations(days(2020, 24), shower)},
      {"THRESHOLD", 0},
      {"METHOD", "trace"},
      {"TARGETS", write("t.csv", "id,x,y\na,15000,22000\nb,55000,61000\nc,80000,35000\n")}};
  run("krige", base | QVariantMap{{"OUTPUT_POINTS", path("p.csv")}});
  double doubt = 0;
  for (const double chance : column("p.csv", "probability")) doubt += std::min(chance, 1 - chance) / 72;
  EXPECT_NEAR(run("design", base | QVariantMap{{"REMOVE", 1}}).results["WRONG_BEFORE"].toDouble(), doubt,
              0.05 * doubt);
}

TEST_F(PlumeDesignTest, ABudgetBuysWhatItCanAndMistakesAreRefused) {
  const QVariantMap budget =
      plume() |
      QVariantMap{{"CANDIDATES", write("c.csv",
                                       "id,x,y,cost\na,12000,12000,9999\nb,62000,87000,4000\n"
                                       "c,87000,37000,4500\nd,62000,12000,\ne,12000,87000,90000\n")},
                  {"COST_FIELD", "cost"},
                  {"BUDGET", 18500}};
  const Outcome outcome = run("design", budget);
  EXPECT_THAT(column("d.csv", "cost"), testing::UnorderedElementsAre(9999, 4000, 4500));
  EXPECT_EQ(outcome.results["COST"].toDouble(), 18499);
  EXPECT_THAT(outcome.warnings, Mentions("have no cost, and are left out: d"));
  EXPECT_THAT(refusal("design", budget | QVariantMap{{"BUDGET", 100}}), Mentions("cheapest"));
  EXPECT_THAT(refusal("design", budget | QVariantMap{{"COST_FIELD", QVariant()}}), Mentions("COST_FIELD"));
  EXPECT_THAT(refusal("design", budget | QVariantMap{{"BUDGET", QVariant()}}), Mentions("Set BUDGET"));
  EXPECT_THAT(refusal("design", budget | QVariantMap{{"CRITERION", "threshold"}}), Mentions("Set THRESHOLD"));
  EXPECT_THAT(refusal("design", budget | QVariantMap{{"THRESHOLD", -1}}), Mentions("below all"));
  EXPECT_THAT(
      refusal("design",
              {{"VARIOGRAM", "1 Exp(30)"}, {"EXTENT", "0,100,0,100"}, {"ADD", 2}, {"CRITERION", "amount"}}),
      Mentions("needs the values"));
}

}  // namespace
}  // namespace curvekrige
