#include <QDir>
#include <numeric>

#include "processing/input/time/times.h"
#include "tests/processing/input/raster/fixture.h"

namespace curvekrige {
namespace {

class BandsInTime : public RasterFiles {
protected:
  /// The covariate of curves at these times.
  QString matched(const QString &source, const QString &times) const {
    const RasterSampler raster = open(source);
    const Slices observed = parseTimes(times, "TIMES");
    Feedback silent;
    const TimeMatch match = matchTimes("grid", raster.bandCount(), raster.times(), observed, silent);
    QStringList texts;
    const Matrix values =
        raster.with(match.weights(observed.times), Sampling::Cubic).sample(Matrix{{15, 45}}, kDegrees);
    for (const double value : values.row(0)) texts << QString::number(value);
    return texts.join(' ');
  }
  QString refusalOf(const QString &source, const QString &times) const {
    try {
      return "read as " + matched(source, times);
    } catch (const InputError &error) {
      return error.what();
    }
  }
};

const QByteArray kDays = R"(time:units = "days since 2020-01-01";)";

std::vector<double> counting(int count) {
  std::vector<double> counts(count);
  std::iota(counts.begin(), counts.end(), 0);
  return counts;
}

}  // namespace

TEST_F(BandsInTime, AMonthServesItsOwnDaysHoweverItIsStamped) {
  for (const QString &file :
       {writeSeries("a.nc", kDays, {15.5, 45.5, 75.5}), writeSeries("b.nc", kDays, {0, 31, 60}),
        writeSeries("c.nc", kDays, {30, 59, 90}),
        writeSeries("d.nc", kDays, {31, 60, 91}, "0, 31, 31, 60, 60, 91")}) {
    EXPECT_EQ(matched(file, "2020-01,2020-02,2020-03"), "1 2 3") << file.toStdString();
    EXPECT_EQ(matched(file, "2020-01-31,2020-02-01,2020-02-29,2020-03-31"), "1 2 2 3");
    EXPECT_EQ(matched(file, "feb,mar"), "2 3");
  }
}

TEST_F(BandsInTime, FinerBandsArePooled) {
  EXPECT_EQ(matched(writeSeries("h.nc", R"(time:units = "hours since 2020-01-01";)", counting(48)),
                    "2020-01-01,2020-01-02"),
            "12.5 36.5");
  EXPECT_EQ(matched(writeSeries("d.nc", kDays, counting(60)), "2020-01,2020-02"), "16 46");
}

TEST_F(BandsInTime, MomentsAreInterpolated) {
  EXPECT_EQ(matched(writeSeries("a.nc", kDays, {0, 16, 32}), "2020-01-01,2020-01-05,2020-01-25"),
            "1 1.25 2.5");
}

TEST_F(BandsInTime, ModelCalendarsGiveDates) {
  EXPECT_EQ(matched(writeSeries("a.nc", kDays + R"(time:calendar = "noleap";)", counting(365)),
                    "2020-02-24:2020-03-02:1d"),
            "55 56 57 58 59 59.25 60 61");
  EXPECT_EQ(
      matched(writeSeries("b.nc", kDays + R"(time:calendar = "360_day";)", {15, 45, 75}), "2020-02,2020-03"),
      "2 3");
}

TEST_F(BandsInTime, ASeriesThatMissesTheCurvesIsRefusedWithBothSpans) {
  const QString file = writeSeries("a.nc", kDays, {0, 31, 60});
  EXPECT_THAT(refusalOf(file, "2020-02,2020-03,2020-04"),
              Mentions("from 2020-01-01 to 2020-03-01, and the curves from 2020-02-01 to 2020-04-01"));
  EXPECT_THAT(refusalOf(writeSeries("b.nc", kDays, {0, 1, 2, 50, 51}), "2020-01-02:2020-01-20:1d"),
              Mentions("no band for 2020-01-04"));
}

TEST_F(BandsInTime, AFolderOfDatedFilesIsASeries) {
  const QList<QStringList> schemes{
      {"r.2020.01.31.tif", "r.2020.02.01.tif"},
      {"MOD11A1.A2020031.061.2021001020304.tif", "MOD11A1.A2020032.061.2021007050607.tif"},
      {"3B-DAY.20200131-S000000-E235959.V07.tif", "3B-DAY.20200201-S000000-E235959.V07.tif"}};
  for (int k = 0; k < schemes.size(); ++k) {
    const QString folder = QString("d%1/").arg(k);
    QDir().mkdir(path(folder));
    for (int day = 0; day < 2; ++day)
      writeGrid(folder + schemes[k][day], {}, [&](double, double, int) { return day + 1; });
    write(folder + "readme.txt", "notes");
    EXPECT_EQ(matched(path(folder), "2020-01-31,2020-02-01"), "1 2");
    EXPECT_EQ(matched(path(folder + "*.tif"), "2020-02-01"), "2");
  }
  writeGrid("d0/r.2020.02.02.tif", {.columns = 5}, [](double, double, int) { return 0; });
  EXPECT_THAT(refusalOf(path("d0"), "2020-02-01"), Mentions("different grids"));
}

TEST_F(BandsInTime, NetCdfFilesJoinByTheirOwnTimes) {
  writeSeries("z.nc", kDays, {0, 1});
  writeSeries("a.nc", kDays, {2, 3, 4});
  EXPECT_EQ(matched(path("*.nc"), "2020-01-02:2020-01-05:1d"), "2 1 2 3");
}

TEST_F(BandsInTime, AFileOfSeveralVariablesOrLevelsNeedsAChoice) {
  const QString file = ncgen(
      "two.nc",
      "dimensions: time = 2; level = 2; lat = 2; lon = 2; variables: double time(time);" + kDays +
          R"(double level(level); double lat(lat); lat:units = "degrees_north"; double lon(lon); lon:units = "degrees_east"; float t(time, lat, lon); float z(time, level, lat, lon);
      data: time = 0, 1; level = 1, 2; lat = 40, 50; lon = 10, 20; t = 1, 1, 1, 1, 2, 2, 2, 2;)");
  EXPECT_THAT(refusalOf(file, "2020-01-02"), Mentions("variables t, z"));
  EXPECT_EQ(matched(file + "|variable=t", "2020-01-02"), "2");
  EXPECT_EQ(matched("NETCDF:\"" + file + "\":t", "2020-01-02"), "2");
  EXPECT_THAT(refusalOf(file + "|variable=z", "2020-01-02"), Mentions("one level"));
}

}  // namespace curvekrige
