// Means over areas and periods, profiles, sections and trends, as the algorithms give them.
#include <qgsgeometry.h>

#include "processing/output/rasters/rasters.h"
#include "tests/support/harness.h"

namespace curvekrige {

using testing::AllOf;
using testing::ElementsAre;

class Supports : public AlgorithmTest {
protected:
  /// Thirty stations of the plane x + 2 y + t, in columns of these names.
  QString plane(const QStringList &times) const {
    QString text = "id,x,y," + times.join(',');
    for (int i = 0; i < 30; ++i) {
      const int x = i * 37 % 100, y = i * i * 13 % 97;
      text += QString("\ns%1,%2,%3").arg(i).arg(x).arg(y);
      for (int t = 0; t < times.size(); ++t)
        text += ',' + QString::number(x + 2 * y + t + 1e-4 * std::sin(i * t + i));
    }
    return write("plane.csv", text.toUtf8());
  }
  static QStringList daysFrom(const QDate &first, int count) {
    QStringList days;
    for (int k = 0; k < count; ++k) days << first.addDays(k).toString(Qt::ISODate);
    return days;
  }
  QString shapes(const QStringList &wkts, int code = 32631) const {
    QStringList features;
    for (const QString &wkt : wkts)
      features << QString(R"({"type":"Feature","properties":{"name":"a%1"},"geometry":%2})")
                      .arg(features.size())
                      .arg(QgsGeometry::fromWkt(wkt).asJson());
    return write(
        "shapes.geojson",
        QString(
            R"({"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:%1"}},"features":[%2]})")
            .arg(code)
            .arg(features.join(','))
            .toUtf8());
  }
  /// West and east halves of the square of side 100.
  QString halves(double west, double east) const {
    QString text = "ncols 20\nnrows 20\nxllcorner 0\nyllcorner 0\ncellsize 5\n";
    for (int k = 0; k < 400; ++k) text += QString::number(k % 20 < 10 ? west : east) + ' ';
    return write("halves.asc", text.toUtf8());
  }
  QVariantMap job(const QStringList &times) const {
    return {{"INPUT", plane(times)},
            {"INPUT_CRS", "EPSG:32631"},
            {"TREND", "linear"},
            {"VARIOGRAM", "1 Exp(30)"},
            {"BASIS", "none"}};
  }
  QVariantMap atPoint() const {
    return {{"TARGETS", write("t.csv", "id,x,y\np,40,30\n")}, {"OUTPUT_POINTS", path("p.csv")}};
  }

  QStringList mDepths{"0 m", "10 m", "20 m", "40 m"};
};

TEST_F(Supports, AnAreasMeanOfAPlaneIsThatAtItsCentroidWhateverItsShape) {
  const QStringList wkts{"POLYGON((10 10,90 10,90 90,10 90,10 10),(20 20,50 20,50 60,20 60,20 20))",
                         "MULTIPOLYGON(((0 0,30 0,0 30,0 0)),((80 80,90 80,90 90,80 90,80 80)))",
                         "POLYGON((50 50,50.001 50,50.001 50.001,50 50))",
                         "POLYGON((0 0,90 80,90 80.01,0 0.01,0 0))"};
  run("ked", job({"t1", "t2"}) |
                 QVariantMap{{"AREAS", shapes(wkts)}, {"SLICES", "1"}, {"OUTPUT_AREAS", path("a.csv")}});
  std::vector<double> expected;
  for (const QString &wkt : wkts) {
    const QgsPointXY centre = QgsGeometry::fromWkt(wkt).centroid().asPoint();
    expected.push_back(centre.x() + 2 * centre.y());
  }
  EXPECT_THAT(column("a.csv"), near(expected, 0.6));
  EXPECT_EQ(readRows(path("a.csv"))[1]["id"], "a1");
  EXPECT_LT(column("a.csv", "sd")[0], column("a.csv", "sd")[2]);
}

TEST_F(Supports, AreasMayBeWeightedAndInAnotherCrs) {
  QgsGeometry box = QgsGeometry::fromWkt("POLYGON((0 0,100 0,100 100,0 100,0 0))");
  box.transform(QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:32631"),
                                       QgsCoordinateReferenceSystem("EPSG:3857"),
                                       QgsCoordinateTransformContext()));
  run("ked", job({"t1", "t2"}) | QVariantMap{{"AREAS", shapes({box.asWkt()}, 3857)},
                                             {"AREA_WEIGHTS", halves(0, 3)},
                                             {"OUTPUT_AREAS", path("a.gpkg")}});
  EXPECT_THAT(column("a.gpkg"), near({175, 176}, 0.3));
}

TEST_F(Supports, EveryCellOfTheWeightsCountsHoweverSmallOrLarge) {
  const auto meanWith = [&](int side, const std::function<int(int, int)> &weight, const QString &wkt) {
    QByteArray text = QString("ncols %1\nnrows %1\nxllcorner 0\nyllcorner 0\ncellsize %2\n")
                          .arg(side)
                          .arg(100.0 / side)
                          .toUtf8();
    for (int row = side - 1; row >= 0; --row)
      for (int k = 0; k < side; ++k) text += QByteArray::number(weight(k, row)) + ' ';
    run("ked", job({"t1", "t2"}) | QVariantMap{{"AREAS", shapes({wkt})},
                                               {"AREA_WEIGHTS", write(QString("w%1.asc").arg(side), text)},
                                               {"OUTPUT_AREAS", path("a.csv")}});
    return column("a.csv").at(0);
  };
  const QString square = "POLYGON((0 0,100 0,100 100,0 100,0 0))";
  const auto towns = [](int k, int row) {
    return k == 50 && row == 101 ? 750'000 : k == 444 && row == 333 ? 250'000 : 0;
  };
  const double ofTowns = 0.75 * (10.1 + 2 * 20.3) + 0.25 * (88.9 + 2 * 66.7);
  EXPECT_NEAR(meanWith(500, towns, square), ofTowns, 0.01);
  // So many cells are thinned.
  EXPECT_NEAR(meanWith(
                  500, [&](int k, int row) { return towns(k, row) + 4; }, square),
              (ofTowns + 150) / 2, 0.1);
  // A third of the polygon lies in the cell of weight 4.
  EXPECT_NEAR(meanWith(
                  2, [](int k, int) { return 1 + 3 * k; }, "POLYGON((30 10,60 10,60 20,30 20,30 10))"),
              (20 * 40 + 4 * 10 * 55) / 60.0 + 30, 0.4);
  EXPECT_TRUE(std::isnan(meanWith(500, towns, "POLYGON((30 10,60 10,60 20,30 20,30 10))")));
}

TEST_F(Supports, PartsThatOverlapAreTheirUnion) {
  const QString parts =
      shapes({"MULTIPOLYGON(((0 0,40 0,40 40,0 40,0 0)),((10 0,100 0,100 40,10 40,10 0)))"});
  run("ked", job({"t1", "t2"}) | QVariantMap{{"AREAS", parts},
                                             {"MASK", parts},
                                             {"PIXEL_SIZE", 10},
                                             {"OUTPUT", path("m.tif")},
                                             {"OUTPUT_AREAS", path("a.csv")}});
  EXPECT_THAT(column("a.csv"), near({90, 91}, 0.1));
  EXPECT_THAT(readRaster(path("m.tif")).bands[0], AllOf(testing::SizeIs(40), testing::Each(testing::Gt(0))));
}

TEST_F(Supports, TooManySlicesAreRefusedBeforeTheFit) {
  for (const char *algorithm : {"ked", "simulate"}) {
    const Outcome outcome =
        attempt(algorithm, job({"t1", "t2"}) | atPoint() | QVariantMap{{"SLICES", "1:2:0.000001"}});
    EXPECT_THAT(outcome.error, Mentions("1000001 slices, and the limit for 30 stations is 500000"));
    EXPECT_THAT(outcome.log, testing::Not(Mentions("Held-out")));
  }
}

TEST_F(Supports, WhatHasNoAreaIsNamed) {
  const QVariantMap given = job({"t1", "t2"}) | QVariantMap{{"OUTPUT_AREAS", path("a.csv")}};
  EXPECT_THAT(run("ked", given | QVariantMap{{"AREAS", shapes({"POLYGON((0 0,9 0,9 9,0 0))",
                                                               "POLYGON((0 0,1 1,2 2,0 0))"})}})
                  .warnings,
              Mentions("left out: a1"));
  EXPECT_THAT(refusal("ked", given), Mentions("Set AREAS"));
}

TEST_F(Supports, PeriodsHoldTheMeanOrSumOfTheirDaysAndSayWhichAreIncomplete) {
  const QVariantMap given = job(daysFrom({2024, 1, 1}, 41)) | atPoint() |
                            QVariantMap{{"PERIODS", "month"}, {"OUTPUT", path("m.tif")}, {"PIXEL_SIZE", 20}};
  EXPECT_THAT(run("ked", given).warnings, Mentions("2024-02 (34%)"));
  EXPECT_THAT(column("p.csv"), near({115, 135.5}));
  EXPECT_THAT(readRaster(path("m.tif")).bandNames, ElementsAre("2024-01", "2024-02"));
  EXPECT_EQ(readRasterSlices(path("m.tif")).value().times[1], 19754);
  run("ked",
      given | QVariantMap{{"STATISTIC", "sum"}, {"PERIODS", "2024-01-02/2024-01-03"}, {"MAXIMUM", 200}});
  EXPECT_THAT(column("p.csv"), near({203}));
}

TEST_F(Supports, PeriodsThatCannotBeAreRefused) {
  const QVariantMap given = job({"jan", "feb", "mar"}) | atPoint();
  EXPECT_THAT(refusal("ked", given | QVariantMap{{"PERIODS", "week"}}), Mentions("needs dates"));
  EXPECT_THAT(refusal("ked", given | QVariantMap{{"PERIODS", "fortnight"}}),
              Mentions("cannot be 'fortnight'"));
  EXPECT_THAT(refusal("ked", given | QVariantMap{{"PERIODS", "jun-aug"}}), Mentions("No period"));
  EXPECT_THAT(refusal("ked", given | QVariantMap{{"STATISTIC", "sum"}}), Mentions("Set PERIODS"));
}

TEST_F(Supports, LayersAreIntegralsAndStopAtTheBottomInASavedModelToo) {
  const QVariantMap given = job(mDepths) | atPoint();
  run("ked", given | QVariantMap{{"PERIODS", "0-10,10-40"}, {"STATISTIC", "sum"}});
  EXPECT_THAT(column("p.csv"), near({1005, 1015 + 2050}, 0.1));
  EXPECT_EQ(readRows(path("p.csv"))[1]["slice"], "10-40 m");
  EXPECT_THAT(
      run("ked", given | QVariantMap{{"BOTTOM", halves(-30, -60)}, {"OUTPUT_MODEL", path("m.ckm")}}).log,
      Mentions("as an elevation"));
  EXPECT_THAT(column("p.csv"), near({100, 101, 102, kNoData}));
  run("predict", atPoint() | QVariantMap{{"INPUT", path("m.ckm")}});
  EXPECT_THAT(column("p.csv"), near({100, 101, 102, kNoData}));
  EXPECT_THAT(refusal("ked", given | QVariantMap{{"BOTTOM", halves(0.3, 0.6)}}),
              Mentions("far below BOTTOM"));
}

TEST_F(Supports, AStockEndsAtTheBottomAtAPointAndOverAnArea) {
  run("ked", job(mDepths) | atPoint() |
                 QVariantMap{{"PERIODS", "0-25,0-40"},
                             {"STATISTIC", "sum"},
                             {"BOTTOM", halves(25, 40)},
                             {"AREAS", shapes({"POLYGON((0 0,100 0,100 100,0 100,0 0))"})},
                             {"OUTPUT_AREAS", path("a.csv")}});
  EXPECT_NEAR(column("p.csv")[0], column("p.csv")[1], 1e-6);
  EXPECT_NEAR(column("a.csv")[1] / ((25 * 126.2 + 40 * 176.8) / 2), 1, 0.01);
}

TEST_F(Supports, SumsOfMonthsAreSharedByDaysAndNeverTakenFromOtherSlices) {
  const QVariantMap given =
      job({"2021-05-01", "2021-06-01", "2021-07-01"}) | atPoint() | QVariantMap{{"STATISTIC", "sum"}};
  EXPECT_THAT(run("ked", given | QVariantMap{{"PERIODS", "2021-06-11/2021-07-31,may-jun"}}).warnings,
              Mentions("share by days"));
  EXPECT_THAT(column("p.csv"), near({201, 101 * 2.0 / 3 + 102}));
  EXPECT_THAT(refusal("ked", given | QVariantMap{{"PERIODS", "all"}, {"SLICES", "2021-05-01:2021-07-01:1d"}}),
              Mentions("record's own times"));
}

TEST_F(Supports, IrregularVisitsGiveEveryPeriodsMeanAndNoSum) {
  QString text = "id,x,y,date,level";
  for (int k = 0; k < 72; ++k)
    text += QString("\ns%1,%2,%3,%4,%5")
                .arg(k % 12)
                .arg(k % 12 * 37 % 100)
                .arg(k % 12 * 53 % 97)
                .arg(QDate(2020, 1, 1).addDays(5 * k).toString(Qt::ISODate))
                .arg(k % 12 + std::sin(k));
  const QVariantMap given =
      atPoint() | QVariantMap{{"INPUT", write("v.csv", text.toUtf8())}, {"PERIODS", "month"}};
  run("krige", given);
  EXPECT_EQ(column("p.csv").size(), 12);
  EXPECT_THAT(refusal("krige", given | QVariantMap{{"STATISTIC", "sum"}}), Mentions("irregular"));
}

TEST_F(Supports, AnIncompleteSumStaysOutOfTheTrend) {
  run("ked", job(daysFrom({2024, 1, 5}, 17)) | QVariantMap{{"EXTENT", "39,41,29,31"},
                                                           {"PIXEL_SIZE", 2},
                                                           {"PERIODS", "week"},
                                                           {"STATISTIC", "sum"},
                                                           {"OUTPUT_SUMMARY", path("s.tif")}});
  EXPECT_NEAR(readRaster(path("s.tif")).bands[5][0], 7 * 365.25, 0.5);
}

TEST_F(Supports, AFarAreaIsNamedAndItsSumKeepsTheSignOfTheMinimum) {
  EXPECT_THAT(run("krige", job({"t1", "t2"}) |
                               QVariantMap{{"TREND", "none"},
                                           {"VARIOGRAM", "1 Pow(1.9)"},
                                           {"MINIMUM", 0},
                                           {"PERIODS", "all"},
                                           {"STATISTIC", "sum"},
                                           {"AREAS", shapes({"POLYGON((-900 0,-890 0,-890 9,-900 0))"})},
                                           {"OUTPUT_AREAS", path("a.csv")}})
                  .warnings,
              Mentions("far outside"));
  EXPECT_EQ(column("a.csv", "lower")[0], 0);
}

TEST_F(Supports, ABottomOrAUnitMakesBareNumbersDepths) {
  for (const QVariantMap &hint :
       {QVariantMap{{"BOTTOM", halves(30, 60)}}, QVariantMap{{"TIMES", "1m:3m:1"}}}) {
    run("ked", job({"1", "2", "3"}) | hint | QVariantMap{{"OUTPUT", path("m.tif")}, {"PIXEL_SIZE", 20}});
    EXPECT_TRUE(readRasterSlices(path("m.tif")).value().axis.isDepth);
  }
}

TEST_F(Supports, AProfilesOwnHorizonsComeBackAndTheSlicesStartAtTheSurface) {
  QString text = "id,x,y,top,bottom,carbon\np,40,30,0,10,24\np,40,30,10,30,10\np,40,30,30,70,3";
  for (int i = 1; i < 9; ++i) {
    const QString start = QString("\ns%1,%2,%3,").arg(i).arg(i * 37 % 100).arg(i * i * 13 % 97);
    text += start + QString("0,%1,%2").arg(5 + i).arg(20 + i % 3) + start +
            QString("%1,%2,%3").arg(5 + i).arg(60 + 3 * i).arg(5 + i % 2);
  }
  const QVariantMap given = atPoint() | QVariantMap{{"INPUT", write("soil.csv", text.toUtf8())},
                                                    {"METHOD", "trace"},
                                                    {"BASIS", "none"},
                                                    {"VARIOGRAM", "1 Exp(50)"}};
  run("krige", given | QVariantMap{{"PERIODS", "0-10,10-30,30-70"}});
  EXPECT_THAT(column("p.csv"), near({24, 10, 3}, 0.1)) << "the curve is straight between its depths";
  run("krige", given);
  EXPECT_EQ(column("p.csv", "time")[0], 0);
}

TEST_F(Supports, ASectionRunsAlongTheLineAndDownward) {
  run("ked", job(mDepths) | QVariantMap{{"SECTION", shapes({"LINESTRING(10 10,60 10,60 60)"})},
                                        {"OUTPUT_SECTION", path("s.tif")},
                                        {"OUTPUT_REPORT", path("r.html")}});
  const RasterFile section = readRaster(path("s.tif"));
  EXPECT_NEAR(section.columns * section.transform[1], 100, 1e-9);
  EXPECT_NEAR(section.transform[3] + section.transform[5] / 2, 0, 1e-9);
  EXPECT_NEAR(section.bands[0].front(), 30, 0.2);
  EXPECT_NEAR(section.bands[0].back(), 183, 0.3);
  EXPECT_THAT(readBytes(path("r.html")), AllOf(Mentions("The section"), Mentions("depth (m)")));
}

TEST_F(Supports, TheSummaryAddsTheTrendAndTheTimesAboveAfterItsOtherBands) {
  run("ked", job(daysFrom({2024, 1, 1}, 10)) | QVariantMap{{"EXTENT", "39,41,29,31"},
                                                           {"PIXEL_SIZE", 2},
                                                           {"THRESHOLD", 104.5},
                                                           {"OUTPUT_SUMMARY", path("s.tif")}});
  const RasterFile summary = readRaster(path("s.tif"));
  ASSERT_EQ(summary.bandNames.size(), 10);
  EXPECT_EQ(summary.bandNames[6], "trend per year, of the mean curve");
  EXPECT_NEAR(summary.bands[6][0], 365.25, 0.1);
  EXPECT_LT(summary.bands[7][0], 1);
  EXPECT_EQ(summary.bands[8][0], 19728);
  EXPECT_EQ(summary.bands[9][0], 19732);
}

TEST_F(Supports, RainHasItsClassesOnlyForSingleDays) {
  for (const QString periods : {"", "day", "week"}) {
    run("krige", {{"INPUT", plane(daysFrom({2024, 1, 1}, 14))},
                  {"DISTRIBUTION", "rain"},
                  {"VARIOGRAM", "1 Exp(50)"},
                  {"PERIODS", periods},
                  {"PIXEL_SIZE", 20},
                  {"OUTPUT", path("rain.tif")}});
    EXPECT_EQ(readBytes(path("rain.qml")).contains("DISCRETE"), periods != "week");
  }
}

}  // namespace curvekrige
