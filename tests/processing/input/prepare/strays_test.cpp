#include <random>

#include "processing/input/data/remote.h"
#include "tests/processing/input/fixture.h"

namespace curvekrige {
namespace {

class Strays : public ReaderTest {
protected:
  /// Ten stations, each month of 2005 and 2006.
  static QByteArray visits(const QByteArray &more) {
    QString text = "id,x,y,date,value\n";
    for (int k = 0; k < 240; ++k)
      text += QString("S%1,%2,%3,%4,%5\n")
                  .arg(k % 10)
                  .arg(10 + k % 10)
                  .arg(5 + k % 10 % 3)
                  .arg(QDate(2005, 1, 15).addMonths(k / 10).toString(Qt::ISODate))
                  .arg(k % 7);
    return text.toUtf8() + more;
  }

  /// Stations in three degrees by three, with the fractions of their coordinates times `squeeze`.
  static QByteArray network(int count, double squeeze, const QByteArray &more = {}, unsigned seed = 1) {
    std::mt19937 random(seed);
    const auto coordinate = [&](int from) {
      const auto whole = static_cast<double>(from + random() % 3);
      return whole + std::floor(squeeze * static_cast<double>(random() % 100)) / 100;
    };
    QString text = "id,lon,lat,jan,feb\n";
    for (int k = 0; k < count; ++k) {
      const double lon = coordinate(21), lat = coordinate(38);
      text += QString("S%1,%2,%3,%4,%5\n").arg(k).arg(lon).arg(lat).arg(lon + lat).arg(lon - k % 3);
    }
    return text.toUtf8() + more;
  }
};

}  // namespace

TEST_F(Strays, AMistypedYearOrAResetClockIsNamedAndStretchesNothing) {
  const QString clean = describe(readText(visits("")));
  EXPECT_EQ(describe(readText(visits("S3,13,5,2206-08-02,1\nS4,14,6,1006-08-02,1\n"))), clean);
  EXPECT_THAT(last.warnings, Mentions("S4 at 1006-08-02, S3 at 2206-08-02"));
  QByteArray reset;
  for (int day = 10; day < 30; ++day) reset += "S3,13,5,1970-01-" + QByteArray::number(day) + ",1\n";
  EXPECT_EQ(describe(readText(visits(reset))), clean);
  EXPECT_THAT(last.warnings, Mentions("S3 from 1970-01-10 to 1970-01-29"));
  EXPECT_EQ(readText(visits("S3,13,5,2206-08-15,1\n"), {{"QUALITY", "keep"}}).slices.name(24), "2206-08-15");
  EXPECT_THAT(last.warnings, Mentions("They are kept"));
}

TEST_F(Strays, SoIsOneAmongYearsOrInAHeader) {
  QString text = "id,x,y,year,value\nS0,10,5,20006,1\n", header = "id,x,y", row = "\nA,1,2";
  for (int k = 0; k < 60; ++k)
    text += QString("S%1,%2,5,%3,1\n").arg(k % 3).arg(10 + k % 3).arg(2000 + k / 3);
  EXPECT_EQ(readText(text.toUtf8()).slices.times.maxCoeff(), 2019);
  for (int k = 10; k < 22; ++k) {
    header += QString(",%1-01-%2").arg(k == 15 ? 2042 : 2024).arg(k);
    row += ",1";
  }
  EXPECT_EQ(readText((header + row).toUtf8()).slices.times.size(), 11);
  EXPECT_THAT(last.warnings, Mentions("2042-01-15"));
}

TEST_F(Strays, AnEarlierCampaignOfManyStationsStays) {
  QString earlier;
  for (int k = 0; k < 20; ++k)
    earlier +=
        QString("S%1,%2,%3,1990-0%4-15,1\n").arg(k % 10).arg(10 + k % 10).arg(5 + k % 10 % 3).arg(1 + k / 10);
  EXPECT_EQ(readText(visits(earlier.toUtf8())).slices.name(0), "1990-01-15");
  EXPECT_EQ(last.warnings, "");
}

TEST_F(Strays, AFarPlaceIsNamedAndDoesNotStretchTheMap) {
  const auto map = [&](const QByteArray &more) {
    last = run("krige", {{"INPUT", write("in.csv", network(20, 1, more))},
                         {"METHOD", "trace"},
                         {"VARIOGRAM", "1 Exp(90000)"},
                         {"PIXEL_SIZE", 0.25},
                         {"OUTPUT", path("m.tif")}});
    const RasterFile raster = readRaster(path("m.tif"));
    return std::tuple(raster.columns, raster.rows, raster.transform);
  };
  const auto clean = map("");
  for (const char *more : {"Oldmill,0,0,60,21\n", "Oldmill,0,39,60,21\n",
                           "Oldmill,0,0,60,21\nWeir,0,0,60,21\nFord,22,0,60,21\n"}) {
    EXPECT_EQ(map(more), clean);
    EXPECT_THAT(last.warnings, Mentions("taken to be missing: Oldmill (0, "));
  }
  EXPECT_EQ(map("Oldmill,0,0,60,21\nWeir,39,22,60,21\nFord,38,23,60,21\n"), clean);
  EXPECT_THAT(last.warnings,
              testing::AllOf(Mentions("Oldmill (0, 0)"), Mentions("Weir (39, 22), Ford (38, 23)")));
  EXPECT_EQ(map("Oldmill,-22.5,39,60,21\n"), clean);
  EXPECT_THAT(last.warnings, Mentions("far from all the others: Oldmill (-22.5, 39)"));
  EXPECT_THAT(last.log, Mentions("Read 21 stations"));
}

TEST_F(Strays, TheOriginOfASiteAndTheDateLineAreNoStrays) {
  const Matrix site{{0, 0}, {10, 5}, {20, 30}, {35, 10}, {15, 40}, {40, 40}, {25, 20}};
  const Matrix fiji{{178, -17},   {179, -18},   {179.9, -16}, {177, -17.5},
                    {178.5, -19}, {177.5, -18}, {-179, -17}};
  EXPECT_THAT(placedAtZero(site, {}), testing::IsEmpty());
  EXPECT_THAT(remotePlaces(site, {}), testing::IsEmpty());
  EXPECT_THAT(remotePlaces(fiji, Crs::fromCode("EPSG:4326")), testing::IsEmpty());
  EXPECT_EQ(remotePlaces(fiji, {}), Indices{6});
}

TEST_F(Strays, MinutesAfterThePointAreToldFromDecimalDegrees) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    readText(network(25, 0.6, {}, seed));
    EXPECT_THAT(last.warnings, Mentions("may be minutes"));
    readText(network(5 + 3 * static_cast<int>(seed), 1, {}, seed));
    EXPECT_THAT(last.warnings, testing::Not(Mentions("minutes")));
  }
  QString town = "id,lon,lat,jan,feb\n", grid = town;
  for (int k = 0; k < 60; ++k) {
    town += QString("S%1,%2,%3,1,2\n").arg(k).arg(8.01 + 0.009 * k).arg(49.01 + 0.009 * (k * 7 % 60));
    grid += QString("S%1,%2,%3,1,2\n").arg(k).arg(8 + 0.5 * (k % 20)).arg(40 + 0.5 * (k * 7 % 60));
  }
  for (const QString &text : {town, grid}) {
    readText(text.toUtf8());
    EXPECT_EQ(last.warnings, "");
  }
}

}  // namespace curvekrige
