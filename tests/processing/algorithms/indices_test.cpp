#include "tests/processing/algorithms/climate.h"

namespace curvekrige {

using testing::AllOf;
using testing::ElementsAre;
using testing::Not;

class IndicesTest : public ClimateTest {
protected:
  /// The values at the target.
  std::vector<double> valuesOf(const QVariantMap &question) {
    mLast = run("indices", QVariantMap{{"INPUT", path("m.ckm")}} | atPlace() | question);
    return column("p.csv");
  }
  QString refusalOf(const QVariantMap &question) const {
    return refusal("indices", QVariantMap{{"INPUT", path("m.ckm")}} | atPlace() | question);
  }
  static QStringList months(int count) {
    QStringList names;
    for (int k = 0; k < count; ++k) names << QDate(2001, 1, 1).addMonths(k).toString(Qt::ISODate);
    return names;
  }

  Outcome mLast;
};

TEST_F(IndicesTest, AStationsOwnIndicesComeBack) {
  // It freezes from 11 to 20 January and on 3 February.
  saveModel(
      days(2021, 59),
      [](int i, int t) { return ((t >= 10 && t < 20) || t == 33 ? -2 : 5) + (i == 3 ? 0 : weather(i, t)); },
      exact());
  const auto monthly = [&](const QString &index, const QVariantMap &more = {}) {
    return valuesOf(QVariantMap{{"INDEX", index}, {"LIMIT", 0}, {"PERIODS", "month"}} | more);
  };
  EXPECT_THAT(monthly("count_below"), near({10, 1}));
  EXPECT_THAT(column("p.csv", "sd"), near({0, 0}));
  EXPECT_THAT(monthly("spell_above"), near({11, 25}));
  EXPECT_THAT(monthly("degrees_below"), near({20, 2}));
  EXPECT_THAT(monthly("first_below"), near({11, 3}));
  EXPECT_THAT(monthly("last_below", {{"PERIODS", "jan-feb"}}), near({34}));
  EXPECT_THAT(monthly("first_below", {{"PERIODS", "year"}}), near({11}));
  EXPECT_THAT(mLast.warnings, Mentions("2021"));
  EXPECT_THAT(monthly("first_below", {{"PERIODS", "jul-jun"}}), near({NAN}));
  EXPECT_THAT(monthly("last_below", {{"PERIODS", "year"}}), near({NAN}));
  EXPECT_THAT(mLast.warnings, Mentions("lacks that period's end"));
  EXPECT_THAT(monthly("minimum", {{"WINDOW", 3}, {"STATISTIC", "sum"}}), near({-6, 8}));
  EXPECT_THAT(mLast.warnings, Mentions("LIMIT is not used"));
  monthly("count_below", {{"THRESHOLD", 1}});
  EXPECT_THAT(column("p.csv", "probability"), near({1, 0}));
  EXPECT_THAT(monthly("last_below", {{"LIMIT", -30}}), near({NAN, NAN}));
  EXPECT_THAT(mLast.warnings, AllOf(Mentions("outside the observed values"), Mentions("not passed")));
}

TEST_F(IndicesTest, HoursAreCountedAsDaysAfterTheirWindow) {
  QStringList hours;
  for (int t = 0; t < 96; ++t)
    hours << QString("2021-07-0%1T%2:00:00Z").arg(t / 24 + 1).arg(t % 24, 2, 10, QChar('0'));
  // Eight high hours on the second day, and three on the third.
  saveModel(
      hours,
      [](int i, int t) {
        return ((t >= 34 && t < 42) || (t >= 60 && t < 63) ? 150 : 60) + (i == 3 ? 0 : weather(i, t));
      },
      exact());
  const QVariantMap above{{"INDEX", "count_above"}, {"LIMIT", 120}, {"PERIODS", "all"}};
  EXPECT_THAT(valuesOf(above), near({11}));
  EXPECT_THAT(mLast.log, Mentions("set DAILY"));
  EXPECT_THAT(valuesOf(above | QVariantMap{{"DAILY", "maximum"}}), near({2}));
  EXPECT_THAT(valuesOf(above | QVariantMap{{"DAILY", "maximum"}, {"WINDOW", 8}}), near({1}));
  EXPECT_THAT(valuesOf({{"DAILY", "mean"}, {"PERIODS", "day"}}), near({60, 90, 71.25, 60}));
}

TEST_F(IndicesTest, YearsAreComparedWithTheirBaseline) {
  saveModel(
      months(54),
      [](int i, int t) { return 10 + t % 12 + 2 * std::floor(t / 12.0) + (i == 3 ? 0 : weather(i, t)); },
      exact());
  const QVariantMap peak{{"INDEX", "maximum"}, {"BASELINE", "2001-2003"}};
  EXPECT_THAT(valuesOf(peak | QVariantMap{{"COMPARE", "normal"}}), near({23}));
  EXPECT_THAT(valuesOf(peak | QVariantMap{{"COMPARE", "difference"}}), near({-2, 0, 2, 4, NAN}));
  EXPECT_THAT(mLast.warnings, AllOf(Mentions("leaves out: 2005"), Mentions("Only 3 years")));
  EXPECT_THAT(valuesOf(peak | QVariantMap{{"COMPARE", "percent"}}), near({91.3, 100, 108.7, 117.39, NAN}));
  EXPECT_THAT(valuesOf({{"COMPARE", "trend"}}), near({2}));
  EXPECT_THAT(column("p.csv", "significant"), near({1}));
  EXPECT_THAT(valuesOf({{"COMPARE", "normal"}, {"PERIODS", "month"}, {"BASELINE", "2001-2002"}}),
              near({11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22}));
  valuesOf(cellsOf(20000) |
           QVariantMap{{"COMPARE", "normal"}, {"PERIODS", "season"}, {"OUTPUT", path("n.nc")}});
  EXPECT_TRUE(readBytes(path("n.nc")).contains("DJF; MAM; JJA; SON"));

  EXPECT_THAT(refusalOf({{"COMPARE", "normal"}, {"BASELINE", "1991-2020"}}), Mentions("4 of the 30 years"));
  EXPECT_THAT(refusalOf({{"COMPARE", "normal"}, {"BASELINE", "recent"}}), Mentions("such as 1991-2020"));
  EXPECT_THAT(refusalOf({{"COMPARE", "trend"}, {"PERIODS", "all"}}), Mentions("come back each year"));
  EXPECT_THAT(refusalOf({{"INDEX", "count_above"}}), Mentions("Set LIMIT"));
  EXPECT_THAT(refusalOf({{"DAILY", "mean"}}), Mentions("not hours"));
  EXPECT_THAT(refusalOf({{"WINDOW", 100}}), Mentions("only 54"));
  EXPECT_THAT(refusalOf({{"OUTPUT_PROBABILITY", path("p.tif")}}), Mentions("Set THRESHOLD"));
}

TEST_F(IndicesTest, AStationThatSawOnlyWarmYearsDoesNotRaiseItsNormal) {
  // The last two of ten years are 5 degrees warmer everywhere, and the station stands 3 above the others.
  saveModel(months(120),
            [](int i, int t) {
              return i == 3 && t < 96
                         ? NAN
                         : (t >= 96 ? 5 : 0) + (i == 3 ? 3 : 0) + 0.1 * (i % 7) + 0.3 * weather(i, t);
            },
            {{"ROBUST", "off"}});
  EXPECT_THAT(valuesOf({{"COMPARE", "normal"}}), near({4.3}, 0.4));
}

TEST_F(IndicesTest, ComparisonsOpenDivergingAndATrendShowsWhereItIsSignificant) {
  // Only the east warms.
  saveModel(months(240), [](int i, int t) { return std::max(0, xOf(i) - 40000) * t / 4e6 + weather(i, t); });
  const QVariantMap map{{"INPUT", path("m.ckm")}, {"EXTENT", "0,100000,40000,50000"}, {"PIXEL_SIZE", 10000}};
  const Outcome outcome = run("indices", map | QVariantMap{{"COMPARE", "trend"},
                                                           {"OUTPUT", path("t.tif")},
                                                           {"OUTPUT_CV", path("cv.csv")},
                                                           {"OUTPUT_REPORT", path("r.html")}});
  const RasterFile trend = readRaster(path("t.tif"));
  ASSERT_EQ(trend.bands.size(), 2);
  EXPECT_NEAR(trend.bands[0][9], 55000 * 12 / 4e6, 0.04);
  EXPECT_EQ(trend.bands[1][9], 255);
  EXPECT_EQ(trend.bands[1][1], 64);
  EXPECT_THAT(readBytes(path("t.qml")), Mentions("alphaBand=\"2\""));
  EXPECT_THAT(outcome.log,
              AllOf(Mentions("checked on 30 values at 30 held-out stations"), Mentions("intervals hold")));
  EXPECT_EQ(readRows(path("cv.csv")).size(), 30);
  EXPECT_GT(outcome.results["CV_COVERAGE"].toDouble(), 0.7);
  EXPECT_THAT(readBytes(path("r.html")), AllOf(Mentions("<svg"), Mentions("held-out")));

  run("indices", map | QVariantMap{{"COMPARE", "difference"}, {"OUTPUT", path("a.tif")}});
  const QString style = readBytes(path("a.qml"));
  const auto number = [&](const QString &name) {
    return QRegularExpression(name + "=\"([^\"]+)\"").match(style).captured(1).toDouble();
  };
  EXPECT_GT(number("classificationMax"), 0.3);
  EXPECT_EQ(number("classificationMin"), -number("classificationMax"));
  EXPECT_THAT(refusalOf({{"COMPARE", "percent"}}), Mentions("can be negative"));
}

TEST_F(IndicesTest, AMapDependsOnNeitherThreadsNorTiles) {
  for (const Curve &curve : {Curve(weather), Curve(shower)}) {
    saveModel(days(2021, 400), [&](int i, int t) { return i > 20 && t < 150 ? NAN : curve(i, t); });
    const auto map = [&](const QVariantMap &more) {
      run("indices", cellsOf(1000) | more |
                         QVariantMap{{"INPUT", path("m.ckm")},
                                     {"INDEX", "spell_below"},
                                     {"LIMIT", 0.95},
                                     {"OUTPUT_UPPER", path("u.tif")},
                                     {"OUTPUT", path("o.tif")}});
      return std::pair(readRaster(path("o.tif")).bands, readRaster(path("u.tif")).bands);
    };
    const auto whole = map({{"THREADS", 1}});
    EXPECT_EQ(map({{"THREADS", 3}}), whole);
    const std::vector<float> part = map({{"TILE", "1/3"}}).first[0];
    const int columns = readRaster(path("o.tif")).columns;
    ASSERT_LT(part.size(), whole.first[0].size());
    for (size_t k = 0; k < part.size(); ++k)
      ASSERT_EQ(part[k], whole.first[0][k / columns * 40 + k % columns]);
  }
}

TEST_F(IndicesTest, ANetworkOfGaugesThatTriplesGetsAWarning) {
  const QVariantMap wetDays{{"INDEX", "count_above"}, {"LIMIT", 0.95}, {"PERIODS", "month"}};
  saveModel(days(2021, 120), [](int i, int t) { return i >= 10 && t < 60 ? NAN : shower(i, t); },
            {{"ROBUST", "off"}});
  valuesOf(wetDays);
  EXPECT_THAT(mLast.warnings, Mentions("About 10 gauges report in the first third of the record, and 30"));
  saveModel(days(2021, 120), shower);
  valuesOf(wetDays);
  EXPECT_THAT(mLast.warnings, Not(Mentions("gauges report")));
}

TEST_F(IndicesTest, AnAreaGetsTheMeanOfItsPlacesOrTheIndexOfItsCurve) {
  saveModel(days(2021, 120), shower);
  const QVariantMap wettest{{"INPUT", path("m.ckm")},
                            {"INDEX", "maximum"},
                            {"AREAS", catchments()},
                            {"OUTPUT_AREAS", path("a.csv")}};
  run("indices", wettest | cellsOf(2000) | atPlace(40000, 40000) | QVariantMap{{"OUTPUT", path("o.tif")}});
  const std::vector<double> ofPlaces = column("a.csv"), errors = column("a.csv", "sd");
  EXPECT_THAT(ofPlaces, near({meanOf(readRaster(path("o.tif")).bands[0]), column("p.csv")[0]}, 1));
  EXPECT_LT(errors[0], errors[1]);
  run("indices", wettest | QVariantMap{{"AREA_INDEX", "curve"}});
  EXPECT_LT(column("a.csv")[0], 0.9 * ofPlaces[0]);

  const QVariantMap totals{{"PERIODS", "month"}, {"STATISTIC", "sum"}};
  run("predict",
      totals |
          QVariantMap{{"INPUT", path("m.ckm")}, {"AREAS", catchments()}, {"OUTPUT_AREAS", path("k.csv")}});
  run("indices", wettest | QVariantMap{{"INDEX", "sum"}, {"PERIODS", "month"}});
  EXPECT_THAT(column("a.csv"), near(column("k.csv")));
}

TEST_F(IndicesTest, AProfilesIndexIsALengthThatEndsAtTheBottom) {
  saveModel(
      {"0 m", "10 m", "20 m", "40 m"},
      [](int i, int t) {
        return 20 - std::array{0, 10, 20, 40}[t] / 2.0 + (i == 3 ? 0 : weather(i, t));
      },
      exact());
  const QVariantMap cold{{"INDEX", "count_below"}, {"LIMIT", 12.5}};
  EXPECT_THAT(valuesOf(cold), near({25}, 1));
  EXPECT_THAT(valuesOf(cold | QVariantMap{{"BOTTOM", flatRaster(30)}}), near({15}, 1));
  EXPECT_THAT(valuesOf(cold | QVariantMap{{"INDEX", "first_below"}}), near({20}));
  EXPECT_THAT(refusalOf({{"WINDOW", 2}}), Mentions("evenly spaced"));
  EXPECT_THAT(refusalOf({{"COMPARE", "normal"}}), Mentions("no dates"));
}

TEST_F(IndicesTest, ADeepCornerWeighsLittleInTheMeanOfAShallowArea) {
  saveModel({"0 m", "10 m", "20 m", "30 m", "40 m"},
            [](int i, int t) { return 20 - 4 * t + 0.1 * weather(i, t); });
  // The floor is at 25 m, but for the area's last 4 km in the east.
  const QByteArray row = QByteArray("25 ").repeated(29) + QByteArray("50 ").repeated(22) + '\n';
  const QString floor =
      write("floor.asc",
            "ncols 51\nnrows 51\nxllcorner -2000\nyllcorner -2000\ncellsize 2000\n" + row.repeated(51));
  run("indices", {{"INPUT", path("m.ckm")},
                  {"BOTTOM", floor},
                  {"AREAS", catchments()},
                  {"OUTPUT_AREAS", path("a.csv")}});
  const std::vector<double> means = column("a.csv");
  EXPECT_NEAR(means[0], 0.9 * means[1] + 0.1 * 12, 0.3);
}

TEST_F(IndicesTest, AnIntervalHoldsItsOwnValue) {
  saveModel(days(2021, 120), weather);
  const std::vector<double> values = valuesOf(
      atPlace(40000, 40000) | QVariantMap{{"INDEX", "count_above"}, {"LIMIT", 0}, {"PERIODS", "day"}});
  EXPECT_THAT(column("p.csv", "lower"), testing::Pointwise(testing::Le(), values));
  EXPECT_THAT(column("p.csv", "upper"), testing::Pointwise(testing::Ge(), values));
}

TEST_F(IndicesTest, ColumnsNamedForYearsHaveATrendAndDirectionsNoIndex) {
  QStringList years;
  for (int year = 2001; year < 2013; ++year) years << QString::number(year);
  saveModel(
      years, [](int i, int t) { return 100 - 0.5 * t + (i == 3 ? 0 : weather(i, t)); }, exact());
  EXPECT_THAT(valuesOf({{"COMPARE", "trend"}}), near({-0.5}));
  saveModel(years, [](int i, int t) { return 180 + 20 * weather(i, t); }, {{"DISTRIBUTION", "direction"}});
  EXPECT_THAT(refusalOf({}), Mentions("eastward"));
}

TEST_F(IndicesTest, TheSummaryOfAMapSaysWhatItDescribes) {
  saveModel(days(2021, 59), weather, exact());
  const QVariantMap map =
      cellsOf(20000) | QVariantMap{{"INPUT", path("m.ckm")}, {"OUTPUT_SUMMARY", path("s.tif")}};
  EXPECT_THAT(run("predict", map).warnings, Not(Mentions("indices")));
  EXPECT_THAT(readRaster(path("s.tif")).bandNames[2], Mentions("of the mean curve"));
  EXPECT_THAT(run("predict", map | QVariantMap{{"THRESHOLD", 1}}).warnings, Mentions("curvekrige:indices"));
  run("predict", map | QVariantMap{{"PERIODS", "month"}});
  EXPECT_THAT(readRaster(path("s.tif")).bandNames[2], Mentions("periods' means"));
}

}  // namespace curvekrige
