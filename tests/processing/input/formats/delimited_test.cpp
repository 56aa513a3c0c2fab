#include "tests/processing/input/fixture.h"

namespace curvekrige {

using TextFormats = ReaderTest;

namespace {

const char *const kTwo = "2023-01-01,2023-01-02 | A@-100.5,40.25: 1.5 2 | B@-99,41: 3 4";

}

TEST_F(TextFormats, TakesIdAndPlaceFromAboveEachHeader) {
  const QList<QByteArray> files{
      "Station:;A\nLatitude:;40,25\nLongitude:;-100,5\ndate;t\n2023-01-01;1,5\n2023-01-02;2\n"
      "Station:;B\nLatitude:;41\nLongitude:;-99\ndate;t\n2023-01-01;3\n2023-01-02;4\n",
      "# station = A\n# Lat 40.25 N, Lon 100.5 W\ndate,t\n2023-01-01,1.5\n2023-01-02,2\n\n"
      "# station = B\n# Lat 41.0 N, Lon 99.0 W\ndate,t\n2023-01-01,3\n2023-01-02,4\n",
      "Site,A\nlat,40.25\nlon,-100.5\ndate,t\n2023-01-01,1.5\n2023-01-02,2\n"
      "Site,B\nlat,41\nlon,-99\ndate,t\n2023-01-01,3\n2023-01-02,4\n"};
  for (const QByteArray &file : files) EXPECT_EQ(describe(readText(file)), kTwo) << file.toStdString();
}

TEST_F(TextFormats, JoinsAListOfStationsAboveTheHeader) {
  const QList<QByteArray> files{
      "# SOURCE: \"us\n# STN   LON(east)  LAT(north)  TOWN\n# A:  -100.5  40.25  De Bilt\n# B:  -99  41  "
      "Eelde\n#\n"
      "# STN,YYYYMMDD,   TG\n#\n  A,20230101,  1.5\n  A,20230102,  2\n  B,20230101,  3\n  B,20230102,  4\n",
      "# id,lon,lat\n# A,-100.5,40.25\n# "
      "B,-99,41\nid,date,t\nA,2023-01-01,1.5\nA,2023-01-02,2\nB,2023-01-01,3\nB,2023-01-02,4\n",
      "location_id,latitude,longitude,elevation\nA,40.25,-100.5,9\nB,41,-99,8\n\nlocation_id,time,t\n"
      "A,2023-01-01,1.5\nA,2023-01-02,2\nB,2023-01-01,3\nB,2023-01-02,4\n"};
  for (const QByteArray &file : files) EXPECT_EQ(describe(readText(file)), kTwo) << file.toStdString();
}

// The head of a reply of USGS's former service of instantaneous values, with its list of qualification codes.
TEST_F(TextFormats, ReadsRdbWhoseColumnsDifferBySite) {
  const QByteArray comments = QByteArray("# a line, of \"notes\n").repeated(400);
  const QString sites =
      write("sites.rdb",
            comments +
                "agency_cd\tsite_no\tlat_va\tlong_va\tdec_lat_va\tdec_long_va\n5s\t15s\t9s\t9s\t16s\t16s\n"
                "USGS\t01\t401500\t1003000\t40.25\t-100.5\nUSGS\t02\t410000\t990000\t41\t-99\n");
  const QString values = write(
      "dv", comments +
                "agency_cd\tsite_no\tdatetime\t681_00060_00003\t681_00060_00003_cd\n5s\t15s\t20d\t14n\t10s\n"
                "USGS\t01\t2023-01-01\t1.5\tA\nUSGS\t01\t2023-01-02\tIce\tP Ice\n# next site\n"
                "agency_cd\tsite_no\tdatetime\t77_00060_00003\t77_00060_00003_cd\n5s\t15s\t20d\t14n\t10s\n"
                "USGS\t02\t2023-01-01\t3\tA:e\nUSGS\t02\t2023-01-02\t4\tP:<\n");
  EXPECT_EQ(describe(read(sites, {{"TABLE", values}})),
            "2023-01-01,2023-01-02 | 01@-100.5,40.25: 1.5 nan | 02@-99,41: 3 2");
}

TEST_F(TextFormats, ReadsFixedWidthListsWithSpacesInNames) {
  const QString values =
      write("values.csv", "id,date,t\nA,2023-01-01,1.5\nA,2023-01-02,2\nB,2023-01-01,3\nB,2023-01-02,4\n");
  const QList<QByteArray> lists{
      "ID  STATION NAME     LAT    LON\nA   Über den Berg  40.25 -100.5\nB   Elm            41.00  -99.0\n",
      "id lat lon name land\n-- --- --- ---- ----\nA    40.25  -100.5 Bad Elm    Hessen\nB    41.00   -99.0 "
      "Fir        Saar\n",
      "A   40.25 -100.5  600.0 ALDER\nB   41.00  -99.0   60.0 BIRCH 2 NW\n",
      "A   -100.5  40.25  ALDER, NE\nB    -99.0  41.00  BIRCH 2, NE\n"};
  for (const QByteArray &list : lists)
    EXPECT_EQ(describe(read(write("list.txt", list), {{"TABLE", values}})), kTwo) << list.toStdString();
}

TEST_F(TextFormats, RefusesToGuessLatitudeFromLongitudeWithoutAHeader) {
  EXPECT_THAT(refusalOf("A  50.25  9.5  ALDER\nB  51.00  8.5  BIRCH 2 NW\n"), Mentions("X_FIELD"));
}

TEST_F(TextFormats, KeepsBlankCellsOfFixedWidthInTheirColumns) {
  EXPECT_EQ(
      describe(readText(
          "id   x   y   jan   feb   mar\nA    1   2         2.5   3.5\nB    3   4   4.5         6.5\n")),
      "Jan,Feb,Mar | A@1,2: nan 2.5 3.5 | B@3,4: 4.5 nan 6.5");
}

// Sections III and IV of NCEI's GHCN-Daily readme.txt (github.com/cblument/GhcnStation, ghcnd-readme.txt).
TEST_F(TextFormats, ReadsGhcnFiles) {
  const QString list =
      write("ghcnd-stations.txt",
            "USC00000001  40.2500 -100.5000  600.0 NE ALDER 2 NW                     GSN HCN 72000\n"
            "GME00000002  41.0000  -99.0000   60.0    ELM\n");
  const QByteArray missing = QByteArray("-9999   ").repeated(28);
  const QByteArray line = "USC00000001202302TMAX  100  7  -15  7  900 X7" + missing + '\n';
  const QString expected = "2023-02-01,2023-02-02 | USC00000001@-100.5,40.25: 100 -15";
  EXPECT_EQ(describe(read(list, {{"TABLE", write("a.dly", line + QByteArray(line).replace("TMAX", "TMIN"))},
                                 {"VARIABLE", "tmax"}})),
            expected);
  const QByteArray year =
      "USC00000001,20230201,TMAX,100,,,7,\nUSC00000001,20230202,TMAX,-15,,,7,0700\nUSC00000001,20230203,TMAX,"
      "900,,X,7,\n";
  EXPECT_EQ(describe(read(list, {{"TABLE", write("2023.csv", year)}})), expected);
  EXPECT_THAT(refusal("curves", {{"INPUT", list}, {"TABLE", write("b.dly", line + line.left(90))}}),
              Mentions("cut short"));
}

TEST_F(TextFormats, ReadsOceanDataViewCasts) {
  const CurveLayer layer = readText(
      "//<Encoding>UTF-8</Encoding>\nStation\tyyyy-mm-ddThh:mm:ss.sss\tLongitude [degrees_east]\tLatitude "
      "[degrees_north]\t"
      "Depth [m]\tQV:SEADATANET\tTemperature [degC]\tQV:SEADATANET\n"
      "1\t2023-01-01T00:00\t30\t40\t5\t1\t19\t1\n\t\t\t\t10\t1\t18\t4\n\t\t\t\t20\t1\t17\t1\n"
      "2\t2023-01-02T00:00\t31\t41\t5\t4\t15\t1\n\t\t\t\t10\t1\t14\t1\n\t\t\t\t20\t1\t13\t1\n");
  EXPECT_EQ(describe(layer), "5 m,10 m,20 m | 1@30,40: 19 nan 17 | 2@31,41: nan 14 13");
  EXPECT_EQ(layer.variable.label(), "Temperature (°C)");
}

TEST_F(TextFormats, FindsTheHeaderAmongProseUnitsAndOtherTables) {
  const QList<QByteArray> files{
      "Bay\nLocation: 450900E 207200N, Lat 50.25 Lon -4.25, 63 metres\nEstimated data is marked with a * "
      "after the value, as are some more.\n"
      "   yyyy  mm   tmax     sun\n              degC   hours\n   2023   1   10.5    50.1#\n   2023   2   "
      "12.5*   50.1#  Provisional\n",
      "Namn;Nummer;Nät;Höjd\nBay;97400;ours;2.0\n\nFrån;Till;Latitud;Longitud\n2008;2024;50.25;-4."
      "25\n\nDatum;tmax;Kvalitet;;Not:\n"
      "2023-01-01;10.5;G;;text\n2023-02-01;12.5;G\n",
      "# Latitude (°N): 50.25\n# Longitude (°W): 4.25\n#YY  MM DD WSPD tmax\n#yr  mo dy m/s  degC\n2023 01 "
      "01 3.0 10.5\n2023 02 01 4.0 12.5\nEND_DATA\n"};
  for (const QByteArray &file : files)
    EXPECT_EQ(describe(readText(file, {{"VARIABLE", "tmax"}})),
              "2023-01-01,2023-02-01 | 1@-4.25,50.25: 10.5 12.5")
        << file.toStdString();
}

TEST_F(TextFormats, PartsAValueFromTheQualityCodeInItsCell) {
  EXPECT_EQ(
      describe(readText("id,x,y,day,TMP\nA,0,0,1,\"+0101,5\"\nA,0,0,2,\"+0400,7\"\nA,0,0,3,\"-0020,1\"\n")),
      "1,2,3 | A@0,0: 101 nan -20");
}

TEST_F(TextFormats, ReadsASeaBirdCast) {
  const QString file =
      write("a.cnv",
            "* Sea-Bird SBE 9 Data File:\n* NMEA Latitude = 50 15.00 N\n* NMEA Longitude = 001 30.00 W\n"
            "# name 0 = prDM: Pressure, Digiquartz [db]\n# name 1 = t090C: Temperature [ITS-90, deg C]\n# "
            "name 2 = flag:  0.000e+00\n# bad_flag = -9.990e-29\n*END*\n"
            "  2.000  10.5  0.000e+00\n  4.000 -9.990e-29  0.000e+00\n  6.000  12.5  0.000e+00\n  8.000  40  "
            "-9.990e-29\n");
  EXPECT_EQ(describe(read(file)), "2 dbar,4 dbar,6 dbar | 1@-1.5,50.25: 10.5 nan 12.5");
}

TEST_F(TextFormats, CountsAWorkbooksDatesFrom1904WhereItSaysSo) {
  const QString book =
      convert(write("in.csv", "id,e,n,date,t\nA,1,2,2019-12-31,1\nA,1,2,2020-01-01,2\n"), "book.xlsx");
  std::map<QString, QByteArray> members = unzip(book);
  QByteArray &workbook = members["xl/workbook.xml"];
  workbook.replace("<sheets>", "<workbookPr date1904=\"true\"/><sheets>");
  ASSERT_TRUE(workbook.contains("date1904=\"true\""));
  const QVariantMap places{{"X_FIELD", "e"}, {"Y_FIELD", "n"}};
  EXPECT_EQ(labelsOf(build(places | QVariantMap{{"INPUT", book}}).slices), "2019-12-31,2020-01-01");
  EXPECT_EQ(labelsOf(build(places | QVariantMap{{"INPUT", zip("mac.xlsx", members)}}).slices),
            "2024-01-01,2024-01-02");
}

}  // namespace curvekrige
