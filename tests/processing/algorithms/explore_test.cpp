#include "tests/support/harness.h"

namespace curvekrige {

using Explore = AlgorithmTest;

TEST_F(Explore, SmoothKeepsAParabolaAndGivesItAtOtherTimes) {
  const Outcome outcome =
      run("smooth", {{"INPUT", write("one.csv", "id,x,y,t1,t2,t3,t4,t5,t6\na,0,0,1,4,9,16,25,36\n")},
                     {"BASIS", "legendre"},
                     {"NBASIS", 3},
                     {"LAMBDA", 0},
                     {"SLICES", "2.5"},
                     {"OUTPUT", path("s.csv")},
                     {"OUTPUT_REPORT", path("r.html")}});
  EXPECT_NEAR(readRows(path("s.csv")).at(0)["value"].toDouble(), 6.25, 1e-9);
  EXPECT_NEAR(outcome.results["DEGREES"].toDouble(), 3, 1e-9);
}

// Real values are blanked singly, in a long run, and for the first half of the year.
TEST_F(Explore, FilledGapsComeCloseToTheBlankedValues) {
  for (const auto &[first, last, limit] : {std::tuple{6, 6, 0.45}, {3, 6, 0.7}, {0, 5, 0.8}}) {
    QList<QByteArray> lines = readBytes(example("tmax.csv")).split('\n');
    std::map<int, double> blanked;
    for (int station = 0; station < 212; station += 5) {
      QList<QByteArray> cells = lines[station + 1].split(',');
      for (int month = first; month <= last; ++month)
        blanked[12 * station + month] = std::exchange(cells[cells.size() - 12 + month], {}).toDouble();
      lines[station + 1] = cells.join(',');
    }
    run("smooth",
        {{"INPUT", write("gaps.csv", lines.join('\n'))}, {"BASIS", "none"}, {"OUTPUT", path("s.csv")}});
    const Rows rows = readRows(path("s.csv"));
    double squares = 0;
    for (const auto &[row, truth] : blanked) squares += std::pow(rows.at(row)["value"].toDouble() - truth, 2);
    EXPECT_LT(std::sqrt(squares / static_cast<double>(blanked.size())),
              limit);  // kriging from neighbours alone gives 1.5
  }
}

TEST_F(Explore, ScoresAndHarmonicsRebuildTheCurves) {
  const Outcome outcome = run("fpca", {{"INPUT", example("tmax.csv")},
                                       {"BASIS", "none"},
                                       {"SHARE", 0.9999},
                                       {"OUTPUT", path("s.csv")},
                                       {"OUTPUT_HARMONICS", path("h.csv")},
                                       {"OUTPUT_COMPONENTS", path("c.csv")},
                                       {"OUTPUT_REPORT", path("r.html")}});
  const auto station = readRows(path("s.csv")).at(0), july = readRows(path("h.csv")).at(6);
  double value = july["mean"].toDouble();
  for (int k = 1; k <= outcome.results["COMPONENTS"].toInt(); ++k)
    value += station[QString("pc%1").arg(k)].toDouble() * july[QString("pc%1").arg(k)].toDouble();
  EXPECT_NEAR(value, 33.98, 0.15);
  EXPECT_EQ(station["id"], "028468");
  EXPECT_GE(readRows(path("c.csv")).last()["cumulative"].toDouble(), 0.9999);
}

TEST_F(Explore, TheVariogramsFeedKrige) {
  const QVariantMap input{{"INPUT", example("tmax.csv")}};
  const QVariantMap found = run("variogram", input | QVariantMap{{"COMPONENTS", 2},
                                                                 {"DIRECTIONS", 2},
                                                                 {"BINS", 6},
                                                                 {"OUTPUT", path("b.csv")},
                                                                 {"OUTPUT_MODELS", path("m.csv")},
                                                                 {"OUTPUT_COMPONENTS", path("c.csv")},
                                                                 {"OUTPUT_REPORT", path("r.html")}})
                                .results;
  EXPECT_EQ(readRows(path("m.csv")).size(), 9);
  EXPECT_EQ(readRows(path("b.csv")).last()["direction"], "90");
  EXPECT_EQ(readRows(path("c.csv")).size(), 3 * 12);
  const auto rmse = [&](const QVariant &variogram) {
    return run("krige", input | QVariantMap{{"VARIOGRAM", variogram}, {"BASIS", "none"}})
        .results["CV_RMSE"]
        .toDouble();
  };
  EXPECT_NEAR(rmse(found["VARIOGRAM"]), found["CV_RMSE"].toDouble(), 1e-6);
  EXPECT_NEAR(rmse(found["COMPONENT_VARIOGRAMS"]), found["CV_RMSE"].toDouble(), 0.1);
  EXPECT_THAT(refusal("variogram", input | QVariantMap{{"MAX_DISTANCE", 3}}), Mentions("MAX_DISTANCE"));
}

}  // namespace curvekrige
