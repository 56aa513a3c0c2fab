// Broken records, sparse visits and partial periods, as users meet them.
#include <numbers>
#include <random>

#include "processing/output/rasters/rasters.h"
#include "tests/support/harness.h"

namespace curvekrige {

class Records : public AlgorithmTest {
protected:
  static double seasonOf(const QDate &date) {
    return -10 * std::cos(2 * std::numbers::pi * date.dayOfYear() / 365.25);
  }

  /// A long table. `valueOf(station, step)` is NaN where there is no row.
  QString tableOf(int stations, int steps, const std::function<QDate(int)> &dateOf,
                  const std::function<double(int, int)> &valueOf) const {
    QString text = "id,x,y,date,value";
    for (int k = 0; k < stations * steps; ++k) {
      const int i = k % stations, step = k / stations;
      if (const double value = valueOf(i, step); !std::isnan(value))
        text += QString("\ns%1,%2,%3,%4,%5")
                    .arg(i)
                    .arg(i * 37 % 101)
                    .arg(i * i * 13 % 97)
                    .arg(dateOf(step).toString(Qt::ISODate))
                    .arg(value);
    }
    return write("record.csv", text.toUtf8());
  }
  static QDate monthOf(int step) { return QDate(1991, 1, 1).addMonths(step); }
  static QDate dayOf(int step) { return QDate(2001, 1, 1).addDays(step); }

  /// s3 steps up by 2 in January 2001.
  QString steppedTable() {
    return tableOf(12, 240, monthOf, [&](int i, int step) {
      return i + seasonOf(monthOf(step)) + std::sin(step * step) + 0.2 * noise() +
             (i == 3 && step >= 120 ? 2 : 0);
    });
  }
  /// Predicts into p.csv from wells with far more dates than a table of wells by dates may have.
  Outcome krigeVisits(double error, const QString &slices) {
    const QString input = tableOf(130, 7300, dayOf, [&](int i, int day) {
      return noise() > -1.715 ? kNoData
                              : 0.05 * (i * 37 % 101) + 0.3 * seasonOf(dayOf(day)) + error * noise();
    });
    return run("krige", {{"INPUT", input},
                         {"TARGETS", write("t.csv", "id,x,y\np,50,50\n")},
                         {"SLICES", slices},
                         {"OUTPUT_POINTS", path("p.csv")}});
  }
  /// The first station's values.
  std::vector<double> pooled(const QString &input, const QVariantMap &options, QString &warnings) const {
    warnings = run("curves", QVariantMap{{"INPUT", input}, {"OUTPUT", path("c.gpkg")}} | options).warnings;
    run("smooth", {{"INPUT", path("c.gpkg")}, {"OUTPUT_FILLED", path("f.csv")}});
    std::vector<double> values;
    for (const auto &row : readRows(path("f.csv")))
      if (row["id"] == "s0")
        values.push_back(row["filled"].toDouble() > 0 ? kNoData : row["value"].toDouble());
    return values;
  }
  double noise() { return static_cast<double>(mRandom() % 2001) / 577 - 1.734; }

private:
  std::mt19937 mRandom{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp)
};

TEST_F(Records, AStepIsNamedInTheLogTheReportAndByOutliers) {
  const QVariantMap job{{"INPUT", steppedTable()}, {"OUTPUT_REPORT", path("r.html")}};
  EXPECT_THAT(run("krige", job).warnings, testing::AllOf(Mentions("s3 steps up by 2"), Mentions("2001-01")));
  EXPECT_THAT(QString(readBytes(path("r.html"))), Mentions("Broken records"));
  EXPECT_THAT(run("krige", job | QVariantMap{{"ROBUST", "off"}}).warnings, testing::Not(Mentions("steps")));
  run("outliers", job | QVariantMap{{"OUTPUT", path("o.csv")}});
  for (const auto &row : readRows(path("o.csv"))) EXPECT_EQ(row["kind"] == "step", row["id"] == "s3");
}

TEST_F(Records, AnAdjustedRecordIsWrittenSavedAndSimulated) {
  const QVariantMap job{{"INPUT", steppedTable()}, {"ROBUST", "adjust"}};
  const auto changeIn = [&](const QString &file) {
    double change = 0;
    for (const auto &row : readRows(path(file)))
      if (row["id"] == "s3") change += row["value"].toDouble() * (row["time"] < "2001" ? -1 : 1) / 120;
    return change;
  };
  run("smooth", job | QVariantMap{{"OUTPUT_FILLED", path("f.csv")}});
  EXPECT_NEAR(changeIn("f.csv"), 0, 0.3);
  run("ked", job | QVariantMap{{"TREND", "linear"}, {"OUTPUT_MODEL", path("m.ckm")}});
  const QVariantMap at{{"TARGETS", write("t.csv", "id,x,y\ns3,10,20\n")}, {"OUTPUT_POINTS", path("p.csv")}};
  run("predict", at | QVariantMap{{"INPUT", path("m.ckm")}});
  EXPECT_NEAR(changeIn("p.csv"), 0, 0.3);
  run("simulate", job | at | QVariantMap{{"REALIZATIONS", 1}});
  EXPECT_NEAR(changeIn("p.csv"), 0, 0.3);
  EXPECT_THAT(refusal("predict", at | QVariantMap{{"INPUT", path("m.ckm")}, {"ROBUST", "adjust"}}),
              Mentions("fits the model"));
  EXPECT_THAT(run("krige", {{"INPUT", example("tmax.csv")}, {"ROBUST", "adjust"}}).warnings,
              Mentions("corrects nothing"));
}

TEST_F(Records, AStationThatOnlyStepsStaysInTheCleanLayer) {
  run("outliers", {{"INPUT", steppedTable()}, {"OUTPUT", path("o.csv")}, {"OUTPUT_CLEAN", path("c.csv")}});
  EXPECT_EQ(readRows(path("c.csv")).at(3)["id"], "s3");
}

TEST_F(Records, RainADayLateIsNamedAndMoved) {
  const auto rain = [](int day) { return std::max(0.0, 9 * std::sin(day * day) - 2); };
  const QString input = tableOf(
      10, 200, dayOf, [&](int i, int day) { return rain(day - (i == 4 ? 1 : 0)) * (1 + 0.1 * noise()); });
  EXPECT_THAT(
      run("smooth", {{"INPUT", input}, {"ROBUST", "adjust"}, {"OUTPUT_FILLED", path("f.csv")}}).warnings,
      Mentions("s4 books its rain a day late"));
  const Rows rows = readRows(path("f.csv"));
  for (int day = 0; day < 199; ++day)
    EXPECT_NEAR(rows.at(800 + day)["value"].toDouble(), rain(day), 0.2 * rain(day));
}

TEST_F(Records, FilledValuesHaveIntervalsAndObservedOnesNone) {
  const QString input = tableOf(10, 200, dayOf, [&](int i, int day) {
    return (i + day) % 7 == 0 ? kNoData : std::max(0.0, 9 * std::sin(day * day) - 2 + noise());
  });
  const auto widthAt = [&](double confidence) {
    run("smooth", {{"INPUT", input}, {"CONFIDENCE", confidence}, {"OUTPUT_FILLED", path("f.csv")}});
    double total = 0;
    for (const auto &row : readRows(path("f.csv"))) {
      const double value = row["value"].toDouble(), lower = row["lower"].toDouble(),
                   upper = row["upper"].toDouble();
      EXPECT_TRUE(0 <= lower && lower <= value && value <= upper);
      EXPECT_TRUE(row["filled"].toDouble() > 0 || lower == upper);
      total += upper - lower;
    }
    return total;
  };
  EXPECT_GT(widthAt(0.9), 1.5 * widthAt(0.5));
}

TEST_F(Records, SparseVisitsKeepTheirSeason) {
  const Outcome outcome = krigeVisits(0.1, "2010-01-01:2010-12-01:1 month");
  EXPECT_THAT(outcome.log, Mentions("moved to the nearest"));
  for (int month = 1; const auto &row : readRows(path("p.csv")))
    EXPECT_NEAR(row["value"].toDouble(), 2.5 + 0.3 * seasonOf({2010, month++, 1}), 0.3);
}

// No method foresees a visit's own noise, and a slice that one visit saw is as well known as the others.
TEST_F(Records, SparseVisitsGetHonestErrors) {
  const Outcome outcome = krigeVisits(0.3, "2010-01-01:2010-12-31:3d");
  EXPECT_THAT(outcome.results["CV_RMSE"].toDouble(), testing::AllOf(testing::Gt(0.29), testing::Lt(0.4)));
  for (const auto &row : readRows(path("p.csv"))) EXPECT_NEAR(row["sd"].toDouble(), 0.45, 0.2);
}

TEST_F(Records, APartOfAYearIsCompletedOrAGapAndIsNamed) {
  // s0 has all of 2001, lacks the summer of 2002, and closes in February 2003.
  const QString input = tableOf(4, 1095, dayOf, [](int i, int day) {
    return i == 0 && ((day > 515 && day < 608) || day > 788)
               ? kNoData
               : 10 + i + std::floor(day / 365.0) + seasonOf(dayOf(day));
  });
  QString warnings;
  std::vector<double> means = pooled(input, {{"AGGREGATE", "year"}}, warnings);
  EXPECT_NEAR(means.at(1), 11, 0.05);
  EXPECT_TRUE(std::isnan(means.at(2)));
  EXPECT_THAT(warnings, testing::AllOf(Mentions("neighbours: s0 (2002"), Mentions("gap: s0 (2003")));
  EXPECT_TRUE(std::isnan(pooled(input, {{"AGGREGATE", "year"}, {"STATISTIC", "maximum"}}, warnings).at(1)));
  means = pooled(input, {{"AGGREGATE", "year"}, {"COVERAGE", 0}}, warnings);
  EXPECT_LT(means.at(2), 5);
  EXPECT_THAT(warnings, Mentions("that part alone: s0"));
}

TEST_F(Records, AMonthlyVisitStandsForItsMonth) {
  // In most months the wells are visited on days of their own, and in one the last is visited three times.
  const QString input = tableOf(5, 730, dayOf, [](int i, int day) {
    const QDate date = dayOf(day);
    const bool isExtra = i == 4 && day < 31 && date.day() % 10 == 0;
    return isExtra || date.day() == (date.month() == 3 ? 4 : 2 + 6 * i) ? 10.0 + i : kNoData;
  });
  QString warnings;
  EXPECT_EQ(pooled(input, {{"AGGREGATE", "month"}}, warnings), std::vector<double>(24, 10));
}

TEST_F(Records, OneValueDoesNotStandForAMonthOfTheYear) {
  const QString input = tableOf(4, 730, dayOf, [](int i, int day) {
    return i == 0 && day < 59 && day % 31 != 5 ? kNoData : 10 + i + seasonOf(dayOf(day));
  });
  QString warnings;
  EXPECT_NEAR(pooled(input, {{"AGGREGATE", "year"}}, warnings).at(0), 10, 0.05);
  EXPECT_THAT(warnings, Mentions("neighbours: s0 (2001"));
}

TEST_F(Records, AMonthThatEveryGaugeSawInPartStaysOutOfTheNormal) {
  const QString input = tableOf(3, 1094, dayOf, [](int, int day) { return day < 83 ? kNoData : 2; });
  QString warnings;
  const std::vector<double> normals =
      pooled(input, {{"AGGREGATE", "month"}, {"STATISTIC", "sum"}, {"FOLD", "year"}}, warnings);
  EXPECT_EQ(normals.at(2), 62);
  EXPECT_EQ(normals.at(11), 62);
  EXPECT_THAT(warnings, Mentions("left out of FOLD: 2001-03-01, 2003-12-01"));
}

TEST_F(Records, SkippedDaysAreFilledLikeBlankOnes) {
  const auto truth = [](int i, int day) { return i + 5 * std::sin(2 * std::numbers::pi * day / 7); };
  const QString input = tableOf(6, 400, dayOf, [&](int i, int day) {
    return day >= 200 && day < 207 ? kNoData : truth(i, day) + 0.2 * noise();
  });
  run("smooth", {{"INPUT", input}, {"OUTPUT_FILLED", path("f.csv")}});
  const auto rows = readRows(path("f.csv"));
  for (int day = 200; day < 207; ++day) EXPECT_NEAR(rows.at(day)["value"].toDouble(), truth(0, day), 0.5);
}

TEST_F(Records, APeriodThatNoStationSawIsNotComplete) {
  const QString input =
      tableOf(4, 90, dayOf, [&](int i, int day) { return day >= 31 && day < 45 ? kNoData : i + noise(); });
  const Outcome outcome = run("krige", {{"INPUT", input},
                                        {"VARIOGRAM", "1 Exp(50)"},
                                        {"TARGETS", write("t.csv", "id,x,y\np,50,50\n")},
                                        {"SLICES", "2001-01-01:2001-03-31:1d"},
                                        {"PERIODS", "month"},
                                        {"OUTPUT_POINTS", path("p.csv")}});
  EXPECT_THAT(outcome.warnings, Mentions("2001-02 (50%)"));
  EXPECT_EQ(readRows(path("p.csv")).at(1)["complete"].toDouble(), 0.5);
}

TEST_F(Records, AStuckSensorOrAnotherUnitIsNotAdjustedAsAStep) {
  for (const auto &[factor, offset] : {std::pair(0.0, -9.0), {1.8, 32.0}, {1.0, 273.0}}) {
    const QString input = tableOf(12, 240, monthOf, [&, factor = factor, offset = offset](int i, int step) {
      const double value = i + seasonOf(monthOf(step)) + std::sin(step * step) + 0.2 * noise();
      return i == 0 && step >= 210 ? factor * value + offset : value;
    });
    const Outcome outcome =
        run("smooth", {{"INPUT", input}, {"ROBUST", "adjust"}, {"OUTPUT_FILLED", path("f.csv")}});
    EXPECT_THAT(outcome.warnings, Mentions("No shift mends"));
    EXPECT_NEAR(readRows(path("f.csv")).at(0)["value"].toDouble(), -10, 0.5);
  }
}

TEST_F(Records, AStepIsFoundInWellsThatAreVisitedInTurn) {
  const QString input = tableOf(15, 5460, dayOf, [&](int i, int day) {
    return day % 91 != 5 * i
               ? kNoData
               : i + 0.05 * seasonOf(dayOf(day)) + 0.15 * noise() - (i == 4 && day > 2700 ? 3 : 0);
  });
  EXPECT_THAT(run("smooth", {{"INPUT", input}, {"OUTPUT_FILLED", path("f.csv")}}).warnings,
              Mentions("s4 steps down by"));
}

TEST_F(Records, TwoWarmYearsDoNotStandForANormal) {
  const QString input = tableOf(
      3, 360, monthOf, [](int i, int step) { return i == 0 && step < 336 ? kNoData : i + step / 120.0; });
  QString warnings;
  EXPECT_NEAR(pooled(input, {{"FOLD", "year"}}, warnings).at(0), 1.45, 0.05);
  EXPECT_THAT(warnings, Mentions("s0"));
}

TEST_F(Records, AYearThatEndsEarlyEverywhereIsNoYear) {
  const QString input = tableOf(3, 40, monthOf, [](int i, int step) { return i + seasonOf(monthOf(step)); });
  QString warnings;
  EXPECT_EQ(pooled(input, {{"AGGREGATE", "year"}}, warnings).size(), 3);
  EXPECT_THAT(warnings, Mentions("1994"));
}

TEST_F(Records, TablesAndRastersSayHowCompleteEachPeriodIs) {
  QVariantMap job{{"INPUT", tableOf(12, 45, dayOf, [&](int i, int) { return i + noise(); })},
                  {"PERIODS", "month"},
                  {"TARGETS", write("t.csv", "id,x,y\np,50,50\n")},
                  {"OUTPUT_POINTS", path("p.csv")}};
  run("krige", job);
  EXPECT_EQ(readRows(path("p.csv")).at(0)["complete"].toDouble(), 1);
  EXPECT_EQ(readRows(path("p.csv")).at(1)["complete"].toDouble(), 0.5);
  job["POINTS_LAYOUT"] = "wide";
  for (const char *name : {"m.tif", "m.nc"}) {
    run("krige", job | QVariantMap{{"OUTPUT", path(name)}, {"CELL_SIZE", 20}});
    EXPECT_EQ(readRasterSlices(path(name)).value().complete, (Vector{{1, 0.5}})) << name;
  }
  EXPECT_EQ(readRows(path("p.csv")).at(0)["complete_2001-02"].toDouble(), 0.5);
}

}  // namespace curvekrige
