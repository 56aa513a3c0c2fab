#include "processing/output/rasters/rasters.h"
#include "tests/processing/input/fixture.h"

namespace curvekrige {
namespace {

using Measure = ReaderTest;

/// Twelve days at one station, with a row for each of two texts and their levels.
QByteArray twoKinds(const QByteArray &name, const QByteArray &one, const QByteArray &other, int difference) {
  QByteArray text = "id,x,y,date," + name + ",value\n";
  for (int day = 10; day < 22; ++day) {
    const QByteArray start = "A,0,0,2023-01-" + QByteArray::number(day) + ',';
    text += start + one + ',' + QByteArray::number(day) + '\n' + start + other + ',' +
            QByteArray::number(day + difference + day % 3 - 1) + '\n';
  }
  return text;
}

}  // namespace

TEST_F(Measure, SeveralVariablesAreNeverAveraged) {
  for (const QByteArray name : {"CharacteristicName", "Messgroesse"}) {
    const QByteArray file = twoKinds(name, "Nitrate", "Conductance", 500);
    EXPECT_THAT(refusalOf(file),
                testing::AllOf(Mentions("VARIABLE"), Mentions("Nitrate"), Mentions("Conductance")));
    const CurveLayer layer = readText(file, {{"VARIABLE", "nitr*"}});
    EXPECT_EQ(layer.values.maxCoeff(), 21);
    EXPECT_EQ(layer.variable.name, "Nitrate");
  }
  EXPECT_THAT(
      refusalOf("id,x,y,day,parameter,value\nA,0,0,1,no2,1\nA,0,0,2,no2,2\nB,1,1,1,o3,3\nB,1,1,2,o3,4\n"),
      Mentions("no2, o3"));
}

TEST_F(Measure, SeveralUnitsOrDepthsAreNeverAveraged) {
  EXPECT_THAT(refusalOf(twoKinds("unit", "mg/L", "ug/L", 0)), Mentions("several units"));
  EXPECT_EQ(readText(twoKinds("unit", "µg/m³", "ug/m3", 0)).variable.unit, "µg/m³");
  EXPECT_THAT(refusalOf(twoKinds("depth", "5", "50", -6)), Mentions("FILTER"));
}

TEST_F(Measure, ReplicatesAreAveraged) {
  EXPECT_EQ(readText(twoKinds("bottle", "a", "b", 0)).values.cols(), 12);
}

TEST_F(Measure, AVariableThatFitsNothingOrSeveralIsRefusedWithTheChoices) {
  const QByteArray file = "id,x,y,day,tmax,tmin\nA,0,0,1,5,1\nA,0,0,2,6,2\n";
  EXPECT_THAT(refusalOf(file, {{"VARIABLE", "rain"}}), Mentions("tmax, tmin"));
  EXPECT_THAT(refusalOf(file, {{"VARIABLE", "t*"}}), Mentions("tmax, tmin"));
  EXPECT_EQ(describe(read(write("in.csv", file) + "|variable=tmin", {{"VARIABLE", "tmax"}})),
            "1,2 | A@0,0: 1 2");
}

TEST_F(Measure, VariablePicksAFamilyOfFields) {
  const CurveLayer layer =
      readText("id,x,y,Tmax_jan,tmin_jan,Tmax_feb,tmin_feb\nA,0,0,1,2,3,4\n", {{"VARIABLE", "tmax"}});
  EXPECT_EQ(describe(layer), "Jan,Feb | A@0,0: 1 3");
  EXPECT_EQ(layer.variable.name, "Tmax");
}

TEST_F(Measure, FilterAppliesWhereItsFieldsAre) {
  const QString list = write("list.csv", "id,x,y,height\n007,1,2,9\n008,3,4,1000\n");
  const QVariantMap table{
      {"TABLE", write("values.csv", "id;day;t;kind\n007;1;1,5;a\n007;2;2;b\n008;1;3;a\n008;2;4;a\n")}};
  EXPECT_EQ(describe(read(list, table | QVariantMap{{"FILTER", "height < 100"}})), "1,2 | 007@1,2: 1.5 2");
  EXPECT_EQ(describe(read(list, table | QVariantMap{{"FILTER", "kind = 'a' AND t < 3.5"}})),
            "1 | 007@1,2: 1.5 | 008@3,4: 3");
  for (const auto &[filter, word] : {std::pair("hieght < 1", "hieght"),
                                     {"height <", "no valid expression"},
                                     {"height < 0", "No row meets"}})
    EXPECT_THAT(refusal("curves", table | QVariantMap{{"INPUT", list}, {"FILTER", filter}}), Mentions(word));
}

TEST_F(Measure, NameAndUnitTravelThroughCurvesAndModelsToRasters) {
  QByteArray text = "id,x,y,date,TMAX [degC]\n";
  for (int k = 0; k < 16; ++k)
    text += QString("S%1,%2,%3,2023-01-0%4,%5\n")
                .arg(k / 2)
                .arg(k / 2)
                .arg(k / 2 * 3 % 5)
                .arg(k % 2 + 1)
                .arg(k)
                .toUtf8();
  run("curves", {{"INPUT", write("in.csv", text)}, {"OUTPUT", path("c.gpkg")}});
  run("krige",
      {{"INPUT", path("c.gpkg")}, {"OUTPUT_MODEL", path("m.ckm")}, {"OUTPUT_REPORT", path("r.html")}});
  run("predict", {{"INPUT", path("m.ckm")},
                  {"PIXEL_SIZE", 1},
                  {"OUTPUT", path("v.tif")},
                  {"OUTPUT_SD", path("sd.nc")},
                  {"THRESHOLD", 3},
                  {"OUTPUT_PROBABILITY", path("p.tif")}});
  EXPECT_EQ(readRasterVariable(path("v.tif")).label(), "TMAX (°C)");
  EXPECT_EQ(readRasterVariable(path("sd.nc")).unit, "°C");
  EXPECT_EQ(readRasterVariable(path("p.tif")).label(), "TMAX");
  EXPECT_TRUE(readBytes(path("v.qml")).contains("suffix=\" °C\""));
  EXPECT_TRUE(readBytes(path("r.html")).contains("TMAX (°C)"));
}

TEST_F(Measure, TheReportOfCurvesSaysWhatEachFieldWasAndKeepsTextAsText) {
  run("curves",
      {{"INPUT", write("in.csv", "id,x,y,day,t,t_qc,<b>\n<script>,0,0,1,5,1,a\n<script>,0,0,2,6,1,b\n")},
       {"OUTPUT_REPORT", path("r.html")}});
  const QString page = readBytes(path("r.html"));
  EXPECT_THAT(page, testing::AllOf(Mentions("quality flag"), Mentions("not used"), Mentions("has data when"),
                                   testing::Not(Mentions("<script>"))));
}

}  // namespace curvekrige
