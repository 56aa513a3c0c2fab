// The layouts that the manual names. The values are invented, and each test names the source of its layout.
// A source with no address was read as it is copied or quoted in public repositories.
#include <QDir>

#include "tests/processing/input/fixture.h"

namespace curvekrige {
namespace {

class Agencies : public ReaderTest {
protected:
  QString folder(const QString &name, const std::map<QString, QByteArray> &files) const {
    QDir().mkpath(path(name));
    for (const auto &[file, contents] : files) write(name + '/' + file, contents);
    return path(name);
  }
  static QString valuesOf(const CurveLayer &layer) { return describe(layer).section(": ", 1); }
  /// One station of NOAA's, whose rows end in these cells.
  QString noaa(const QByteArray &names, const QByteArrayList &rows, const QString &variable) {
    QByteArray text = "STATION,DATE,LATITUDE,LONGITUDE,ELEVATION,NAME," + names + '\n';
    for (int k = 0; k < rows.size(); ++k)
      text +=
          "123,2021-03-0" + QByteArray::number(k + 1) + ",41.5,-99.5,600,\"ELM, NE US\"," + rows[k] + '\n';
    return valuesOf(readText(text, {{"VARIABLE", variable}}));
  }
};

}  // namespace

// NCEI's GHCN-Daily readme.txt (github.com/cblument/GhcnStation, ghcnd-readme.txt) for the flags, and its
// "Global Summary of the Month (GSOM) Data Files" of 27 March 2017 and gsom_sample_csv.csv for the lists.
TEST_F(Agencies, NoaaListsHaveAQualityFlagOnlyInSomeOfTheirForms) {
  EXPECT_EQ(
      noaa("PRCP,PRCP_ATTRIBUTES",
           {R"(1,"T,,7,0700")", R"(2,",X,7,")", R"(3,",,W")", R"(4,"2,T,,W")", R"(5,",,K,W")", R"(6,",W")"},
           "PRCP"),
      "1 nan 3 4 nan 6");
  EXPECT_EQ(
      noaa("EMXT,EMXT_ATTRIBUTES", {R"(1,",W,09,")", R"(2,"1,X,30,+")", R"(3,",T,W,03,")", "4,I"}, "EMXT"),
      "1 2 3 4");
  EXPECT_THAT(last.warnings, testing::Not(Mentions("flag")));
}

// NCEI's description of GSOD, as the README of the R package GSODR quotes it, for the flags of rain. The rows
// of NCEI's files 72793524234.csv (2023) and 01003099999.csv (2020), as others quote them, for STP.
TEST_F(Agencies, GsodDropsTheThousandOfPressureAndMarksUnreportedRain) {
  EXPECT_EQ(noaa("STP,STP_ATTRIBUTES", {"998.1,24", "003.5,24", "999.9, 0", "999.9,18", "000.0,8"}, "STP"),
            "998.1 1003.5 nan 999.9 1000");
  EXPECT_THAT(last.warnings, Mentions("2 value(s) below 100"));
  EXPECT_EQ(noaa("STP", {"998.1", "999.9", "003.5"}, "STP"), "998.1 nan 1003.5");
  EXPECT_EQ(noaa("stp,Stp Attributes", {"3.5,24", "999.9,18"}, "STP"), "1003.5 999.9");
  EXPECT_EQ(noaa("STP", {"1.5", "2.5"}, "STP"), "1.5 2.5");
  EXPECT_EQ(noaa("PRCP,PRCP_ATTRIBUTES", {"0.3,G", "0.00,I", "0.00,H", "99.99, ", "0.2,D"}, "PRCP"),
            "0.3 nan 0 nan 0.2");
  EXPECT_THAT(last.warnings, testing::AllOf(Mentions("are gaps: 1 with 'I'"), Mentions("kept: 1 with 'H'")));
  noaa("SNDP", {"999.9", "999.9"}, "SNDP");
  EXPECT_THAT(last.warnings, Mentions("Every value is 999.9"));
}

// The quality codes of NCEI's ISD format document, and the header of its global-hourly CSV files.
TEST_F(Agencies, IsdHasACodeInEachCell) {
  EXPECT_EQ(
      noaa("QUALITY_CONTROL,WND,TMP,SLP",
           {R"(V020,"100,1,N,0031,1","+0042,1","99999,9")", R"(V020,"100,1,N,0031,1","+9999,9","10120,1")",
            R"(V020,"100,1,N,0031,1","+0300,2","10120,1")", R"(V020,"100,1,N,0031,1","-0011,5","10120,1")"},
           "TMP"),
      "42 nan nan -11");
}

// NCEI's isd-lite-format.txt, and the head of its isd-history.csv.
TEST_F(Agencies, IsdLiteJoinsByTwoFieldsAndHasTraces) {
  const QString list = write("isd-history.csv",
                             "USAF,WBAN,STATION NAME,CTRY,STATE,ICAO,LAT,LON,ELEV(M),BEGIN,END\n"
                             "999999,00111,ELM,US,NE,,+41.500,-099.500,+0600.0,19900101,20240101\n"
                             "999999,00222,FIR,US,NE,,+42.000,-098.000,+0500.0,19900101,20240101\n"
                             "012340,99999,OAK,NO,,,+60.000,+010.000,+0100.0,19900101,20240101\n");
  const QByteArray rows =
      "2021 03 01 00    -1   -20 10101   180    20     8    -1 -9999\n"
      "2021 03 01 01 -9999   -20 10101   180    20     8     5 -9999\n"
      "2021 03 01 02    12   -20 10101   180    20     8     0 -9999\n";
  const QString files = folder("lite", {{"999999-00222-2021", rows}, {"012340-99999-2021", rows}});
  EXPECT_EQ(valuesOf(read(list, {{"TABLE", files}, {"VARIABLE", "field_5"}})),
            "-1 nan 12 | 012340-99999@10,60: -1 nan 12");
  const CurveLayer rain = read(list, {{"TABLE", files}, {"VARIABLE", "field_11"}});
  EXPECT_EQ(rain.sites.ids[0], "999999-00222");
  EXPECT_EQ(rain.values.row(0).sum(), 5);
  EXPECT_THAT(last.warnings, Mentions("2 trace"));
  const QString joined =
      write("a.csv", "STATION,DATE,t\n99999900111,2021-03-01,1\n99999900111,2021-03-02,2\n");
  EXPECT_EQ(read(list, {{"TABLE", joined}}).sites.ids, QStringList{"999999-00111"});
  EXPECT_THAT(refusal("curves", {{"INPUT", list}, {"TABLE", write("999999-00111-2021", rows.chopped(9))}}),
              Mentions("cut short"));
}

// The comments of a reply from daggegevens.knmi.nl/klimatologie/daggegevens.
TEST_F(Agencies, KnmiNamesItsTraceInTheLegend) {
  const QByteArray file =
      "# STN         LON(east)   LAT(north)  ALT(m)      NAME\n# 901         5.000       52.000      -1.00   "
      " "
      "   Ergens\n"
      "# TN        : Minimum (in 0.1 graden)\n"
      "# RH        : Neerslag, per dag (in 0.1 mm) (-1 voor <0.05 mm)\n"
      "# STN,YYYYMMDD,   TN,   RH\n  901,20210301,   -1,   -1\n  901,20210302,    4,   -1\n"
      "  901,20210303,    5,   12\n";
  EXPECT_EQ(valuesOf(readText(file, {{"VARIABLE", "RH"}})), "0 0 12");
  EXPECT_THAT(last.warnings, Mentions("2 trace"));
  EXPECT_EQ(valuesOf(readText(file, {{"VARIABLE", "TN"}})), "-1 4 5");
  EXPECT_EQ(valuesOf(readText(file, {{"VARIABLE", "RH"}, {"NODATA", "-1"}})), "12");
  noaa("RH", {"-1", "0", "-1", "0", "-1", "30"}, "RH");
  EXPECT_THAT(last.warnings, Mentions("-1 occurs 3 times"));
}

// DWD's KL_Tageswerte_Beschreibung_Stationen.txt (a copy is in github.com/schumadi/nd025-final), and the head
// of its produkt_klima_tag_20250205_20260808_00433.txt.
TEST_F(Agencies, DwdHasAZipForEachStation) {
  const QString list = write(
      "KL.txt",
      "Stations_id von_datum bis_datum Stationshoehe geoBreite geoLaenge Stationsname Bundesland Abgabe\r\n"
      "----------- --------- --------- ------------- --------- --------- ------------------------------- "
      "---------- ------\r\n"
      "00901 19700101 20240101             40     52.5000    9.5000 Bad Ulme             Hessen     Frei\r\n"
      "00902 19700101 20240101            410     51.0000    8.0000 Tanne                Saarland   "
      "Frei\r\n");
  const QByteArray rows =
      "STATIONS_ID;MESS_DATUM;QN_3;  FX;QN_4; RSK; TMK;eor\r\n        901;20210301;   10; 9.0;    9; 0.0; "
      "1.5;eor\r\n"
      "        901;20210302;   10; 9.0;    9; 0.0;-999;eor\r\n        901;20210303;   10; 9.0;    1; 0.0; "
      "2.5;eor\r\n";
  zip("a.zip", {{"produkt_klima_tag_00901.txt", rows}, {"Metadaten.txt", "a;b\n"}});
  zip("b.zip", {{"produkt_klima_tag_00902.txt", QByteArray(rows).replace("901", "902")}});
  EXPECT_EQ(valuesOf(read(list, {{"TABLE", path("*.zip/produkt*")}, {"VARIABLE", "TMK"}})),
            "1.5 nan 2.5 | 00902@8,51: 1.5 nan 2.5");
  EXPECT_THAT(last.warnings,
              testing::AllOf(Mentions("'QN_4' looks like flags"), testing::Not(Mentions("QN_3"))));
}

// The heads of stations.txt and of a series in ECA&D's blended archives of August 2026.
TEST_F(Agencies, EcadHasMoreProseThanRows) {
  const QByteArray prose =
      "SOME CLIMATE SET (SCS), file created on 01-02-2021\nFREE TO USE IF THE SOURCE BELOW IS NAMED:\n\n"
      "Writer, A.B. and Others, 2001. A set of daily\nseries of the air for an assessment of ours.\n"
      "J. of Things, 12, 100-110.\nMore of this at our own site\n\nFILE FORMAT (MISSING VALUE CODE IS "
      "-9999):\n\n"
      "01- 05 STAID : The station's number\n07- 46 NAME : The station's name\n48- 49 CN : The country's "
      "code\n"
      "51- 59 LAT : In degrees and minutes (+: North, -: South)\n61- 70 LON : The same (+: East, -: "
      "West)\n\n";
  const QString list =
      write("stations.txt", prose +
                                "STAID,STANAME             ,CN,      LAT,       LON,HGHT\n\n"
                                "    7,ELM HILL            ,SE,+56:30:00,-014:15:00,  100\n");
  const QString series = write("TG_STAID000007.txt", prose +
                                                         "STAID, SOUID,    DATE,   TG, Q_TG\n"
                                                         "     7,100200,20210301,   15,    0\n"
                                                         "     7,100200,20210302,  300,    1\n"
                                                         "     7,100201,20210303,   25,    0\n");
  EXPECT_EQ(describe(read(list, {{"TABLE", series}, {"VARIABLE", "TG"}})),
            "2021-03-01,2021-03-02,2021-03-03 | 7@-14.25,56.5: 15 nan 25");
}

// The header and the legend of ANA's Hidroweb files of rain.
TEST_F(Agencies, HidrowebHasARowForEachMonthAndLevel) {
  QByteArray names, days, raw, status;
  for (int day = 1; day <= 31; ++day) {
    names += QString("Chuva%1;").arg(day, 2, 10, QChar('0')).toUtf8();
    days += "1,5;";
    raw += "9,5;";
    status += day == 2 ? "3;" : day == 3 ? "4;" : "1;";
  }
  const QByteArray file =
      "Legenda\nNivelConsistencia: 1 = Bruto, 2 = Consistido\nTipo: 1 = Manual, 2 = Registrador\n"
      "Outro: 1 = Sim, 2 = Nao\nMais: 1 = Sim, 2 = Nao\nAinda: 1 = Sim, 2 = Nao\n\n"
      "EstacaoCodigo;NivelConsistencia;Data;TipoMedicaoChuvas;Maxima;Total;" +
      names + QByteArray(names).replace(";", "Status;") + "\n1234005;1;01/08/2021;1;9,5;294,5;" + raw +
      status + "\n1234005;2;01/08/2021;1;1,5;46,5;" + days + status + "\n1234005;1;01/07/2021;1;1,5;46,5;" +
      days + status + '\n';
  const CurveLayer layer =
      read(write("list.csv", "Nome;Código;Latitude;Longitude\nOlmo;01234005;-12,5;-45,5\n"),
           {{"TABLE", write("chuvas.csv", file)}, {"VARIABLE", "Chuva"}, {"DATE_FORMAT", "dmy"}});
  EXPECT_TRUE(labelsOf(layer.slices).startsWith("2021-07-01,2021-07-02"));
  EXPECT_EQ(layer.values.cols(), 62);
  EXPECT_EQ(layer.values.array().isNaN().select(0, layer.values).sum(), 60 * 1.5);
  EXPECT_THAT(last.warnings, testing::AllOf(Mentions("revised copy"), Mentions("incomplete or uncertain")));
}

// The head of a station's file in INMET's yearly ZIP, as it is since 2019.
TEST_F(Agencies, InmetHasThePlaceAboveTheHeader) {
  EXPECT_EQ(
      describe(
          readText("REGIAO:;S\nUF:;RS\nESTACAO:;OLMO\nCODIGO (WMO):;A990\nLATITUDE:;-28,5\n"
                   "LONGITUDE:;-52,25\nALTITUDE:;600,5\nDATA DE FUNDACAO:;01/02/03\n"
                   "Data;Hora UTC;PRECIPITA\xc7\xc3O TOTAL, HOR\xc1RIO (mm);TEMPERATURA DO AR - BULBO SECO, "
                   "HORARIA (\xb0"
                   "C);\n2021/03/01;0000 UTC;0;20,5;\n2021/03/01;0100 UTC;,2;-9999;\n"
                   "2021/03/01;0200 UTC;0;,5;\n",
                   {{"VARIABLE", "TEMPERATURA DO AR*"}}))
          .section('@', 1),
      "-52.25,-28.5: 20.5 nan 0.5");
}

// An export of Open-Meteo's: github.com/Waarentina/Case_3_headache, open-meteo.csv.
TEST_F(Agencies, OpenMeteoMayGiveLocalTimes) {
  const QByteArray file =
      "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n40.5,9.5,20.0,0,GMT,"
      "GMT\n\n"
      "time,temperature_2m (°C),rain (mm)\n2021-03-01T00:00,1.5,0\n2021-03-01T01:00,2.5,0\n";
  EXPECT_EQ(describe(readText(file, {{"VARIABLE", "temperature_2m"}})).section('@', 1), "9.5,40.5: 1.5 2.5");
  EXPECT_THAT(last.warnings, testing::Not(Mentions("local")));
  readText(QByteArray(file).replace("0,GMT,GMT", "3600,Europe/Rome,GMT+1"), {{"VARIABLE", "temperature_2m"}});
  EXPECT_THAT(last.warnings, Mentions("The times are local"));
}

// The header of fifteen fields that OpenAQ's exports of one location have.
TEST_F(Agencies, OpenAqHasTwoClocks) {
  QByteArray file =
      "location_id,location_name,parameter,value,unit,datetimeUtc,datetimeLocal,timezone,latitude,longitude,"
      "country_iso,isMobile,isMonitor,owner_name,provider\n";
  for (const char *row :
       {"pm25,4,µg/m³,2021-03-01T01:00:00Z,2021-03-01T08", "o3,0.1,ppm,2021-03-01T01:00:00Z,2021-03-01T08",
        "pm25,6,µg/m³,2021-03-01T02:00:00Z,2021-03-01T09"})
    file += QByteArray("77,Elm,") + row + ":00:00+07:00,Asia/Jakarta,3.5,98.5,,,,Us,Them\n";
  EXPECT_EQ(describe(readText(file, {{"VARIABLE", "pm25"}})),
            "2021-03-01T01:00:00Z,2021-03-01T02:00:00Z | 77@98.5,3.5: 4 6");
}

// The fields as github.com/openair-project/euroaq reads them in R/import_eea_monitoring.R, and the EEA's
// codes at dd.eionet.europa.eu/vocabulary/aq/observationvalidity as others quote them.
TEST_F(Agencies, EeaPutsTheCountryBeforeItsIdsAndNumbersItsPollutants) {
  const QString list =
      write("list.csv",
            "Country,Air Quality Station Name,Sampling Point Id,Air Pollutant,Longitude,Latitude\n"
            "Utopia,Elm,SPO.1_8,NO2,9,50\nUtopia,Elm,SPO.1_7,O3,9,50\n");
  QByteArray rows = "Samplingpoint,Pollutant,Start,End,Value,Unit,AggType,Validity,Verification\n";
  for (const char *point : {"8,8", "7,7"})
    for (const char *rest : {"01 00:00:00,2021-03-02 00:00:00,10.5,ug.m-3,day,1",
                             "02 00:00:00,2021-03-03 00:00:00,-999,ug.m-3,day,-1",
                             "03 00:00:00,2021-03-04 00:00:00,0.5,ug.m-3,day,3"})
      rows += QByteArray("UT/SPO.1_") + point + ",2021-03-" + rest + ",1\n";
  const QString table = write("rows.csv", rows);
  EXPECT_EQ(describe(read(list, {{"TABLE", table}, {"VARIABLE", "8"}})).section("| ", 1),
            "SPO.1_8@9,50: 10.5 nan 0.5");
  EXPECT_THAT(refusal("curves", {{"INPUT", list}, {"TABLE", table}}), Mentions("'Pollutant'"));
  if (GDALGetDriverByName("Parquet")) {
    const QString parquet = convert(table, "rows.parquet");
    EXPECT_EQ(valuesOf(read(list, {{"TABLE", parquet}, {"VARIABLE", "8"}})), "10.5 nan 0.5");
    return;
  }
  for (const QString &source : {write("a.parquet", "PAR1"), zip("a.zip", {{"E1a/a.parquet", "PAR1"}})})
    EXPECT_THAT(refusal("curves", {{"INPUT", list}, {"TABLE", source}}), Mentions("no Parquet driver"));
}

// github.com/DOI-USGS/dataretrieval-python, tests/data/wqp3_results.txt and wqp_results.txt, for the fields.
// TADA_GetActivityTypeRef and TADA_GetMeasureQualifierCodeRef of the EPA's R package TADA for the codes.
TEST_F(Agencies, WaterQualityPortalHasTwoSetsOfNames) {
  const QByteArray third =
      "Location_Identifier,Location_Latitude,Location_Longitude,Activity_TypeCode,Activity_StartDate,"
      "Result_ResultDetectionCondition,Result_Characteristic,Result_Measure,Result_MeasureUnit,"
      "Result_MeasureQualifierCode,Result_MeasureStatusIdentifier,DetectionLimit_MeasureA,"
      "DetectionLimit_MeasureUnitA,Result_MethodSpeciation\n";
  const QByteArray second =
      "MonitoringLocationIdentifier,LatitudeMeasure,LongitudeMeasure,ActivityTypeCode,ActivityStartDate,"
      "ResultDetectionConditionText,CharacteristicName,ResultMeasureValue,ResultMeasure/MeasureUnitCode,"
      "MeasureQualifierCode,ResultStatusIdentifier,DetectionQuantitationLimitMeasure/MeasureValue,"
      "DetectionQuantitationLimitMeasure/MeasureUnitCode,MethodSpeciationName\n";
  QByteArray rows;
  for (const char *row : {"Sample-Routine,2021-03-01,,Nitrate,2,mg/L,,Final,,",
                          "Quality Control Sample-Field Replicate,2021-03-01,,Nitrate,3,mg/L,,Final,,",
                          "Quality Control Sample-Field Blank,2021-03-01,Not Detected,Nitrate,,,,Final,,",
                          "Quality Control Sample-Lab Spike Duplicate,2021-03-02,,Nitrate,98,%,,Final,,",
                          "Sample-Routine,2021-03-02,Not Detected,Nitrate,,,,Accepted,0.4,mg/L",
                          "Sample-Routine,2021-03-03,,Nitrate,70,mg/L,,Rejected,,",
                          "Sample-Routine,2021-03-04,,Nitrate,0.6,mg/L,J;U,Final,,"})
    rows += QByteArray("X-1,43,-89,") + row + ",as N\n";
  for (const QByteArray &header : {third, second}) {
    EXPECT_EQ(valuesOf(readText(header + rows, {{"VARIABLE", "Nitrate"}})), "2.5 0.2 nan 0.3");
    EXPECT_THAT(last.warnings, Mentions("2 row(s) are checks"));
    EXPECT_THAT(
        refusalOf(header + rows + "X-1,43,-89,Sample-Routine,2021-03-05,,Nitrate,9,mg/L,,Final,,,as NO3\n"),
        Mentions("as N, as NO3"));
  }
  // WQX 2 has the places in a list, as in wqp_sites.txt beside those files.
  const QString list =
      write("station.csv",
            "OrganizationIdentifier,MonitoringLocationIdentifier,MonitoringLocationName,HUCEightDigitCode,"
            "LatitudeMeasure,"
            "LongitudeMeasure\nX,X-0,Elm Creek,02040000,42,-88\nX,X-1,Elm Creek,02040000,43,-89\n");
  const QByteArray results =
      QByteArray(second + rows).replace("LatitudeMeasure,LongitudeMeasure,", "").replace("43,-89,", "");
  EXPECT_EQ(describe(read(list, {{"TABLE", write("result.csv", results)}})).section("| ", 1),
            "X-1@-89,43: 2.5 0.2 nan 0.3");
}

// github.com/DOI-USGS/dataretrieval-python, tests/data/waterdata_ogc_fixtures.json, for the fields of the
// collections "daily" and "field-measurements" at api.waterdata.usgs.gov.
TEST_F(Agencies, UsgsWaterDataHasARowForEachStatistic) {
  QByteArray file =
      "x,y,id,time_series_id,monitoring_location_id,parameter_code,statistic_id,time,value,unit_of_measure,"
      "approval_status,qualifier,last_modified\n";
  int number = 0;
  const auto add = [&](const char *row) {
    file += "-89.5,43.5,r" + QByteArray::number(++number) + ",s1,USGS-0123," + row +
            ",2024-01-01 10:00:00+00:00\n";
  };
  add("00060,00003,2021-03-02,12,ft^3/s,Approved,\"['ESTIMATED', 'ICE']\"");
  add("00060,00003,2021-03-01,10,ft^3/s,Provisional,");
  add("00065,00003,2021-03-01,2,ft,Approved,");
  const QVariantMap flow{{"VARIABLE", "00060"}, {"INPUT_CRS", "EPSG:4326"}};
  EXPECT_EQ(describe(readText(file, flow)), "2021-03-01,2021-03-02 | USGS-0123@-89.5,43.5: 10 12");
  EXPECT_THAT(last.warnings,
              testing::AllOf(Mentions("uncertain are kept"), testing::Not(Mentions("not known"))));
  add("00060,00001,2021-03-01,19,ft^3/s,Approved,");
  EXPECT_THAT(refusalOf(file, flow), Mentions("'statistic_id'"));

  QByteArray features;
  for (const char *day : {"1", "2"}) {
    features += QByteArray(R"(,{"type":"Feature","id":"f)") + day +
                R"(","geometry":{"type":"Point","coordinates":[-89.5,43.5]},
      "properties":{"monitoring_location_id":"USGS-0123","parameter_code":"72019","year":2021,"month":3,"day":)" +
                day + R"(,"time":"2021-03-0)" + day + R"(","time_of_day":"16:00:00+00:00","value":"4.)" +
                day + R"(","unit_of_measure":"ft","qualifier":["ESTIMATED"],"last_modified":"2024-01-0)" +
                day + R"(T10:00:00+00:00"}})";
  }
  const QString visits =
      write("visits.geojson", R"({"type":"FeatureCollection","features":[)" + features.mid(1) + "]}");
  EXPECT_EQ(describe(read(visits, {{"VARIABLE", "72019"}})),
            "2021-03-01,2021-03-02 | USGS-0123@-89.5,43.5: 4.1 4.2");
}

// github.com/gher-uliege/DIVAnd.jl, data/sample_ODV_qv.txt; JODC's "ODV Spreadsheet Format" for QF; and
// vocab.nerc.ac.uk/collection/L20 for SeaDataNet's flags.
TEST_F(Agencies, OdvRunsAlongItsFirstVariable) {
  for (const int described : {0, 60}) {
    QByteArray names, cells;
    for (int k = 0; k < described; ++k) {
      names += "Note " + QByteArray(1, static_cast<char>('a' + k % 26)).repeated(1 + k / 26) + "x\t";
      cells += "text\t";
    }
    const auto file = [&](const char *station, const QByteArray &axis, const QByteArrayList &levels) {
      QByteArray text =
          "//\nCruise\tStation\tType\tyyyy-mm-ddThh:mm:ss.sss\tLongitude [degrees_east]\tLatitude "
          "[degrees_north]\tBot. Depth [m]\t" +
          names + axis + "\tQV:SEADATANET\tTemp [degC]\tQV:SEADATANET\n";
      for (int k = 0; k < 3; ++k)
        text += (k == 0 ? QByteArray("C\t") + station + "\tB\t2021-03-01T00:00:00\t" + station +
                              "\t50\t90\t" + cells
                        : QByteArray(7 + described, '\t')) +
                levels[k] + (k == 1 ? "\t1\t30\t4\n" : "\t1\t9\t1\n");
      return text;
    };
    const QByteArrayList depths{"2", "4", "6"},
        days{"2021-03-01T00:00", "2021-03-02T00:00", "2021-03-03T00:00"};
    const QString casts =
        folder("casts" + QString::number(described),
               {{"a.txt", file("1", "ADEPZZ01 [m]", depths)}, {"b.txt", file("2", "ADEPZZ01 [m]", depths)}});
    EXPECT_EQ(describe(read(casts, {{"VARIABLE", "Temp"}})),
              "2 m,4 m,6 m | 1@1,50: 9 nan 9 | 2@2,50: 9 nan 9");
    EXPECT_EQ(valuesOf(readText(file("1", "time_ISO8601", days))), "9 nan 9");
  }
  EXPECT_EQ(
      describe(readText(
          "Cruise\tStation\tType\tmon/day/yr\thh:mm\tLon (E)\tLat (N)\tInstType\tQF\tZ [m]\tQF\tT [C]\tQF\n"
          "C\t1\tB\t03/21/2021\t09:00\t134\t30\tSD\t0\t0\t0\t20\t0\n"
          "C\t1\tB\t03/21/2021\t09:00\t134\t30\tSD\t0\t10\t0\t40\t8\n"
          "C\t1\tB\t03/21/2021\t09:00\t134\t30\tSD\t0\t20\t0\t18\t1\n")),
      "0 m,10 m,20 m | 1@134,30: 20 nan 18");
}

// github.com/cchdo/exchange, docs/ctd.rst and docs/quality.rst.
TEST_F(Agencies, CchdoHasAFileForEachCast) {
  EXPECT_EQ(describe(readText(
                "CTD,20210301XYZ\n# A NOTE\nNUMBER_HEADERS = 8\nEXPOCODE = 00XX20210301\nSTNNBR = 4\n"
                "CASTNO = 1\nDATE = 20210301\nLATITUDE =  30.5000\nLONGITUDE =  130.2500\nDEPTH =   90\n"
                "CTDPRS,CTDPRS_FLAG_W,CTDTMP,CTDTMP_FLAG_W\nDBAR,,ITS-90,\n  2.0,2, 18.5,2\n  4.0,2, 30.0,4\n"
                "  6.0,3, 17.5,2\n  8.0,2, 17.0,7\nEND_DATA\n")),
            "2 dbar,4 dbar,6 dbar,8 dbar | 4@130.25,30.5: 18.5 nan nan 17");
}

// github.com/pyoceans/python-ctd, tests/data/press-pass-prDE.cnv.
TEST_F(Agencies, SeaBirdHasACodeForEachSensorAndColumnsOfElevenCharacters) {
  EXPECT_EQ(
      describe(read(write("a.cnv",
                          "* Sea-Bird SBE19plus  Data File:\n* NMEA Latitude = 50 15.00 N\n* NMEA Longitude "
                          "= 001 30.00 W\n"
                          "# name 0 = scan: Scan Count\n# name 1 = tv290C: Temperature [ITS-90, deg C]\n"
                          "# name 2 = prDE: Pressure, Strain Gauge [db]\n# name 3 = flag:  0.000e+00\n"
                          "# bad_flag = -9.990e-29\n*END*\n          1    12.5000      1.000  0.000e+00\n"
                          "          2-1.50000000      2.000  0.000e+00\n"),
                    {{"VARIABLE", "tv290C"}})),
      "1 dbar,2 dbar | 1@-1.5,50.25: 12.5 -1.5");
}

// The two header rows of ERDDAP's CSV replies for Argo floats, and "Handling Quality Control Flags and
// Adjusted Data" (search.r-project.org/CRAN/packages/argoFloats/vignettes/qc.html) for the flags.
TEST_F(Agencies, ErddapPutsAdjustedValuesOnTheAdjustedPressure) {
  QByteArray file =
      "platform_number,time,latitude,longitude,pres,pres_adjusted,pres_adjusted_qc,temp,temp_adjusted\n"
      ",UTC,degrees_north,degrees_east,decibar,decibar,,degree_Celsius,degree_Celsius\n";
  for (const char *row : {"5,7,1,20,21", "15,17,4,18,19", "25,27,1,16,17"})
    file += QByteArray("4900,2021-03-01T03:00:00Z,30,-40,") + row + '\n';
  EXPECT_EQ(describe(readText(file, {{"VARIABLE", "temp"}})),
            "5 dbar,15 dbar,25 dbar | 4900@-40,30: 20 18 16");
  EXPECT_EQ(describe(readText(file, {{"VARIABLE", "temp_adjusted"}})),
            "7 dbar,17 dbar,27 dbar | 4900@-40,30: 21 nan 17");
}

// The four header rows of TOA5 files from Campbell's CR1000 and CR3000 loggers.
TEST_F(Agencies, ALoggerDescribesItselfAboveTheNames) {
  const QString list = write("list.csv", "station,lon,lat\nRidge,1,50\n");
  for (const int more : {0, 4, 5, 20}) {
    QByteArray names, units, kinds, cells;
    for (int k = 0; k < more; ++k) {
      names += ",V" + QByteArray(1, static_cast<char>('a' + k));
      units += ",mV";
      kinds += ",Smp";
      cells += ",1";
    }
    const QByteArray rest = "TIMESTAMP,RECORD,Batt,AirT_Avg" + names + "\nTS,RN,Volts,Deg C" + units +
                            "\n,,Min,Avg" + kinds + "\n2021-03-01 01:00:00,0,12,1.5" + cells +
                            "\n2021-03-01 02:00:00,1,12,NAN" + cells + "\n2021-03-01 03:00:00,2,12,2.5" +
                            cells + '\n';
    const QString file =
        write("Table1.dat", "TOA5,Ridge,CR1000,77,CR1000.Std.30,CPU:a.CR1,123,Hour\n" + rest);
    const CurveLayer layer = read(list, {{"TABLE", file}, {"VARIABLE", "AirT_Avg"}});
    EXPECT_EQ(valuesOf(layer), "1.5 nan 2.5") << more;
    EXPECT_EQ(layer.variable.unit, "°C");
    if (more == 4) continue;
    const QString others = folder(
        "other", {{"Ridge.dat", "LOG,unit 3,model 9,77,v2,a.prog,123,main\n" + rest}, {"Vale.dat", rest}});
    EXPECT_EQ(valuesOf(read(list, {{"TABLE", others}, {"VARIABLE", "AirT_Avg"}})), "1.5 nan 2.5") << more;
  }
}

}  // namespace curvekrige
