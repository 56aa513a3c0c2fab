#include "tests/processing/input/fixture.h"

namespace curvekrige {
namespace {

class StationNetCdf : public ReaderTest {
protected:
  /// Two stations, with the rest of the file's dimensions, variables and data.
  QString stations(const QByteArray &dimensions, const QByteArray &variables, const QByteArray &data) {
    return ncgen("s.nc", "dimensions: station = 2; strlen = 4;" + dimensions +
                             R"(variables: char name(station, strlen); name:cf_role = "timeseries_id";
                             float lon(station); lon:units = "degrees_east"; float lat(station); lat:units = "degrees_north";)" +
                             variables + R"(data: name = "A", "B"; lon = 1.1, 3; lat = 2, 4;)" + data);
  }
};

const QByteArray kDays = R"(time:units = "days since 2023-01-01";)";
const char *const kSeries = "2023-01-01,2023-01-02 | A@1.1,2: 10.1 11 | B@3,4: nan 13";

}  // namespace

// Appendix H of the CF conventions (github.com/cf-convention/cf-conventions, apph.adoc).
TEST_F(StationNetCdf, ReadsEachLayoutOfSeries) {
  const QList<std::array<QByteArray, 3>> layouts{
      {"time = 2;", "double time(time); float t(station, time);", "time = 0, 1; t = 10.1, 11, _, 13;"},
      {"time = 2;", "double time(time); float t(time, station);", "time = 0, 1; t = 10.1, _, 11, 13;"},
      {"obs = 2;", "double time(station, obs); float t(station, obs);",
       "time = 0, 1, 1, _; t = 10.1, 11, 13, _;"},
      {"obs = 3;", R"(int n(station); n:sample_dimension = "obs"; double time(obs); float t(obs);)",
       "n = 2, 1; time = 0, 1, 1; t = 10.1, 11, 13;"},
      {"obs = 3;", R"(int i(obs); i:instance_dimension = "station"; double time(obs); float t(obs);)",
       "i = 0, 1, 0; time = 0, 1, 1; t = 10.1, 13, 11;"}};
  for (const auto &[dimensions, variables, data] : layouts)
    EXPECT_EQ(describe(read(stations(dimensions, variables + kDays, data))), kSeries)
        << variables.toStdString();
}

TEST_F(StationNetCdf, UnpacksAndHonoursMarksFlagsAndUnits) {
  const CurveLayer layer = read(
      stations("time = 3;",
               "double time(time);" + kDays +
                   R"(short t(station, time); t:scale_factor = 0.1f; t:add_offset = 10.f; t:_FillValue = -1s;
      t:valid_max = 500s; t:units = "degree_Celsius"; t:ancillary_variables = "check"; byte check(station, time); check:flag_values = 0b, 7b;
      check:flag_meanings = "good_data probably_bad";)",
               "time = 0, 1, 2; t = 1, 10, 501, -1, 30, 40; check = 0, 0, 0, 0, 0, 7;"));
  EXPECT_EQ(describe(layer), kSeries);
  EXPECT_EQ(layer.variable.label(), "t (°C)");
  EXPECT_THAT(last.warnings, Mentions("1 with 'probably_bad'"));
}

TEST_F(StationNetCdf, DatesAPeriodByItsStartAndReadsFlagsAsBits) {
  const QString file = stations(
      "time = 2; nv = 2;",
      "double time(time);" + kDays + R"(time:bounds = "edges"; double edges(time, nv); float t(station, time);
      t:ancillary_variables = "state"; byte state(station, time); state:flag_masks = 1b, 2b; state:flag_meanings = "estimated bad_sensor";)",
      "time = 1, 2; edges = 0, 1, 1, 2; t = 10.1, 11, 12, 13; state = 0, 1, 3, 0;");
  EXPECT_EQ(describe(read(file)), kSeries);
}

TEST_F(StationNetCdf, AsksWhichOfSeveralVariables) {
  const QString file =
      stations("time = 2;",
               "double time(time);" + kDays +
                   R"(float t(station, time); t:standard_name = "air_temperature"; float p(station, time);)",
               "time = 0, 1; t = 10.1, 11, _, 13; p = 1, 2, 3, 4;");
  EXPECT_THAT(refusal("curves", {{"INPUT", file}}), Mentions("t, p. Set VARIABLE"));
  EXPECT_EQ(describe(read(file, {{"VARIABLE", "AIR_*"}})), kSeries);
  EXPECT_EQ(describe(read(file, {{"VARIABLE", "t"}, {"FILTER", "p > 1"}})),
            "2023-01-02 | A@1.1,2: 11 | B@3,4: 13");
}

TEST_F(StationNetCdf, ReadsProfilesWithAFlagForEachLevel) {
  const QString file =
      stations("level = 2;",
               "double time(station);" + kDays +
                   R"(float PRES(station, level); PRES:axis = "Z"; PRES:units = "decibar";
                                float TEMP(station, level); char TEMP_QC(station, level);)",
               R"(time = 0, 9; PRES = 5, 10, 5, 10; TEMP = 1, 2, 3, 4; TEMP_QC = "11", "41";)");
  EXPECT_EQ(describe(read(file)), "5 dbar,10 dbar | A@1.1,2: 1 2 | B@3,4: nan 4");
}

TEST_F(StationNetCdf, ReadsAFileForEachStationFromAnArchive) {
  std::map<QString, QByteArray> files;
  for (const auto &[name, data] :
       {std::pair("A", "lon = 1.1; lat = 2; t = 10.1, 11;"), {"B", "lon = 3; lat = 4; t = _, 13;"}}) {
    files[name + QString(".nc")] = readBytes(ncgen(
        "one.nc",
        "dimensions: time = 2; n = 4; variables: double time(time);" + kDays +
            R"(char name(n); name:cf_role = "timeseries_id"; float lon; float lat; float t(time); data: time = 0, 1; name = ")" +
            name + "\";" + data));
  }
  EXPECT_EQ(describe(read(zip("all.zip", files))), kSeries);
}

TEST_F(StationNetCdf, RefusesAGridAndWrongCounts) {
  const QString grid = ncgen("grid.nc",
                             "dimensions: time = 1; lat = 2; lon = 2; variables: float lat(lat); float "
                             "lon(lon); float t(time, lat, lon);");
  EXPECT_THAT(refusal("curves", {{"INPUT", grid}}), Mentions("DRIFT_RASTERS"));
  const QString ragged = stations(
      "obs = 3;", R"(int n(station); n:sample_dimension = "obs"; double time(obs); float t(obs);)" + kDays,
      "n = 2, 2000000000;");
  EXPECT_THAT(refusal("curves", {{"INPUT", ragged}}), Mentions("add up to more"));
  EXPECT_THAT(refusal("curves", {{"INPUT", write("junk.nc", "junk")}}), Mentions("as NetCDF"));
}

TEST_F(StationNetCdf, WhatCurvesWritesReadsBackWhole) {
  for (const QByteArray times :
       {"2023-01-01,2023-01-02", "2023-01-01T06:00,2023-01-01T07:30", "jan,feb", "5cm,15cm", "1,2"}) {
    const QString input =
        write("in.csv", "station,x,y,height,variable,unit," + times +
                            "\nÄ,500000,4e6,7,Soil heat,°C,1.5,\nB,501000,4e6,8,Soil heat,°C,3,4\n");
    const QVariantMap parameters{{"INPUT", input}, {"INPUT_CRS", "EPSG:32613"}};
    const CurveLayer direct = read(input, parameters);
    run("curves", parameters | QVariantMap{{"OUTPUT_NETCDF", path("out.nc")}});
    const CurveLayer back = read(path("out.nc"));
    EXPECT_EQ(describe(back), describe(direct));
    EXPECT_EQ(back.variable.label(), "Soil heat (°C)");
    EXPECT_EQ(back.sites.crs.authid(), "EPSG:32613");
    EXPECT_EQ(numericField(back.sites, "height")[1], 8);
  }
}

TEST_F(StationNetCdf, ACurveLayerThatOgrWroteStillOpens) {
  EXPECT_EQ(describe(build({{"INPUT", write("in.csv", "id,lon,lat,jan,feb\nA,1,2,3,4\n")}}, "points.nc")),
            "Jan,Feb | A@1,2: 3 4");
}

// Example 3.5 of the CF conventions (github.com/cf-convention/cf-conventions, ch03.adoc).
TEST_F(StationNetCdf, ReadsMeaningsAndNamesFlagsThatHaveNone) {
  const QByteArray start =
      "double time(time);" + kDays + R"(float t(station, time); t:ancillary_variables = "state";
      byte state(station, time); state:standard_name = "status_flag";)";
  const QByteArray data = "time = 0, 1; t = 10.1, 11, 12, 13; state = 0, 0, 2, 0;";
  const QByteArray meanings = R"(state:flag_values = 0b, 1b, 2b;
      state:flag_meanings = "quality_good sensor_nonfunctional\n  outside_valid_range";)";
  EXPECT_EQ(describe(read(stations("time = 2;", start + meanings, data))), kSeries);
  read(stations("time = 2;", start, data));
  EXPECT_THAT(last.warnings, Mentions("1 with '2'"));
}

// "Handling Quality Control Flags and Adjusted Data"
// (search.r-project.org/CRAN/packages/argoFloats/vignettes/qc.html), which follows the Argo user's manual.
TEST_F(StationNetCdf, ArgoHasCharactersForFlagsAndAnAdjustedPressure) {
  const QString file = ncgen("argo.nc", R"(dimensions: N_PROF = 2; N_LEVELS = 3;
    variables: double LATITUDE(N_PROF); double LONGITUDE(N_PROF); char POSITION_QC(N_PROF); char DATA_MODE(N_PROF);
    DATA_MODE:_FillValue = " "; float PRES(N_PROF, N_LEVELS); PRES:axis = "Z"; char PRES_QC(N_PROF, N_LEVELS);
    float PRES_ADJUSTED(N_PROF, N_LEVELS); PRES_ADJUSTED:axis = "Z"; char PRES_ADJUSTED_QC(N_PROF, N_LEVELS);
    float TEMP(N_PROF, N_LEVELS); char TEMP_QC(N_PROF, N_LEVELS); float TEMP_ADJUSTED(N_PROF, N_LEVELS);
    data: LATITUDE = 1, 2; LONGITUDE = 3, 4; POSITION_QC = "14"; DATA_MODE = "DR"; PRES = 1, 2, 3, 1, 2, 3;
    PRES_QC = "141", "111"; PRES_ADJUSTED = 5, 6, 7, 5, 6, 7; PRES_ADJUSTED_QC = "114", "111";
    TEMP = 9, 8, 7, 9, 8, 7; TEMP_QC = "111", "111"; TEMP_ADJUSTED = 19, 18, 17, 19, 18, 17;)");
  EXPECT_EQ(describe(read(file, {{"VARIABLE", "TEMP"}})), "1,2,3 | 1@3,1: 9 nan 7");
  EXPECT_THAT(last.warnings, testing::AllOf(Mentions("3 with '4' in position_QC"),
                                            Mentions("set VARIABLE to TEMP_ADJUSTED")));
  EXPECT_EQ(describe(read(file, {{"VARIABLE", "TEMP_ADJUSTED"}, {"FILTER", "DATA_MODE = 'D'"}})),
            "5,6 | 1@3,1: 19 18");
}

// The flags of vocab.nerc.ac.uk/collection/L20, which SeaDataNet's NetCDF files store as character codes.
TEST_F(StationNetCdf, SeaDataNetCountsJulianDaysAndFlagsThePlace) {
  const QString file =
      stations("time = 2;", R"(double time(time); time:units = "days since -4713-01-01T00:00:00Z";
      time:calendar = "julian"; float t(station, time); byte t_SEADATANET_QC(station, time);
      lon:ancillary_variables = "POSITION_SEADATANET_QC"; byte POSITION_SEADATANET_QC(station);
      POSITION_SEADATANET_QC:flag_values = 49b, 52b; POSITION_SEADATANET_QC:flag_meanings = "good_value bad_value";)",
               "time = 2459946, 2459947; t = 1, 2, 3, 4; t_SEADATANET_QC = 49, 54, 49, 49; "
               "POSITION_SEADATANET_QC = 49, 52;");
  EXPECT_EQ(describe(read(file)), "2023-01-01,2023-01-02 | A@1.1,2: 1 1");
}

}  // namespace curvekrige
