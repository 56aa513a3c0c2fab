#include "processing/input/data/limits.h"
#include "tests/processing/input/fixture.h"

namespace curvekrige {

class CurvesAlgorithm : public ReaderTest {
protected:
  /// Station A, with the value `value(step)` every `hours` from the start of 2023.
  QVariantMap series(int count, int hours, const std::function<double(int)> &value) const {
    QByteArray text = "id,x,y,time,value\n";
    for (int i = 0; i < count; ++i) {
      text += QString("A,0,0,%1,%2\n")
                  .arg(TimeAxis{TimeAxis::Kind::DateTime}.label(19358 + i * hours / 24.0))
                  .arg(value(i))
                  .toUtf8();
    }
    return {{"INPUT", write("series.csv", text)}};
  }
};

TEST_F(CurvesAlgorithm, OutputReadsBackAsTheSameCurves) {
  for (const QByteArray times :
       {"jan,feb", "2024-01-11,2024-01-12", "2024-01-11T06:00Z,2024-01-11T07:00Z", "0_5cm,5_15cm", "t1,t2"}) {
    const QString file =
        write("in.csv",
              "name,x,y,soil," + times + "\n007,500000,4000000,clay,0.1,\n=B,500100,4000100,sand,1.234,5\n");
    for (const QString crs : {"", "EPSG:32613"}) {
      const QVariantMap more = crs.isEmpty() ? QVariantMap() : QVariantMap{{"INPUT_CRS", crs}};
      const CurveLayer direct = read(file, more);
      for (const QString format : {"gpkg", "geojson", "csv"}) {
        SCOPED_TRACE(QStringList({times, crs, format}).join(' ').toStdString());
        const CurveLayer layer = build(QVariantMap{{"INPUT", file}} | more, "out." + format);
        EXPECT_EQ(describe(layer), describe(direct));
        EXPECT_EQ(layer.slices.axis.kind, direct.slices.axis.kind);
        EXPECT_EQ(layer.sites.crs.authid(), crs);
        EXPECT_EQ(layer.sites.attributes[1].value(layer.sites.fields.lookupField("soil")).toString(), "sand");
      }
    }
  }
}

TEST_F(CurvesAlgorithm, RefusesAShapefileUnlessTheListsFit) {
  EXPECT_EQ(describe(build({{"INPUT", example("tmax.csv")}}, "short.shp")),
            describe(read(example("tmax.csv"))));
  EXPECT_THAT(
      refusal("curves", series(48, 1, [](int i) { return i; }) | QVariantMap{{"OUTPUT", path("out.shp")}}),
      Mentions("OUTPUT"));
  EXPECT_FALSE(QFile::exists(path("out.shp")));
}

TEST_F(CurvesAlgorithm, JoinsTablesByLooseIds) {
  const QVariantMap stations{{"INPUT", write("s.csv", "id,code,x,y\n1,007,0,0\n2,Old Town,1,0\n")}};
  const QString expected = "1,2 | 007@0,0: 1 2 | Old Town@1,0: 3 4";
  for (const QByteArray table : {"day,Old.Town,X007,Other\n1,3,1,0\n2,4,2,0\n",
                                 "site,day,v\n7,1,1\nOLD TOWN,2,4\n7,2,2\nOLD TOWN,1,3\nOther,1,0\n",
                                 "site,d1,d2\nOld Town,3,4\n007,1,2\nOther,0,0\n"}) {
    EXPECT_EQ(describe(build(stations | QVariantMap{{"TABLE", write("t.csv", table)}})), expected);
    EXPECT_THAT(last.warnings, Mentions("Other"));
  }
  EXPECT_THAT(refusal("curves", stations | QVariantMap{{"TABLE", write("t.csv", "day,P,Q\n5,3,4\n")}}),
              Mentions("ID_FIELD"));
}

TEST_F(CurvesAlgorithm, AggregatesAndFolds) {
  const QVariantMap hours = series(48, 1, [](int i) { return i == 47 ? -9999 : i; });
  EXPECT_EQ(describe(build(hours | QVariantMap{{"AGGREGATE", "day"}})),
            "2023-01-01,2023-01-02 | A@0,0: 11.5 35");
  EXPECT_EQ(describe(build(hours |
                           QVariantMap{{"AGGREGATE", "day"}, {"STATISTIC", "maximum"}, {"UTC_OFFSET", -5}})),
            "2022-12-31,2023-01-01,2023-01-02 | A@0,0: 4 28 46");
  const CurveLayer day = build(hours | QVariantMap{{"FOLD", "day"}});
  EXPECT_EQ(day.slices.times, Vector::LinSpaced(24, 0, 23));
  EXPECT_EQ(day.values(0, 5), 17);
  EXPECT_EQ(day.values(0, 23), 23);

  const QVariantMap days = series(731, 24, [](int) { return 1; });
  const CurveLayer year =
      build(days | QVariantMap{{"AGGREGATE", "month"}, {"STATISTIC", "sum"}, {"FOLD", "year"}});
  EXPECT_EQ(year.slices.axis.kind, TimeAxis::Kind::MonthName);
  EXPECT_EQ(year.values(0, 1), 28.5);
  EXPECT_EQ(build(days | QVariantMap{{"FOLD", "year"}}).values.cols(), 365);
  EXPECT_EQ(labelsOf(build(days | QVariantMap{{"FOLD", "week"}}).slices), "1,2,3,4,5,6,7");
  EXPECT_THAT(refusal("curves", days | QVariantMap{{"AGGREGATE", "month"}, {"FOLD", "week"}}),
              Mentions("shorter"));
}

TEST_F(CurvesAlgorithm, AggregatesNumberedHoursAndKeepsPartialSumsOut) {
  QByteArray table = "hour,A,B\n";
  for (int hour = 1; hour <= 48; ++hour)
    table += QByteArray::number(hour) + (hour == 25 ? ",1,\n" : ",1,2\n");
  const QVariantMap parameters{{"INPUT", write("s.csv", "id,x,y\nA,0,0\nB,1,0\n")},
                               {"TABLE", write("t.csv", table)},
                               {"AGGREGATE", "day"},
                               {"STATISTIC", "sum"}};
  EXPECT_EQ(describe(build(parameters)), "1,2 | A@0,0: 24 24 | B@1,0: 48 nan");
  EXPECT_EQ(build(parameters | QVariantMap{{"COVERAGE", 0.9}}).values(1, 1), 46);
}

TEST_F(CurvesAlgorithm, ARepeatedRowIsPointedOutAndMakesNoGapInOtherSums) {
  const QString table = write("t.csv",
                              "id,x,y,date,rain\nA,0,0,2024-01-01,1\nB,1,0,2024-01-01,4\n"
                              "A,0,0,2024-01-02,2\nB,1,0,2024-01-02,5\nA,0,0,2024-01-01,1\n");
  EXPECT_EQ(describe(build({{"INPUT", table}, {"AGGREGATE", "month"}, {"STATISTIC", "sum"}})),
            "2024-01-01 | A@0,0: 4 | B@1,0: 9");
  EXPECT_THAT(last.warnings, Mentions("1 value(s) repeat"));
}

TEST_F(CurvesAlgorithm, PunctuationBetweenDigitsTellsIdsApart) {
  EXPECT_EQ(describe(build({{"INPUT", write("s.csv", "id,x,y\n1-12,0,0\n2-3,1,0\n")},
                            {"TABLE", write("t.csv", "day,11-2,X2.3\n1,7,3\n2,8,4\n")}})),
            "1,2 | 2-3@1,0: 3 4");
  EXPECT_THAT(last.warnings, Mentions("11-2"));
}

TEST(CurveLimits, AllowAMillionStationsAndRefuseBeyond) {
  using namespace input;
  EXPECT_NO_THROW(checkCurveLimits(1'000'000, 52));
  EXPECT_THROW(checkCurveLimits(kMostStations + 1, 1), InputError);
  EXPECT_THROW(checkCurveLimits(1, kMostTimes + 1), InputError);
  EXPECT_THROW(checkCurveLimits(1'000'000, 365), InputError);
}

}  // namespace curvekrige
