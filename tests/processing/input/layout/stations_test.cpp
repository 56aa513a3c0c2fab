#include "tests/processing/input/fixture.h"

namespace curvekrige {

using StationRows = ReaderTest;

TEST_F(StationRows, AnIdThatMovesALittleIsOneStationAndFarIsTwo) {
  const CurveLayer layer = readText(
      "id,lon,lat,day,t\nA,10,50,1,1\nA,10.001,50,2,2\nB,11,50,1,3\nB,11,51.8,2,4\nB,11,51.8,3,5\nB,11,50,3,"
      "6\n");
  EXPECT_EQ(describe(layer), "1,2,3 | A@10,50: 1 2 nan | B@11,50: 3 nan 6 | B@11,51.8: nan 4 5");
  EXPECT_THAT(last.warnings, testing::AllOf(Mentions("A (71.5 m)"), Mentions("kept apart as stations: B")));
}

TEST_F(StationRows, ScansWithTheirOwnClockRunAlongDepth) {
  const QByteArray file =
      "cast,x,y,time,depth,t\nA,0,0,2023-01-01T23:59:40,2,9\nA,0,0,2023-01-02T00:00:00,10,8\nA,0,0,2023-01-"
      "02T00:00:20,20,7\n";
  EXPECT_EQ(describe(readText(file)), "2,10,20 | A@0,0: 9 8 7");
  EXPECT_EQ(labelsOf(readText("well,x,y,date,depth\nA,0,0,2023-01-01,2\nA,0,0,2023-02-01,10\n").slices),
            "2023-01-01,2023-02-01");
}

TEST_F(StationRows, ColumnsJoinInSpiteOfAnAffix) {
  const QString list = write("list.csv", "name,x,y\nBosque,1,2\nIDRD,3,4\n");
  const QString expected = "1,2 | Bosque@1,2: 1 2 | IDRD@3,4: 3 4";
  const CurveLayer layer =
      read(list, {{"TABLE", write("a.csv", "hour,PM10bosque,PM10idrd\n1,1,3\n2,2,4\n")}});
  EXPECT_EQ(describe(layer), expected);
  EXPECT_EQ(layer.variable.name, "PM10");
  const QString both = write("b.csv", "hour,bosque_no2,idrd_no2,bosque_o3,idrd_o3\n1,1,3,9,9\n2,2,4,9,9\n");
  EXPECT_THAT(refusal("curves", {{"INPUT", list}, {"TABLE", both}}), Mentions("VARIABLE"));
  EXPECT_EQ(describe(read(list, {{"TABLE", both}, {"VARIABLE", "no2"}})), expected);
}

TEST_F(StationRows, ATableJoinsByAFieldOfAnotherName) {
  const QString list = write("list.csv", "country,id,x,y\nDE,11,1,2\nDE,11,1,2\nDE,12,3,4\n");
  const QString table = write("t.csv", "country,gadget,day,t\nDE,11,1,1\nDE,11,2,2\nDE,12,1,3\nDE,12,2,4\n");
  EXPECT_EQ(describe(read(list, {{"TABLE", table}, {"TABLE_ID_FIELD", "gadget"}})),
            "1,2 | 11@1,2: 1 2 | 12@3,4: 3 4");
}

TEST_F(StationRows, AWaterYearStartsInTheCalendarYearBefore) {
  const QByteArray months = ",oct,nov,dec,jan,feb,mar,apr,may,jun,jul,aug,sep\n",
                   values = ",1,2,3,4,5,6,7,8,9,10,11,12\n";
  const auto file = [&](const QByteArray &name, const QByteArray &one, const QByteArray &next) {
    return "id,x,y," + name + months + "A,0,0," + one + values + "A,0,0," + next + values;
  };
  const auto start = [&](const QByteArray &text, const QVariantMap &more = {}) {
    return labelsOf(readText(text, more).slices).left(21);
  };
  EXPECT_EQ(start(file("WY", "2021", "2022")), "2020-10-01,2020-11-01");
  EXPECT_EQ(start(file("year", "2010/11", "2011/12")), "2010-10-01,2010-11-01");
  EXPECT_THAT(refusalOf(file("year", "2021", "2022")), Mentions("YEARS"));
  EXPECT_EQ(start(file("year", "2021", "2022"), {{"YEARS", "starting"}}), "2021-10-01,2021-11-01");
  EXPECT_EQ(start(file("year", "2021", "2022"), {{"YEARS", "calendar"}}), "2021-01-01,2021-02-01");
  EXPECT_EQ(start("id,x,y,water_year,month,p\nA,0,0,2021,12,1\nA,0,0,2021,1,2\n"), "2020-12-01,2021-01-01");
}

TEST_F(StationRows, DaysOfAWaterYearCountFromOctober) {
  EXPECT_EQ(
      labelsOf(readText("id,x,y,water_year,day_of_water_year,swe\nA,0,0,2021,1,1\nA,0,0,2021,93,2\n").slices),
      "2020-10-01,2021-01-01");
}

TEST_F(StationRows, UniversalTimeIsPreferredToLocal) {
  EXPECT_EQ(labelsOf(readText("id,x,y,Date Local,Time Local,Date GMT,Time "
                              "GMT,value\nA,0,0,2023-01-01,20:00,2023-01-02,02:00,1\nA,0,0,2023-01-01,21:00,"
                              "2023-01-02,03:00,2\n")
                         .slices),
            "2023-01-02T02:00:00Z,2023-01-02T03:00:00Z");
}

TEST_F(StationRows, AZoneBesideTheTimeIsApplied) {
  EXPECT_EQ(labelsOf(readText("id,x,y,datetime,tz_cd,q\nA,0,0,2023-11-05 01:00,EDT,1\nA,0,0,2023-11-05 "
                              "01:00,EST,2\nA,0,0,2023-11-05 02:00,EST,2\n")
                         .slices),
            "2023-11-05T05:00:00Z,2023-11-05T06:00:00Z,2023-11-05T07:00:00Z");
}

}  // namespace curvekrige
