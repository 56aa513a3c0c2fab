#include "tests/processing/input/fixture.h"

namespace curvekrige {
namespace {

class Values : public ReaderTest {
protected:
  /// One station, whose rows end in these cells.
  static QByteArray table(const QByteArray &names, const QByteArrayList &rows) {
    QByteArray text = "id,x,y,day," + names + '\n';
    for (int k = 0; k < rows.size(); ++k) text += "A,0,0," + QByteArray::number(k + 1) + ',' + rows[k] + '\n';
    return text;
  }
  QString valuesOf(const QByteArray &names, const QByteArrayList &rows, const QVariantMap &more = {}) {
    return describe(readText(table(names, rows), more)).section(": ", 1);
  }
};

}  // namespace

TEST_F(Values, FailedOnesAreGapsUnlessKept) {
  const QList<std::array<QByteArray, 3>> schemes{{"t_ATTRIBUTES", "\"T,,7,0700\"", "\",X,7\""},
                                                 {"t_ATTRIBUTES", "\"1,,,W\"", "\",,X,W\""},
                                                 {"Validity", "1", "-1"},
                                                 {"t_qc", "2", "4"},
                                                 {"Q_T", "0", "1"},
                                                 {"T Flag", "ok", "Invalid"},
                                                 {"quality", "Good", "not valid"},
                                                 {"qflag", "", "G"}};
  for (const auto &[name, good, bad] : schemes) {
    const QByteArrayList rows{"1," + good, "2," + bad, "3," + good};
    EXPECT_EQ(valuesOf("t," + name, rows), "1 nan 3") << name.toStdString();
    EXPECT_THAT(last.warnings,
                testing::AllOf(Mentions("are gaps: 1 with"), testing::Not(Mentions("not known"))));
    EXPECT_EQ(valuesOf("t," + name, rows, {{"QUALITY", "keep"}}), "1 2 3");
  }
}

TEST_F(Values, AnotherVariablesFlagFailsNothing) {
  EXPECT_EQ(valuesOf("t,t_qc,s,s_qc", {"1,1,5,4", "2,1,6,4"}, {{"VARIABLE", "t*"}}), "1 2");
}

TEST_F(Values, UnknownFlagsAreNamed) {
  EXPECT_EQ(valuesOf("t,t_flag", {"1,Z", "2,Z", "3,"}), "1 2 3");
  EXPECT_THAT(last.warnings, Mentions("not known are kept: 2 with 'Z'"));
}

TEST_F(Values, NonDetectsFollowTheirParameter) {
  const QByteArrayList rows{"4,,1", "<0.5,,", ",Not Detected,2", "ND,,3", "5,,1"};
  for (const auto &[choice, expected] : {std::pair("half", "4 0.25 1 1.5 5"),
                                         {"zero", "4 0 0 0 5"},
                                         {"limit", "4 0.5 2 3 5"},
                                         {"gap", "4 nan nan nan 5"}}) {
    EXPECT_EQ(valuesOf("result,detection_condition,detection_limit", rows, {{"NONDETECTS", choice}}),
              expected);
    EXPECT_THAT(last.warnings, Mentions("3 value(s) were not detected"));
  }
  EXPECT_EQ(describe(readText("id;x;y;jan;feb\nA;0;0;< 0,5;<0,25\n")), "Jan,Feb | A@0,0: 0.25 0.125");
}

TEST_F(Values, ANonDetectWithNoUsableLimitIsRefused) {
  EXPECT_THAT(refusalOf(table("t", {"1", "Not detected", "2"})), Mentions("NONDETECTS"));
  EXPECT_THAT(refusalOf(table("t", {"<1", "ND", "2"})), Mentions("NONDETECTS"));
  EXPECT_THAT(refusalOf(table("value,unit,limit,limit_unit", {"1,mg/L,,", "BDL,,50,ug/L"})),
              Mentions("NONDETECTS"));
}

TEST_F(Values, TracesAreZero) {
  EXPECT_EQ(valuesOf("rain", {"1", "T", "2"}), "1 0 2");
  EXPECT_EQ(valuesOf("rain", {"1", "T", "2"}, {{"NODATA", "T"}}), "1 nan 2");
}

TEST_F(Values, NinesFarAboveTheRestAreGaps) {
  EXPECT_EQ(valuesOf("rain", {"0.2", "99.99", "1"}), "0.2 nan 1");
  EXPECT_EQ(valuesOf("rain", {"60", "99.99", "99.99", "99.99", "1"}), "60 nan nan nan 1");
  EXPECT_EQ(valuesOf("rain", {"2", "99", "1"}), "2 99 1");
  EXPECT_EQ(valuesOf("humidity", {"97", "99.9", "99.9", "99.9", "60"}), "97 99.9 99.9 99.9 60");
}

TEST_F(Values, AnElevationOf999StaysAndNodataReachesTypedFields) {
  const QString layer = convert(
      write("in.csv", "id,lon,lat,height,jan,feb\nA,1,2,999,1,2\nB,3,4,120,3,4\nC,5,6,-1,5,-1\n"), "in.gpkg");
  const CurveLayer read = this->read(layer, {{"NODATA", "-1"}});
  const Vector heights = numericField(read.sites, "height");
  EXPECT_EQ(heights[0], 999);
  EXPECT_TRUE(std::isnan(heights[2]) && std::isnan(read.values(2, 1)));
}

TEST_F(Values, ScaleAndOffsetComeAfterTheMarksAndDropTheUnit) {
  const QByteArray file = table("t (K)", {"2800", "-9999", "2900"});
  EXPECT_EQ(describe(readText(file, {{"SCALE", 0.1}, {"OFFSET", -273}})), "1,2,3 | A@0,0: 7 nan 17");
  EXPECT_EQ(readText(file, {{"SCALE", 0.1}}).variable.label(), "t");
  EXPECT_EQ(readText(file, {{"SCALE", 0.1}, {"UNIT", "degC"}}).variable.label(), "t (°C)");
}

TEST_F(Values, ANonDetectMayHaveAWordBesideItsLimit) {
  EXPECT_EQ(valuesOf("t", {"3", "ND<10", "ND (<0.5)", "nd(2)", "n.d. < 4", "6 U"}), "3 5 0.25 1 2 3");
  EXPECT_EQ(describe(readText("# Lat 50.5 N, Lon 1.5 E\nday;t\n1;1,5\n2;ND (<0,5)\n")),
            "1,2 | 1@1.5,50.5: 1.5 0.25");
  for (const char *text : {"ND<ten", "ND (<LOD)", "<0.5 or so", "ND"})
    EXPECT_THAT(refusalOf(table("t", {"<1", text, "2"})),
                testing::AllOf(Mentions("limit"), testing::Not(Mentions("NODATA"))));
}

TEST_F(Values, APhraseIsGoodOnlyIfAllItsWordsAre) {
  for (const char *failed :
       {"outside_valid_range", "below_valid_min", "out_of_range", "not_calibrated;bad_sensor", "not good"})
    EXPECT_EQ(valuesOf("t,t_flag", {"1,good_data", QByteArray("2,") + failed, "3,no_error"}), "1 nan 3")
        << failed;
  for (const char *unknown : {"valid_but_iced", "not_verified", "below_freezing"}) {
    EXPECT_EQ(valuesOf("t,t_flag", {"1,quality_good", QByteArray("2,") + unknown}), "1 2");
    EXPECT_THAT(last.warnings, Mentions("not known are kept: 1 with"));
  }
}

TEST_F(Values, AFieldOfStrangeFlagsIsNamed) {
  EXPECT_EQ(valuesOf("t,t_sensor_qa,s,s_sensor_qa", {"1,0,5,1", "2,7,6,2"}, {{"VARIABLE", "t"}}), "1 2");
  EXPECT_THAT(last.warnings,
              testing::AllOf(Mentions("'t_sensor_qa' looks like flags"), testing::Not(Mentions("s_sensor"))));
}

TEST_F(Values, MixedUnitsAreConvertedOnlyToUnit) {
  const QByteArrayList rows{"2,mg/L", "1500,µg/l", "<500,ug/L", "-9999,ug/l", "3,g/m3"};
  EXPECT_THAT(refusalOf(table("value,unit", rows)), Mentions("Set UNIT"));
  EXPECT_THAT(refusalOf(table("value,unit", rows), {{"UNIT", "mg/l"}, {"SCALE", 2}}),
              Mentions("without SCALE"));
  EXPECT_EQ(valuesOf("value,unit", rows, {{"UNIT", "mg/l"}}), "2 1.5 0.25 nan 3");
  EXPECT_EQ(valuesOf("value,unit", rows, {{"UNIT", "µg/l"}}), "2000 1500 250 nan 3000");
  EXPECT_EQ(valuesOf("value,unit,limit,limit_unit", {"1,mg/L,,", "BDL,,50,ug/L", "ND,mg/L,100,ug/L"},
                     {{"UNIT", "mg/l"}}),
            "1 0.025 0.05");
  for (const char *other : {"5,mg/kg", "5,mg/l as N", "5,"})
    EXPECT_THAT(refusalOf(table("value,unit", rows + QByteArrayList{other}), {{"UNIT", "mg/l"}}),
                Mentions("FILTER"));
  EXPECT_EQ(valuesOf("value,unit", {"1500,ug/l", "500,ug/l"}, {{"UNIT", "mg/l"}}), "1500 500");
  EXPECT_THAT(last.warnings, Mentions("set SCALE to 0.001"));
  for (const char *file : {"id,x,y,unit,jan,feb\nA,0,0,m,1,2\nB,1,1,cm,300,400\n",
                           "id,x,y,unit,values\nA,0,0,m,\"[1,2]\"\nB,1,1,cm,\"[300,400]\"\n"})
    EXPECT_EQ(readText(file, {{"UNIT", "m"}}).values.sum(), 10);
}

TEST_F(Values, TwoScreensOrSensorsAreRefusedByTheirField) {
  for (const QByteArray field : {"tube_nr", "sensor", "height", "screen_top"}) {
    // The second reads higher at one place and lower at the other.
    QByteArray steady = "well,x,y,day," + field + ",head\n", replicates = steady;
    for (int k = 0; k < 48; ++k) {
      const int well = k / 24, second = k % 2;
      const QString start = QString("w%1,%1,0,%2,%3,").arg(well).arg(k / 2 % 12).arg(1 + second);
      steady += (start + QString::number(500 * well + k / 2 % 5 + second * (well - 0.5))).toUtf8() + '\n';
      replicates += (start + QString::number(k * k % 7)).toUtf8() + '\n';
    }
    EXPECT_THAT(refusalOf(steady, {{"VARIABLE", "head"}}), Mentions("steadily with '" + field));
    EXPECT_THAT(refusal("curves", {{"INPUT", zip(field + ".zip", {{"a.csv", steady}, {"b.csv", steady}})},
                                   {"VARIABLE", "head"}}),
                Mentions("steadily with '" + field));
    EXPECT_EQ(readText(replicates, {{"VARIABLE", "head"}}).sites.size(), 2);
  }
}

TEST_F(Values, IdsJoinUnderAnyNamesOrAcrossFields) {
  const QString list =
      write("list.csv", "nummer,county,plot,x,y\n120034,1,1,0,0\n120035,1,2,1,1\n120036,2,1,2,0\n");
  EXPECT_EQ(describe(read(list, {{"TABLE", write("a.csv", "kennung,day,t\n120035,1,4\n120035,2,5\n")}})),
            "1,2 | 120035@1,1: 4 5");
  EXPECT_EQ(describe(read(list, {{"TABLE", write("b.csv", "county,plot,day,t\n2,1,1,4\n2,1,2,5\n")},
                                 {"ID_FIELD", "county+plot"}})),
            "1,2 | 2-1@2,0: 4 5");
}

}  // namespace curvekrige
