// predict with OBSERVATIONS.
#include "tests/support/harness.h"

namespace curvekrige {

class NewObservations : public AlgorithmTest {
protected:
  static double heightOf(int i) { return i * 7 % 11; }
  static double truth(double x, double y, double height, int day) {
    return 3 * std::sin(x / 30 + day) + 2 * std::cos(y / 25 + 2 * day) - 0.5 * height;
  }
  static double valueAt(int i, int day) {
    return truth(i * 37 % 100, i * i * 13 % 97, heightOf(i), day) + 0.1 * std::sin(i * day + i);
  }
  static QString dateOf(int day) { return QDate(2024, 1, day).toString(Qt::ISODate); }

  void fitModel(const QString &id, const QVariantMap &more, const std::function<double(double)> &warp,
                int days = 25) const {
    QString text = "id,x,y,height,date,value";
    for (int k = 0; k < 45 * days; ++k) {
      const int i = k % 45, day = 1 + k / 45;
      if (day == 26 && i % 5 == 0) continue;
      text += QString("\ns%1,%2,%3,%4,%5,%6")
                  .arg(i)
                  .arg(i * 37 % 100)
                  .arg(i * i * 13 % 97)
                  .arg(heightOf(i))
                  .arg(dateOf(day))
                  .arg(warp(valueAt(i, day)));
    }
    run(id,
        QVariantMap{{"INPUT", write("record.csv", text.toUtf8())}, {"OUTPUT_MODEL", path("m.ckm")}} | more);
  }
  /// Without every fifth station.
  QVariantMap today(const std::function<double(double)> &warp) const {
    QString text = "station,date,value\nstranger,2024-01-26,0";
    for (int i = 44; i >= 0; --i)
      if (i % 5 > 0) text += QString("\ns%1,%2,%3").arg(i).arg(dateOf(26)).arg(warp(valueAt(i, 26)));
    return {{"INPUT", path("m.ckm")},
            {"OBSERVATIONS", write("today.csv", text.toUtf8())},
            {"TARGETS", write("t.csv", "id,x,y,height\np,40,45,3\nq,70,20,8\n")},
            {"OUTPUT_POINTS", path("p.csv")}};
  }
  static double same(double value) { return value; }
};

TEST_F(NewObservations, AreMappedAloneWithTheModelsDrift) {
  fitModel("ked", {{"DRIFT_FIELDS", "height"}}, same);
  EXPECT_THAT(run("predict", today(same)).warnings, Mentions("stranger"));
  const Rows rows = readRows(path("p.csv"));
  ASSERT_EQ(rows.size(), 2);
  EXPECT_THAT(rows[0]["time"], Mentions("26"));

  fitModel("ked",
           {{"DRIFT_FIELDS", "height"},
            {"TARGETS", path("t.csv")},
            {"SLICES", dateOf(26)},
            {"OUTPUT_POINTS", path("refit.csv")}},
           same, 26);
  const Rows refit = readRows(path("refit.csv"));
  const std::array truths{truth(40, 45, 3, 26), truth(70, 20, 8, 26)};
  for (int i = 0; i < 2; ++i) {
    const double value = rows[i]["value"].toDouble(), sd = rows[i]["sd"].toDouble();
    EXPECT_NEAR(value, refit[i]["value"].toDouble(), 0.2);
    EXPECT_NEAR(value, truths[i], 2 * sd);
    EXPECT_NEAR(sd / refit[i]["sd"].toDouble(), 1, 0.25);
  }
}

TEST_F(NewObservations, LeaveTheModelsOwnDaysAsTheyWere) {
  fitModel("krige", {}, same);
  const QVariantMap asked{{"SLICES", dateOf(3) + ',' + dateOf(25)},
                          {"AREAS", write("a.csv", "name,wkt\na,\"POLYGON((20 20,60 20,60 60,20 20))\"\n")},
                          {"OUTPUT_AREAS", path("means.csv")}};
  QVariantMap job = today(same) | asked;
  job.remove("OBSERVATIONS");
  run("predict", job);
  const Rows points = readRows(path("p.csv")), areas = readRows(path("means.csv"));
  job = today(same) | asked;
  job["SLICES"] = asked["SLICES"].toString() + ',' + dateOf(26);
  run("predict", job);
  for (const char *column : {"value", "sd", "lower", "upper"}) {
    for (const int row : {0, 1}) {
      EXPECT_EQ(readRows(path("p.csv")).at(row)[column], points[row][column]);
      EXPECT_EQ(readRows(path("means.csv")).at(row)[column], areas[row][column]);
    }
  }
  job["SLICES"] = dateOf(1) + ':' + dateOf(26) + ":1d";
  run("predict", job);
  double total = 0;
  for (const auto &row : readRows(path("p.csv"))) total += row["id"] == "p" ? row["value"].toDouble() : 0;
  run("predict", job | QVariantMap{{"PERIODS", "all"}, {"STATISTIC", "sum"}});
  EXPECT_NEAR(readRows(path("p.csv")).at(0)["value"].toDouble(), total, 1e-3);
}

TEST_F(NewObservations, AreReadAsTheModelsRecordWas) {
  const auto tenthsOfKelvins = [](double value) { return 10 * value + 2731.5; };
  fitModel("krige", {{"VARIABLE", "value"}, {"SCALE", 0.1}, {"OFFSET", -273.15}}, tenthsOfKelvins);
  const auto valueFrom = [&](const QVariantMap &job) {
    run("predict", job);
    return readRows(path("p.csv")).at(0)["value"].toDouble();
  };
  const double expected = valueFrom(today(same) | QVariantMap{{"SCALE", 1}});
  EXPECT_NEAR(valueFrom(today(same)), expected, 1e-9);
  const QVariantMap job = today(tenthsOfKelvins);
  write("today.csv",
        readBytes(path("today.csv")).replace("\n", ",7\n").replace("value,7", "value,other") + ",7");
  EXPECT_NEAR(valueFrom(job), expected, 0.01);
  today(tenthsOfKelvins);
  write("today.csv", readBytes(path("today.csv")).replace("value", "tmin"));
  EXPECT_THAT(run("predict", job).warnings, Mentions("has only tmin"));
}

TEST_F(NewObservations, OfADryDayAreDry) {
  fitModel("krige", {}, [](double value) { return std::pow(std::max(value + 2, 0.0), 2); });
  run("predict", today([](double) { return 0; }));
  EXPECT_EQ(readRows(path("p.csv"))[0]["upper"], "0");
}

TEST_F(NewObservations, OfRainInTenthsAreQuestioned) {
  const auto rain = [](double value) { return std::pow(std::max(value + 1, 0.0), 2); };
  fitModel("krige", {}, rain);
  EXPECT_THAT(run("predict", today(rain)).warnings, testing::Not(Mentions("SCALE")));
  EXPECT_THAT(run("predict", today([&](double value) { return 10 * rain(value); })).warnings,
              Mentions("another unit"));
}

TEST_F(NewObservations, OfRainAreTakenThoughItsRecordHadANegativeCode) {
  const auto rain = [](double value) { return std::pow(std::max(value + 1, 0.0), 2); };
  fitModel("krige", {}, [&](double value) { return value == valueAt(7, 20) ? -9 : rain(value); });
  run("predict", today(rain));
  EXPECT_GE(readRows(path("p.csv")).at(0)["lower"].toDouble(), 0);
}

TEST_F(NewObservations, ThatAChosenScaleCannotTakeCountAsGaps) {
  const auto skewed = [](double value) { return std::exp(value / 2); };
  fitModel("krige", {}, skewed);
  const Outcome outcome =
      run("predict", today([&](double value) { return value == valueAt(7, 26) ? -0.3 : skewed(value); }));
  EXPECT_EQ(outcome.results["TRANSFORM"].toString(), "log");
  EXPECT_THAT(outcome.warnings, Mentions("down to -0.3, count as gaps"));
}

TEST_F(NewObservations, AreScreenedUnderTheDistributionOfTheFit) {
  const auto flux = [](double value) { return value < -9 ? -30 : std::pow(std::max(value + 3, 0.0), 2); };
  const auto withOutflow = [&](double value) { return value == valueAt(7, 26) ? -31.5 : flux(value); };
  fitModel("krige", {}, flux);
  EXPECT_THAT(run("predict", today(withOutflow)).warnings, Mentions("-31.5 at"));
  fitModel("krige", {{"DISTRIBUTION", "normal"}}, flux);
  EXPECT_THAT(run("predict", today(withOutflow)).warnings, testing::Not(Mentions("-31.5 at")));
}

TEST_F(NewObservations, AreScoredAloneAndTrustedOnRequest) {
  fitModel("ked", {{"DRIFT_FIELDS", "height"}}, same);
  QVariantMap job = today([](double value) { return value == valueAt(7, 26) ? 500 : value; }) |
                    QVariantMap{{"OUTPUT_CV", path("cv.csv")}, {"OUTPUT_REPORT", path("r.html")}};
  const auto scored = [&] {
    int count = 0;
    for (const auto &row : readRows(path("cv.csv"))) count += row["count"].toInt();
    return count;
  };
  EXPECT_THAT(run("predict", job).warnings,
              testing::AllOf(Mentions("ROBUST=off"), testing::Not(Mentions("RADIUS"))));
  EXPECT_EQ(scored(), 35);
  job["ROBUST"] = "off";
  EXPECT_THAT(run("predict", job).warnings, testing::Not(Mentions("ROBUST")));
  EXPECT_EQ(scored(), 36);
  EXPECT_THAT(refusal("predict", job | QVariantMap{{"OUTPUT_VARIANCE", path("v.tif")}}),
              Mentions("OUTPUT_SD"));
}

TEST_F(NewObservations, ThatCannotBePredictedWhenHeldOutAreCounted) {
  fitModel("krige", {{"METHOD", "trace"}, {"RADIUS", 12}}, same);
  const QString warnings = run("predict", today(same) | QVariantMap{{"OUTPUT_CV", path("cv.csv")}}).warnings;
  int unpredicted = 0;
  for (const auto &row : readRows(path("cv.csv")))
    unpredicted += row["count"].toInt() == 0 && row["id"].mid(1).toInt() % 5 > 0;
  EXPECT_GT(unpredicted, 0);
  EXPECT_THAT(warnings, Mentions(QString("%1 station(s) could not be predicted").arg(unpredicted).toUtf8()));
}

TEST_F(NewObservations, FromFewStationsAreWarnedOf) {
  fitModel("krige", {}, same);
  const QString few = write("few.csv", "id,date,value\ns1,2024-01-26,1\ns2,2024-01-26,0\n");
  EXPECT_THAT(run("predict", today(same) | QVariantMap{{"OBSERVATIONS", few}}).warnings,
              Mentions("Only 2 of"));
}

TEST_F(NewObservations, ThatDoNotFitTheModelAreQuestioned) {
  fitModel("krige", {}, same);
  EXPECT_THAT(run("predict", today([](double value) { return value + 273; })).warnings, Mentions("OFFSET"));
  EXPECT_THAT(
      refusal("predict",
              today(same) | QVariantMap{{"OBSERVATIONS", write("a.csv", "id,date,value\nx,2024-01-26,1\n")}}),
      Mentions("none of the model's stations"));
  EXPECT_THAT(refusal("predict", today(same) | QVariantMap{{"OBSERVATIONS",
                                                            write("b.csv", "id,jan,feb\ns1,1,2\ns2,2,3\n")}}),
              Mentions("times such as Jan"));
}

}  // namespace curvekrige
