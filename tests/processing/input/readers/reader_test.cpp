#include "tests/processing/input/fixture.h"

namespace curvekrige {

using Reader = ReaderTest;

TEST_F(Reader, ReadsOrdinaryFilesAsCleanOnes) {
  const QString expected = "Jan,Feb | Ä@1,2: 1234.5 -3 | 007@3,4: 5 nan";
  const QString clean = "id,x,y,jan,feb\nÄ,1,2,1234.5,-3\n007,3,4,5,NA\n";
  const QList<QByteArray> files{
      clean.toUtf8(), clean.toLatin1(), "\xEF\xBB\xBF" + clean.toUtf8().replace('\n', "\r\n"),
      "\xFF\xFE" + QByteArray(reinterpret_cast<const char *>(clean.utf16()), 2 * clean.size()),
      // NOLINTNEXTLINE(bugprone-suspicious-missing-comma): long files span several literals
      "sep=;\nRain, "
      "north\n\nStation;Easting;Northing;Januar;Februar;\n-;m;m;mm;mm;\nÄ;1;2;1.234,5;-3;\n;;;;;\n007;3;4;5;#"
      "N/A;\nSource: us\n",
      "# exported today\nFeb, Jan, \"Y (m)\", X (m), Site ID\n-3, \"1,234.5\", 2, 1, Ä\n, 5, 4, 3, "
      "007\n-3,1239.5,6,4,Total",
      "name\tWKT\ttmaxJan\ttmaxFeb\nÄ\tPOINT Z (1 2 9)\t1234.5 mm\t-3 mm\n007\tMULTIPOINT ((3 4))\t5 mm\t\n",
      "code  x  y  pm10_jan pm10_feb\nÄ  1 2 1234.5 -3\n007 3 4 5 -9999\n",
      "id,station,x,y,month,pm10\n1,Ä,1,2,Feb,-3\n2,007,3,4,Jan,5\n3,Ä,,,Jan,1234.5\n4,007,3,4,Feb,\n",
      "id,x,y,times,values\nÄ,1,2,\"[\"\"Feb\"\",\"\"Jan\"\"]\",\"[-3,1234.5]\"\n007,3,4,[Jan],[5]\n"};
  for (const QByteArray &file : files) EXPECT_EQ(describe(readText(file)), expected) << file.toStdString();
}

TEST_F(Reader, FindsTimesInFieldNames) {
  const QMap<QByteArray, QString> cases{{"d002,d001", "1,2"},
                                        {"2001,2002", "2001,2002"},
                                        {"pm10_2020,pm10_2021", "2020,2021"},
                                        {"no2_05,no2_06", "5,6"},
                                        {"X2024.01.11,X2024.01.12", "2024-01-11,2024-01-12"},
                                        {"ndvi_20240111,ndvi_20240212", "2024-01-11,2024-02-12"},
                                        {"2024-01,2024-02", "2024-01-01,2024-02-01"},
                                        {"y2023m12,y2024m01", "2023-12-01,2024-01-01"},
                                        {"clay_0_5cm_mean,clay_5_15cm_mean", "2.5 cm,10 cm"},
                                        {"-10,-5", "-10,-5"},
                                        {"00:00,06:30", "0 h,6.5 h"},
                                        {"tmaxjan,tmaxfeb", "Jan,Feb"}};
  for (const QByteArray &names : cases.keys()) {
    EXPECT_EQ(labelsOf(readText("id,x,y,height," + names + "\nA,0,0,9,1,2\n").slices), cases[names])
        << names.toStdString();
  }
}

TEST_F(Reader, TakesStatedFieldsAndTimes) {
  const QByteArray file = "id,x,y,tmax_jan,tmin_jan,tmax_feb,tmin_feb,low,high\nA,0,0,1,2,3,4,5,M\n";
  EXPECT_THAT(refusalOf(file), Mentions("Set FIELDS"));
  EXPECT_EQ(describe(readText(file, {{"FIELDS", "tmin_*"}})), "Jan,Feb | A@0,0: 2 4");
  EXPECT_EQ(describe(readText(file, {{"FIELDS", "low"}})), "1 | A@0,0: 5");
  EXPECT_EQ(
      describe(readText(file, {{"FIELDS", "low;high;tmax_jan"}, {"TIMES", "30:10:-10"}, {"NODATA", "M"}})),
      "10,20,30 | A@0,0: 1 nan 5");
  EXPECT_THAT(refusalOf(file, {{"FIELDS", "tmin_*"}, {"TIMES", "1:3"}}), Mentions("TIMES lists 3"));
}

TEST_F(Reader, AddsUpTimeColumns) {
  EXPECT_EQ(labelsOf(readText("id,x,y,year,month,day,t2m\nA,0,0,2024,2,1,5\nA,0,0,2024,1,31,6\n").slices),
            "2024-01-31,2024-02-01");
  EXPECT_EQ(labelsOf(readText("id,x,y,date,hour,v\nA,0,0,2024-01-31,1,5\nA,0,0,2024-01-31,24,6\n").slices),
            "2024-01-31T00:00:00Z,2024-01-31T23:00:00Z");
  EXPECT_EQ(
      labelsOf(
          readText("id,x,y,date,top_cm,bottom_cm,ph\nA,0,0,2024-01-31,0,10,5\nA,0,0,2024-01-31,10,30,6\n")
              .slices),
      "5 cm,20 cm");
  EXPECT_EQ(describe(readText("id,x,y,year,jan,feb,mar\nA,0,0,2023,1,2,3\nA,0,0,2024,4,,\n")),
            "2023-01-01,2023-02-01,2023-03-01,2024-01-01 | A@0,0: 1 2 3 4");
}

TEST_F(Reader, KeepsAStationTogetherWhenItsIdIsSpelledTwoWays) {
  EXPECT_EQ(describe(readText("id,x,y,day,v\nBern,0,0,1,1\nBern,0,0,2,2\nBERN.,0,0,3,3\nBern,0,0,4,4\n")),
            "1,2,3,4 | Bern@0,0: 1 2 3 4");
}

TEST_F(Reader, TellsNotesAndSummariesFromData) {
  EXPECT_EQ(describe(readText(
                "id,x,y,day,kind,v\nA,0,0,1,mean,1\nA,0,0,2,mean,2\nKindly lent by us, and others\n")),
            "1,2 | A@0,0: 1 2");
  EXPECT_EQ(last.warnings, "");
}

TEST_F(Reader, NeverTakesALongTableForTwins) {
  EXPECT_THAT(refusalOf("id,x,y,visit,v\nA,0,0,a,1\nA,0,0,b,2\n", {{"FIELDS", "v"}}),
              Mentions("curvekrige:curves"));
  EXPECT_THAT(refusalOf("id,x,y,day,pm10,pm25\nA,0,0,1,1,2\nA,0,0,2,3,4\n"), Mentions("VALUE_FIELD"));
  EXPECT_THAT(refusalOf("id,x,y,day,element,value\nA,0,0,1,tmin,2\nA,0,0,2,tmax,4\n"),
              Mentions("several variables"));
}

TEST_F(Reader, DropsMergesAndSaysSo) {
  const CurveLayer layer = readText(
      "id,lon,lat,height,t1,t2,t3,t4\nWest,-169.9,5,10,1,,2,\nEast,190.1,5,20,3,,-999,\n"
      "Quarry,1,1,0,,,,\nLost,,,0,1,,1,\nB,2,2,,4,,5,\n");
  EXPECT_EQ(describe(layer), "1,2,3 | West@-169.9,5: 2 nan 2 | B@2,2: 4 nan 5");
  for (const char *word : {"West, East", "no values: Quarry", "no location: Lost", "-999"})
    EXPECT_THAT(last.warnings, Mentions(word));
  EXPECT_EQ(numericField(selectSites(layer.sites, {1, 0}), "height")[1], 15);
  EXPECT_TRUE(std::isnan(numericField(layer.sites, "height")[1]));
  EXPECT_THROW(numericField(layer.sites, "id"), InputError);
  EXPECT_THROW(numericField(layer.sites, "depth"), InputError);
  EXPECT_EQ(readText("id,x,y,t1,t2\nA,0,0,-999,-1200\nB,1,0,-800,5\n").values(0, 0), -999);
}

TEST_F(Reader, RefusesWithCauseAndRemedy) {
  EXPECT_THAT(refusalOf("id,x,y,t1,t2\nA,0,0,3O.5,1\n"),
              Mentions("Station 'A' has the text '3O.5' in the field 't1'"));
  EXPECT_THAT(refusalOf("id,lon,lat,t1,t2\nA,40,-105,1,1\n"), Mentions("beyond 90"));
  EXPECT_THAT(refusalOf("id,x,y,t1,t2\nA,0,0,1,1\nB,0,0,1,1\nC,1,0,1,1\n"), Mentions("at least 3"));
  EXPECT_THAT(refusalOf("id,x,y,t1,t2\nA,0,0,1,5,2,5\nB,0,1,1,2\n"), Mentions("cells"));
  EXPECT_THAT(refusalOf("id\tx\ty\tt1\tt2\nA\t0\t0\t1,234\t2,345\n"), Mentions("DECIMAL_MARK"));
  EXPECT_THAT(refusalOf("id,x,y,t1,t2\n\"A,0,0,1,2\n"), Mentions("quotation mark"));
  EXPECT_THAT(refusalOf("id,x,y,times,values\nA,0,0,[1],[1 2]\n"), Mentions("2 values but 1 times"));
  EXPECT_THAT(refusalOf("id,t1,t2\nA,1,2\n"), Mentions("no coordinates"));
  EXPECT_THAT(refusalOf("id,x,y,t1,t2\n"), Mentions("no rows"));
  EXPECT_THAT(refusalOf(""), Mentions("empty"));
}

TEST_F(Reader, InterpolatesRaggedProfilesWithinTheirRanges) {
  QByteArray file = "id,x,y,depth,value\n";
  for (int station = 0; station < 8; ++station) {
    for (int i = 0; i < 5; ++i) {
      const double depth = 10 * i + 1.1 * station;
      file += QString("S%1,%1,0,%2,%3\n").arg(station).arg(depth).arg(2 * depth + station).toUtf8();
    }
  }
  const CurveLayer layer = readText(file);
  EXPECT_THAT(last.warnings, Mentions("interpolated"));
  ASSERT_GT(layer.values.cols(), 5);
  for (int station = 0; station < 8; ++station) {
    for (Index t = 0; t < layer.values.cols(); ++t) {
      const double depth = layer.slices.times[t];
      const bool isInside = depth >= 1.1 * station && depth <= 40 + 1.1 * station;
      EXPECT_THAT(layer.values(station, t),
                  testing::NanSensitiveDoubleNear(isInside ? 2 * depth + station : kNoData, 1e-9));
    }
  }
}

TEST_F(Reader, PutsOtherLayersInTheStationsCrs) {
  const QgsCoordinateReferenceSystem utm("EPSG:32631");
  const QString degrees = write("d.csv", "id,lon,lat,t1,t2\nA,3,0,1,2\nB,3,1,1,2\nC,4,0,1,2\n");
  const QString plane = write("p.csv", "x;y\n0,1;2\n0,1;2\n");
  const Outcome outcome = within({{"TARGETS", plane}, {"COVARIABLES", QVariantList{degrees, degrees}}},
                                 [&](const Opened &opened, Log &feedback) {
                                   const Sites sites = readSites(opened.points.value(), utm, feedback);
                                   EXPECT_EQ(sites.ids, (QStringList{"1", "2"}));
                                   EXPECT_EQ(sites.xy(1, 0), 0.1);
                                   const std::vector<CurveLayer> layers =
                                       readCurveLayers(opened.others, utm, feedback);
                                   ASSERT_EQ(layers.size(), 2);
                                   EXPECT_NEAR(layers[1].sites.xy(0, 0), 500000, 1e-6);
                                 });
  EXPECT_EQ(outcome.error, "");
}

TEST_F(Reader, JoinsByIdsRatherThanRowNumbers) {
  const QString expected = "Jan,Feb | 1@0,0: 10 11 | 2@1,0: 20 21";
  const auto joined = [&](const QByteArray &stations, const QByteArray &table) {
    return describe(build({{"INPUT", write("s.csv", stations)}, {"TABLE", write("t.csv", table)}}));
  };
  const QByteArray stations = "station,x,y\n1,0,0\n2,1,0\n";
  for (const QByteArray names : {",site", "id,station"})
    EXPECT_EQ(joined(stations, names + ",jan,feb\n1,2,20,21\n2,1,10,11\n"), expected) << names.toStdString();
  EXPECT_EQ(joined(stations, ",jan,feb\n2,20,21\n1,10,11\n"), expected);
  EXPECT_EQ(joined("id,station,x,y\n2,1,0,0\n1,2,1,0\n", "station,jan,feb\n2,20,21\n1,10,11\n"), expected);
}

TEST_F(Reader, TellsIdsApartByTheirBrackets) {
  const QString stations = write("s.csv", "id,x,y\nDenver (North),0,0\nAkron (CO),1,0\nErie,2,0\n");
  const QString table =
      write("t.csv", "id,jan,feb\nDENVER (north),1,2\nDenver (South),7,8\nAkron,3,4\nErie (mm),5,6\n");
  EXPECT_EQ(describe(build({{"INPUT", stations}, {"TABLE", table}})),
            "Jan,Feb | Denver (North)@0,0: 1 2 | Akron (CO)@1,0: 3 4 | Erie@2,0: 5 6");
  EXPECT_THAT(last.warnings, Mentions("'Denver (South)'"));
  EXPECT_THAT(last.log, Mentions("'Akron' as 'Akron (CO)'"));
}

TEST_F(Reader, ReadsDecimalCommasInListsDegreesAndNoData) {
  const auto listed = [](const QByteArray &list) { return "id,x,y,values\nA,0,0,\"[" + list + "]\"\n"; };
  EXPECT_EQ(describe(readText(listed("1,250; 2,5"))), "1,2 | A@0,0: 1.25 2.5");
  EXPECT_THAT(refusalOf(listed("1,250; 2")), Mentions("DECIMAL_MARK"));
  for (const char *list : {"1,250; 2", "1.250, 2"})
    EXPECT_EQ(describe(readText(listed(list), {{"DECIMAL_MARK", "comma"}})), "1,2 | A@0,0: 1.25 2") << list;
  EXPECT_EQ(describe(readText("id;lon;lat;t1;t2\nA;7;45;1;2\nB;7,125;45,125;3;4\n")),
            "1,2 | A@7,45: 1 2 | B@7.125,45.125: 3 4");
  EXPECT_EQ(describe(readText("id;x;y;t1;t2;t3\nA;0;0;9;-8,9;1,5\n", {{"NODATA", "-8,9"}})),
            "1,2,3 | A@0,0: 9 nan 1.5");
}

TEST_F(Reader, TellsDecimalHoursFromMinutes) {
  const QMap<QByteArray, QString> cases{
      {"6.5", "06:30"}, {"\"6,75\"", "06:45"}, {"6.25", "06:15"}, {"6.30", "06:30"}, {"0630", "06:30"}};
  for (const QByteArray &hour : cases.keys()) {
    EXPECT_EQ(
        labelsOf(
            readText("id,x,y,date,hour,v\nA,0,0,2024-01-31,6,1\nA,0,0,2024-01-31," + hour + ",2\n").slices),
        "2024-01-31T06:00:00Z,2024-01-31T" + cases[hour] + ":00Z")
        << hour.toStdString();
  }
}

TEST_F(Reader, AddsAnHourToADayOfTheYearButNotToADateTime) {
  for (const char *file :
       {"id,x,y,year,doy,hour,v\nA,0,0,2024,31,0,1\nA,0,0,2024,31,1,2\n",
        "id,x,y,datetime,hour,v\nA,0,0,2024-01-31 00:00:00,0,1\nA,0,0,2024-01-31 01:00:00,1,2\n"}) {
    EXPECT_EQ(describe(readText(file)), "2024-01-31T00:00:00Z,2024-01-31T01:00:00Z | A@0,0: 1 2") << file;
  }
}

TEST_F(Reader, KeepsTheOrderOfTimeFieldsThatItCannotName) {
  const QString file = write("parts.csv", "id,x,y,yr,mm,dd,v\nA,0,0,2024,1,31,1\nA,0,0,2024,2,1,2\n");
  EXPECT_EQ(labelsOf(build({{"INPUT", file}, {"TIME_FIELD", "yr;mm;dd"}}).slices), "2024-01-31,2024-02-01");
}

TEST_F(Reader, TellsDaysOfTheYearFromLayers) {
  EXPECT_EQ(labelsOf(readText("id,x,y,month,day,v\nA,0,0,1,15,1\nA,0,0,2,15,2\n").slices), "15,46");
  EXPECT_EQ(labelsOf(readText("id,x,y,05-10,10-20\nA,0,0,1,2\n").slices), "7.5,15");
}

TEST_F(Reader, TakesNoEverydayWordForAMonth) {
  const QMap<QByteArray, QString> cases{{"jan,feb,avg", "Jan,Feb | A@0,0: 1 2"},
                                        {"mai,aug,avg", "May,Aug | A@0,0: 1 2"},
                                        {"set,aug,sep", "Aug,Sep | A@0,0: 2 3"},
                                        {"maj,avg,okt", "May,Aug,Oct | A@0,0: 1 2 3"},
                                        {"set,out,nov", "Sep,Oct,Nov | A@0,0: 1 2 3"}};
  for (const QByteArray &names : cases.keys())
    EXPECT_EQ(describe(readText("id,x,y," + names + "\nA,0,0,1,2,3\n")), cases[names]) << names.toStdString();
}

TEST_F(Reader, GivesStatedTimesToRowsOfPeriods) {
  EXPECT_EQ(describe(readText("id,x,y,year,jan,feb\nA,0,0,2024,3,4\nA,0,0,2023,1,2\n", {{"TIMES", "1:4"}})),
            "1,2,3,4 | A@0,0: 1 2 3 4");
}

}  // namespace curvekrige
