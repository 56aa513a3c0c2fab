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

}  // namespace curvekrige
