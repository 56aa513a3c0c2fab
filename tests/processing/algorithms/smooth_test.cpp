#include "tests/support/harness.h"

namespace curvekrige {

using SmoothTest = AlgorithmTest;

TEST_F(SmoothTest, SmoothKeepsAParabolaAndGivesItAtOtherTimes) {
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
TEST_F(SmoothTest, FilledGapsComeCloseToTheBlankedValues) {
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

TEST_F(SmoothTest, TheFilledRecordKeepsWhatWasObservedAndMarksTheRest) {
  run("smooth",
      {{"INPUT", write("g.csv", "id,x,y,t1,t2,t3,t4\na,0,0,1,,2.5,7\nb,1,0,2,5,4,8\nc,0,1,0,4.5,2,6\n")},
       {"OUTPUT", path("s.csv")},
       {"OUTPUT_FILLED", path("f.csv")}});
  const Rows rows = readRows(path("f.csv"));
  ASSERT_EQ(rows.size(), 12);
  EXPECT_EQ(rows[2]["value"].toDouble(), 2.5);
  EXPECT_NEAR(rows[1]["value"].toDouble(), 4.7, 0.7);
  for (int k = 0; k < 12; ++k) {
    EXPECT_EQ(rows[k]["filled"].toDouble(), k == 1);
    EXPECT_EQ(rows[k]["sd"].toDouble() > 0, k == 1);
  }
  EXPECT_EQ(readRows(path("s.csv")).at(1)["filled"].toDouble(), 1);
}

TEST_F(SmoothTest, TheFilledRecordHasEveryVisitAndEverySkippedStep) {
  QByteArray visits = "id,x,y,time,value\n", skipping = visits;
  for (int k = 0; k < 60; ++k) {
    const QString row = QString("w%1,%1,%2,%4,%3\n").arg(k % 6).arg(k % 2).arg(10 + k % 6 + std::sin(k));
    visits += row.arg(7 * k + k * k % 5).toUtf8();
    skipping += row.arg(k / 6 + (k >= 30 ? 2 : 0)).toUtf8();
  }
  const auto countOf = [&](const QByteArray &table, double filled) {
    run("smooth", {{"INPUT", write("in.csv", table)}, {"OUTPUT_FILLED", path("f.csv")}});
    return std::ranges::count(readRows(path("f.csv")), filled,
                              [](const auto &row) { return row["filled"].toDouble(); });
  };
  EXPECT_EQ(countOf(visits, 0), 60);
  EXPECT_EQ(countOf(skipping, 1), 12);
}

}  // namespace curvekrige
