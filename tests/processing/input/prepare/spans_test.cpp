#include <random>

#include "processing/input/time/duration.h"
#include "tests/processing/input/fixture.h"

namespace curvekrige {
namespace {

using testing::Not;

class Spans : public ReaderTest {
protected:
  static QString day(int number) { return QDate(2024, 1, 1).addDays(number).toString(Qt::ISODate); }
  static QString hour(int number) {
    return day(number / 24) + QString(" %1:00").arg(number % 24, 2, 10, QChar('0'));
  }
  static QString place(int station) {
    return QString("S%1,%2,%3,").arg(station).arg(100 + 7 * station).arg(50 + station * station % 11);
  }

  /// Two days in which hour h, from 1 to 24, has h on the first and 100 h on the second.
  QString dailySums(const QString &header, const std::function<QString(QDate, int)> &stamp,
                    const QVariantMap &more = {}) {
    QString text = "id,x,y," + header + ",rain\n";
    for (int k = 0; k < 48; ++k)
      text += "A,1,2," + stamp(QDate(2024, 1, 13 + k / 24), k % 24 + 1) +
              QString(",%1\n").arg((k % 24 + 1) * (k < 24 ? 1 : 100));
    return describe(build(
        QVariantMap{{"INPUT", write("in.csv", text.toUtf8())}, {"AGGREGATE", "day"}, {"STATISTIC", "sum"}} |
        more));
  }
};

const QString kOwnSums = "2024-01-13,2024-01-14 | A@1,2: 300 30000";

}  // namespace

TEST_F(Spans, HoursFromOneToTwentyFourBelongToTheirOwnDate) {
  const auto with = [](const char *date, const char *clock, int width) {
    return [=](QDate date_, int hour) {
      return date_.toString(date) + QString(clock).arg(hour, width, 10, QChar('0'));
    };
  };
  EXPECT_EQ(dailySums("date,time", with("dd/MM/yyyy", ",%1:00", 2)), kOwnSums);
  EXPECT_EQ(dailySums("date,time", with("dd-MM-yyyy", ",%1:00:00", 2)), kOwnSums);
  EXPECT_EQ(dailySums("YYYYMMDD,HH", with("yyyyMMdd", ",%1", 1)), kOwnSums);
  EXPECT_EQ(dailySums("date,hour",
                      [](QDate date, int hour) {
                        return date.toString(Qt::ISODate) + QString(",%1").arg(100 * hour, 4, 10, QChar('0'));
                      }),
            kOwnSums);
  EXPECT_EQ(dailySums("date,Hour Ending", with("yyyy-MM-dd", ",%1", 1)), kOwnSums);
  EXPECT_EQ(dailySums("date,hour_ending",
                      [](QDate date, int hour) {
                        return date.toString(Qt::ISODate) + QString(",%1").arg(100 * hour);
                      }),
            kOwnSums);
  EXPECT_EQ(dailySums("date,HE", with("yyyy-MM-dd", ",%1", 1)), kOwnSums);
  EXPECT_EQ(dailySums("year,month,day,hour", with("yyyy,M,d", ",%1", 1)), kOwnSums);
  EXPECT_EQ(dailySums("datetime", with("yyyy-MM-dd", "T%1:00Z", 2)), kOwnSums);
  EXPECT_EQ(dailySums("datetime", with("yyyyMMdd", "%1", 2)), kOwnSums);
}

TEST_F(Spans, SoDoHoursInColumns) {
  for (const char *form : {",H%1", ",%1:00"}) {
    QString header = "id,x,y,date", first = "\nA,1,2,2024-01-13", second = "\nA,1,2,2024-01-14",
            wide = "id,x,y", row = "\nA,1,2";
    for (int k = 0; k < 48; ++k) {
      const int number = k % 24 + 1;
      if (k < 24) header += QString(form).arg(number, 2, 10, QChar('0'));
      (k < 24 ? first : second) += QString(",%1").arg(number * (k < 24 ? 1 : 100));
      row += QString(",%1").arg(number * (k < 24 ? 1 : 100));
      wide += QString(",2024-01-%1T%2:00").arg(13 + k / 24).arg(number, 2, 10, QChar('0'));
    }
    for (const QString &text : {QString(header + first + second), QString(wide + row)})
      EXPECT_EQ(describe(build(
                    {{"INPUT", write("in.csv", text.toUtf8())}, {"AGGREGATE", "day"}, {"STATISTIC", "sum"}})),
                kOwnSums);
  }
}

TEST_F(Spans, StampSettlesHoursThatDoNotShowIt) {
  const auto plain = [](QDate date, int hour) {
    return date.startOfDay(Qt::UTC).addSecs(3600LL * hour).toString("yyyy-MM-dd hh:mm");
  };
  const QString shifted = "2024-01-13,2024-01-14,2024-01-15 | A@1,2: 276 27624 2400";
  EXPECT_EQ(dailySums("time", plain), shifted);
  EXPECT_EQ(dailySums("time", plain, {{"STAMP", "end"}}), kOwnSums);
  EXPECT_EQ(dailySums("end_time", plain), kOwnSums);
  const auto numbered = [](QDate date, int hour) {
    return date.toString(Qt::ISODate) + QString(",%1").arg(hour);
  };
  EXPECT_EQ(dailySums("date,hour", numbered, {{"STAMP", "start"}}), shifted);
  EXPECT_EQ(describe(readText("id,x,y,2024-01-31,2024-02-29,2024-03-31\nA,1,2,1,2,3", {{"STAMP", "end"}})),
            "2024-01-01,2024-02-01,2024-03-01 | A@1,2: 1 2 3");
  EXPECT_THAT(refusalOf("id,x,y,jan,feb\nA,1,2,1,2", {{"STAMP", "end"}}), Mentions("STAMP needs dates"));
}

TEST_F(Spans, OneVisitAtMidnightMovesNothing) {
  EXPECT_EQ(
      labelsOf(
          readText(
              "id,x,y,time,v\nA,1,2,2024-01-01 10:00,1\nA,1,2,2024-02-01 24:00,2\nA,1,2,2024-03-01 09:00,3\n"
              "A,1,2,2024-04-01 09:00,3\nA,1,2,2024-05-01 09:00,3")
              .slices)
          .left(41),
      "2024-01-01T10:00:00Z,2024-02-02T00:00:00Z");
}

// The heading is that of the Australian Bureau of Meteorology's daily rain, product IDCJAC0009.
TEST_F(Spans, ATotalOfSeveralDaysIsSharedOutAsTheNeighboursSawIt) {
  for (const char *unread : {",", "0,"}) {
    for (const char *name : {"Period over which rainfall was measured (days)", "ndays", "accum_days"}) {
      QString text = QString("id,x,y,date,rain,%1\n").arg(name);
      const std::array own{"5,1", unread, unread, "12,3", "1,1"}, other{"4,1", "1,1", "0,", "3,1", "2,1"};
      for (int k = 0; k < 5; ++k)
        text += place(0) + day(k) + ',' + own.at(k) + '\n' + place(1) + day(k) + ',' + other.at(k) + '\n';
      const CurveLayer layer = readText(text.toUtf8());
      EXPECT_EQ(describe(layer),
                "2024-01-01,2024-01-02,2024-01-03,2024-01-04,2024-01-05 | S0@100,50: 5 3 0 9 1 | S1@107,51: "
                "4 1 0 3 2");
      EXPECT_THAT(last.warnings,
                  Mentions("shared out over them in the pattern of the nearest stations, at: S0."));
      const Matrix errors = layer.sharedErrors();
      ASSERT_EQ(errors.cols(), 5);
      EXPECT_EQ((errors.array() > 0).count(), 3);
      EXPECT_GT(errors(0, 3), errors(0, 2));
    }
  }
}

TEST_F(Spans, TheRowsTellWhetherACountUnderAnotherNameIsASpan) {
  const QByteArray rows =
      "\nA,1,2,2024-01-01,5,1\nA,1,2,2024-01-03,8,2\nA,1,2,2024-01-04,1,1\nA,1,2,2024-01-05,0,1\nA,1,2,2024-"
      "01-06,2,1";
  for (const char *name : {"ob_day_cnt", "Days since last reading", "dias acumulados"})
    EXPECT_THAT(describe(readText("id,x,y,date,rain," + (name + rows), {{"VARIABLE", "rain"}})),
                Mentions(": 5 4 4 1 0 2"))
        << name;
  EXPECT_THAT(describe(readText("id,x,y,date,rain,days since "
                                "rain\nA,1,2,2024-01-01,5,1\nA,1,2,2024-01-02,0,1\nA,1,2,2024-01-03,0,2\n"
                                "A,1,2,2024-01-04,6,3",
                                {{"VARIABLE", "rain"}})),
              Mentions(": 5 0 0 6"));
}

TEST_F(Spans, TheRowsTellWhetherAnotherDateOrNumberClosesTheSpan) {
  const auto table = [](const QString &header, const std::function<QString(int first, int count)> &span) {
    QString text = "id,x,y," + header + ",rain\n";
    for (int k = 0; k < 12; ++k) {
      for (const int station : {1, 2, 3}) text += place(station) + span(k, 1) + ",1\n";
      if (k % 3 == 0) text += place(0) + span(k, 3) + ",6\n";
    }
    return text.toUtf8();
  };
  const QString shared = "S0@100,50: 2 2 2 2 2 2 2 2 2 2 2 2";
  for (const char *header :
       {"from,to", "first_day,last_day", "date_set,date_collected", "Startdatum,Enddatum"}) {
    for (const int last : {0, 1})
      EXPECT_THAT(
          describe(readText(table(
              header, [&](int first, int count) { return day(first) + ',' + day(first + count - last); }))),
          Mentions(shared))
          << header;
  }
  for (const char *header : {"date,DAPR", "date,n"})
    EXPECT_THAT(describe(readText(table(header,
                                        [](int first, int count) {
                                          return day(first + count - 1) + (count > 1 ? ",3" : ",");
                                        }),
                                  {{"VARIABLE", "rain"}})),
                Mentions(shared))
        << header;
  EXPECT_THAT(describe(readText(
                  table("date,analysed", [](int first, int) { return day(first) + ',' + day(first + 9); }))),
              Mentions("S0@100,50: 6 nan nan 6"));
}

TEST_F(Spans, ACountThatDoesNotFitItsRowsIsNotASpan) {
  EXPECT_EQ(
      describe(readText(
          "id,x,y,date,value,days\nA,1,2,2024-01-01,50,12\nA,1,2,2024-02-01,60,9\nA,1,2,2024-03-01,70,14")),
      "2024-01-01,2024-02-01,2024-03-01 | A@1,2: 50 60 70");
  EXPECT_THAT(last.warnings, Mentions("'days' may say how long"));
}

TEST_F(Spans, AnExtremeOfSeveralDaysIsAGap) {
  QString text = "id,x,y,date,Maximum temperature (Degree C),Days of accumulation of maximum temperature\n";
  const std::array own{"20,1", ",", "31,2", "22,1"};
  for (int k = 0; k < 4; ++k)
    text += place(0) + day(k) + ',' + own.at(k) + '\n' + place(1) + day(k) + ",25,1\n";
  EXPECT_THAT(describe(readText(text.toUtf8())), Mentions("S0@100,50: 20 nan nan 22 |"));
  EXPECT_THAT(last.warnings, Mentions("cannot be shared out"));
}

TEST_F(Spans, ADailyMeanAmongHoursKeepsItsMeanAndTakesTheirCycle) {
  using Row = std::function<QString(int from, int hours)>;
  const std::pair<QString, Row> forms[] = {
      {"DatetimeBegin,DatetimeEnd",
       [](int from, int hours) { return hour(from) + ',' + hour(from + hours); }},
      {"From,To", [](int from, int hours) { return hour(from) + ',' + hour(from + hours); }},
      {"Start Date,Start Time,End Date,End Time",
       [](int from, int hours) { return QString(hour(from) + ',' + hour(from + hours)).replace(' ', ','); }},
      {"End,Start", [](int from, int hours) { return hour(from + hours) + ',' + hour(from); }},
      {"date_from,date_to",
       [](int from, int hours) { return hour(from) + ',' + hour(from + hours - 1).replace(":00", ":59"); }},
      {"datetime,AveragingTime",
       [](int from, int hours) { return hour(from) + (hours > 1 ? ",day" : ",hour"); }},
      {"datetime,Sample Duration",
       [](int from, int hours) { return hour(from) + QString(",%1 HOUR").arg(hours); }}};
  for (const auto &[header, row] : forms) {
    QString text = "id,x,y," + header + ",no2\n" + place(0) + row(0, 24) + ",12.5\n" + place(0) +
                   row(24, 24) + ",6.25\n";
    for (int k = 0; k < 48; ++k)
      for (const int station : {1, 2, 3})
        text += place(station) + row(k, 1) + QString(",%1\n").arg(k % 24 + 1);
    const CurveLayer layer = readText(text.toUtf8());
    ASSERT_EQ(layer.values.cols(), 48) << header.toStdString();
    EXPECT_NEAR(layer.values.row(0).head(24).mean(), 12.5, 1e-12);
    EXPECT_NEAR(layer.values.row(0).tail(24).mean(), 6.25, 1e-12);
    EXPECT_NEAR(layer.values(0, 5), 6, 1e-12);
    EXPECT_DOUBLE_EQ(24 * durationOf(layer.slices).days, 1);
    EXPECT_THAT(last.warnings, Mentions("taken for means"));
    EXPECT_THAT(describe(build({{"INPUT", path("in.csv")}, {"AGGREGATE", "day"}})),
                Mentions("S0@100,50: 12.5 6.25 |"));
  }
}

TEST_F(Spans, AFewHourlyStationsArePooledIntoTheOthersDays) {
  for (const bool areTotals : {false, true}) {
    QString text = "id,x,y,start,end,value\n";
    for (int k = 0; k < 48; ++k) {
      text += place(0) + hour(k) + ',' + hour(k + 1) + ",2\n";
      for (int station = 1; station < 8 && k % 24 == 0; ++station)
        text += place(station) + hour(k) + ',' + hour(k + 24) + (areTotals ? ",40\n" : ",3\n");
    }
    EXPECT_THAT(describe(readText(text.toUtf8())),
                Mentions(QString("2024-01-01,2024-01-02 | S0@100,50: ") + (areTotals ? "48 48 |" : "2 2 |")));
    EXPECT_THAT(describe(readText(text.toUtf8(), {{"READINGS", areTotals ? "mean" : "total"}})),
                Mentions(areTotals ? "S0@100,50: 2 2 |" : "S0@100,50: 48 48 |"));
  }
}

TEST_F(Spans, MonthsWithTheirLastDaysAndVisitsWithTheirDurationsStayAsTheyAre) {
  EXPECT_EQ(describe(readText("id,x,y,MESS_DATUM_BEGINN,MESS_DATUM_ENDE,rain\nA,1,2,20240101,20240131,5\nA,1,"
                              "2,20240201,20240229,6\n"
                              "A,1,2,20240301,20240331,7")),
            "2024-01-01,2024-02-01,2024-03-01 | A@1,2: 5 6 7");
  EXPECT_EQ(last.warnings, "");
  EXPECT_EQ(describe(readText("id,x,y,start_date,end_date,v\nA,1,2,2024-01-03,2024-01-04,5\nA,1,2,2024-02-09,"
                              ",6\nA,1,2,2024-04-01,2024-04-01,7")),
            "2024-01-03,2024-02-09,2024-04-01 | A@1,2: 5 6 7");
  EXPECT_EQ(describe(readText(
                "id,x,y,date,end_date,v\nA,1,2,2024-01-01,2030-01-01,5\nA,1,2,2024-01-02,2030-01-01,6")),
            "2024-01-01,2024-01-02 | A@1,2: 5 6");
}

TEST_F(Spans, WeeksThatCrossAMonthGiveEachItsShare) {
  QString text = "id,x,y,dateon,dateoff,precipitation\n";
  for (int week = 0; week < 10; ++week)
    for (int station = 0; station < 3; ++station)
      text += place(station) + day(7 * week - 6) + ',' + day(7 * week + 1) +
              QString(",%1\n").arg(70 * (station + 1));
  const QString input = write("in.csv", text.toUtf8());
  EXPECT_THAT(describe(build({{"INPUT", input}, {"AGGREGATE", "month"}, {"STATISTIC", "sum"}})),
              Mentions("S0@100,50: 60 310 290 40 |"));
  run("krige", {{"INPUT", input},
                {"TARGETS", write("t.csv", "x,y\n100,50")},
                {"METHOD", "trace"},
                {"VARIOGRAM", "1 Exp(10)"},
                {"PERIODS", "2024-01/2024-01,2024-02/2024-02"},
                {"STATISTIC", "sum"},
                {"OUTPUT_POINTS", path("p.csv")},
                {"OUTPUT_MODEL", path("m.ckm")}});
  EXPECT_THAT(column("p.csv"), near({310, 290}));
  run("predict", {{"INPUT", path("m.ckm")},
                  {"TARGETS", path("t.csv")},
                  {"PERIODS", "2024-02/2024-02"},
                  {"STATISTIC", "sum"},
                  {"OUTPUT_POINTS", path("p.csv")}});
  EXPECT_THAT(column("p.csv"), near({290}));
}

TEST_F(Spans, SharesKeepTheirTotalsAndTheirErrorsInAModelAndAreNotScored) {
  std::mt19937 random(1);
  QString text = "id,x,y,date,rain,days\n";
  Vector held = Vector::Zero(12);
  double total = 0;
  for (int k = 0; k < 70; ++k) {
    const bool isWet = random() % 2 == 0;
    for (int station = 0; station < held.size(); ++station) {
      held[station] += isWet ? static_cast<double>(k % 9 + random() % 4) : 0;
      if (station == 0 && k % 7 >= 4 && k % 7 < 6) continue;
      if (station == 0) total += held[0];
      text +=
          place(station) + day(k) +
          QString(",%1,%2\n").arg(std::exchange(held[station], 0)).arg(station == 0 && k % 7 == 6 ? 3 : 1);
    }
  }
  const QVariantMap at{{"TARGETS", write("t.csv", "x,y\n100,50")}, {"OUTPUT_POINTS", path("p.csv")}};
  const QVariantMap input{{"INPUT", write("in.csv", text.toUtf8())}};
  for (const char *distribution : {"auto", "normal"}) {
    last = run("krige", at | input |
                            QVariantMap{{"DISTRIBUTION", distribution},
                                        {"PERIODS", "all"},
                                        {"STATISTIC", "sum"},
                                        {"OUTPUT_CV", path("cv.csv")},
                                        {"OUTPUT_MODEL", path("m.ckm")}});
    EXPECT_THAT(column("p.csv"), near({total}, 0.02 * total));
    EXPECT_THAT(last.warnings, Not(Mentions("could not be predicted")));
    EXPECT_LE(column("cv.csv", "count")[0], 46);
    EXPECT_EQ(column("cv.csv", "count")[1], 70);
    run("predict", at | QVariantMap{{"INPUT", path("m.ckm")}});
    const std::vector<double> sd = column("p.csv", "sd"), values = column("p.csv");
    for (size_t k = 0; k < sd.size(); ++k)
      EXPECT_TRUE(k % 7 < 4 ? sd[k] < 1e-3 : sd[k] > 1e-3 || values[k] < 1e-9) << distribution << k;
  }
  run("smooth", input | QVariantMap{{"OUTPUT_FILLED", path("f.csv")}});
  const std::vector<double> filled = column("f.csv", "filled");
  EXPECT_EQ(std::ranges::count(filled, 1), 70 - column("cv.csv", "count")[0]);
}

TEST_F(Spans, NoRainIsLostOrCountedTwiceWhateverDaysGoUnread) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    std::mt19937 random(seed);
    QString text = "id,x,y,date,rain,days\n";
    Vector totals = Vector::Zero(7);
    for (int station = 0; station < totals.size(); ++station) {
      for (int k = 0, held = 0, count = 1; k < 40; ++k, ++count) {
        const int rain = random() % 3 == 0 ? static_cast<int>(random() % 30) : 0;
        held += rain;
        totals[station] += rain;
        if (k < 39 && random() % 10 < (k % 7 > 4 ? 8 : 1)) continue;
        text += place(station) + day(k) +
                QString(",%1,%2\n").arg(std::exchange(held, 0)).arg(std::exchange(count, 0));
      }
    }
    const CurveLayer layer = readText(text.toUtf8());
    ASSERT_EQ(layer.values.cols(), 40);
    EXPECT_LT((layer.values.rowwise().sum() - totals).cwiseAbs().maxCoeff(), 1e-9) << seed;
    EXPECT_GE(layer.values.minCoeff(), 0);
  }
}

TEST_F(Spans, ARunningTotalIsNamedAndItsDifferencesAreTheRain) {
  // The reading at midnight closes the day, or opens the next, or the total runs on for weeks.
  for (const int form : {0, 1, 2}) {
    std::mt19937 random(form);
    QString running = "id,x,y,time,precipTotal\n", plain = running;
    Matrix rain = Matrix::Zero(3, 144);
    for (int station = 0; station < 3; ++station) {
      double total = 0;
      for (int k = 0; k <= rain.cols(); ++k) {
        const bool isLast = k % 24 == 0;
        if (k > 0 && !(isLast && form == 1) && random() % 4 == 0)
          total += rain(station, k - 1) = static_cast<double>(1 + random() % 20) / 10;
        if (form == 1 && isLast) total = 0;
        if (form == 2 && k == 99) total = rain(station, k - 1) = 0;
        running += place(station) + hour(k) + QString(",%1\n").arg(total);
        if (k > 0) plain += place(station) + hour(k) + QString(",%1\n").arg(rain(station, k - 1));
        if (form == 0 && isLast) total = 0;
      }
    }
    readText(plain.toUtf8());
    EXPECT_THAT(last.warnings, Not(Mentions("running total")));
    readText(running.toUtf8());
    EXPECT_THAT(last.warnings, Mentions("'precipTotal' looks like a running total"));
    const CurveLayer layer = readText(running.toUtf8(), {{"READINGS", "running"}});
    EXPECT_EQ(last.warnings, "");
    ASSERT_EQ(layer.values.cols(), rain.cols());
    EXPECT_EQ(layer.slices.name(0), "2024-01-01T00:00:00Z");
    EXPECT_LT((layer.values - rain).cwiseAbs().maxCoeff(), 1e-9) << form;
  }
}

TEST_F(Spans, ARunningTotalBridgesItsGapsAndIgnoresEvaporation) {
  EXPECT_EQ(describe(readText(
                "id,x,y,2024-01-01,2024-01-02,2024-01-03,2024-01-04,2024-01-05,2024-01-06,2024-01-07\n"
                "A,1,2,100,102,101.5,103,,109,2",
                {{"READINGS", "running"}})),
            "2024-01-02,2024-01-03,2024-01-04,2024-01-05,2024-01-06,2024-01-07 | A@1,2: 2 0 1 3 3 2");
  EXPECT_THAT(describe(readText("id,x,y,2024-01-01,2024-01-02,2024-01-03,2024-01-04\nA,1,2,150,151,0,155",
                                {{"READINGS", "running"}})),
              Mentions(": 1 2 2"));
  EXPECT_THAT(last.warnings, Mentions("comes straight back, as when a logger fails, at: A."));
  EXPECT_EQ(describe(readText("id,x,y,jan,feb,mar\nA,1,2,10,25,27", {{"READINGS", "running"}})),
            "Feb,Mar | A@1,2: 15 2");
}

TEST_F(Spans, APeriodThatEndsAtMidnightGainsNoDay) {
  QString text = "id,x,y,time,v\n";
  for (int k = 0; k < 72; ++k)
    for (int station = 0; station < 3; ++station)
      text += place(station) + hour(k) + QString(",%1\n").arg(station + 1);
  const QVariantMap job{{"INPUT", write("in.csv", text.toUtf8())},
                        {"TARGETS", write("t.csv", "x,y\n100,50")},
                        {"METHOD", "trace"},
                        {"VARIOGRAM", "1 Exp(10)"},
                        {"STATISTIC", "sum"},
                        {"OUTPUT_POINTS", path("p.csv")}};
  for (const auto &[end, hours] : {std::pair("2024-01-02T00:00", 24.0),
                                   {"2024-01-02 00:00:00", 24},
                                   {"2024-01-01T24:00", 24},
                                   {"2024-01-02T01:00+01:00", 24},
                                   {"2024-01-02T00Z", 24},
                                   {"2024-01-02", 48},
                                   {"2 Jan 2024", 48}}) {
    run("krige", job | QVariantMap{{"PERIODS", QString("2024-01-01T00:00/") + end}});
    EXPECT_THAT(column("p.csv"), near({hours})) << end;
  }
}

}  // namespace curvekrige
