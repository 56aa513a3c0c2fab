// ECMWF's "Conversion table for accumulated variables" (confluence.ecmwf.int, page 197702790) says that
// ERA5's sums are of the hour that ends at their stamp. That ERA5-Land's run on through the day, so that
// 00:00 holds the day before, is shown in forum.ecmwf.int/t/2766.
#include <random>

#include "processing/input/time/times.h"
#include "tests/processing/input/raster/fixture.h"

namespace curvekrige {
namespace {

class Accumulations : public RasterFiles {
protected:
  static constexpr int kHours = 96;
  static constexpr const char *kToday = R"(tp:GRIB_stepType = "accum";)",
                              *kOlder = R"(:history = "2020-05-01 GMT by grib_to_netcdf-2.16.0";)";

  /// What falls in the hour that starts at `hour`, in a cell.
  static double rain(int hour, int cell) {
    return (std::mt19937(4 * (hour + 24) + cell)() % 3 == 0) * (1.0 + (hour + 24) % 5 + cell);
  }
  static double meanOf(int first, int count, int cell = 0) {
    double sum = 0;
    for (int hour = first; hour < first + count; ++hour) sum += rain(hour, cell);
    return sum / count;
  }

  QString writeSums(const char *attributes, bool runOn, int step = 1) {
    QByteArrayList times, values;
    for (int hour = 0; hour <= kHours; hour += step) {
      times << QByteArray::number(hour);
      const int count = runOn ? (hour + 23) % 24 + 1 : step;
      for (int cell = 0; cell < 4; ++cell)
        values << QByteArray::number(count * meanOf(hour - count, count, cell));
    }
    return ncgen(QString("tp%1.nc").arg(++mFiles),
                 "dimensions: time = " + QByteArray::number(times.size()) +
                     R"(; lat = 2; lon = 2; variables: double time(time);
                 time:units = "hours since 2023-06-01"; double lat(lat); lat:units = "degrees_north"; double lon(lon);
                 lon:units = "degrees_east"; float tp(time, lat, lon);)" +
                     attributes + "data: lat = 40, 50; lon = 10, 20; time = " + times.join(',') +
                     "; tp = " + values.join(',') + ';');
  }

  std::vector<double> matched(const QString &source, const QString &times, double span = 0) const {
    const RasterSampler raster = open(source);
    Slices observed = parseTimes(times, "TIMES");
    observed.span = span;
    Feedback silent;
    const TimeMatch match = matchTimes("grid", raster.bandCount(), raster.times(), observed, silent);
    const Matrix values =
        raster.with(match.weights(observed.times), Sampling::Nearest).sample(Matrix{{10, 40}}, kDegrees);
    return {values.data(), values.data() + values.size()};
  }

private:
  int mFiles = 0;
};

}  // namespace

TEST_F(Accumulations, ADayTakesTheHoursThatEndWithinIt) {
  const std::vector<double> days{meanOf(0, 24), meanOf(24, 24), meanOf(48, 24), meanOf(72, 24)};
  for (const QString &file :
       {writeSums(kToday, false), writeSums(kOlder, false), writeSums(kToday, true), writeSums(kOlder, true),
        writeSums(R"(tp:units = "mm";)", true), writeSums(kToday, true, 6), writeSums(kToday, true, 12),
        writeSums(R"(tp:units = "m";)", false)})
    EXPECT_THAT(matched(file, "2023-06-01:2023-06-04:1d"), near(days, 1e-6)) << file.toStdString();
  EXPECT_THAT(matched(writeSums(R"(tp:GRIB_stepType = "instant";)", false), "2023-06-02,2023-06-03"),
              near({meanOf(23, 24), meanOf(47, 24)}, 1e-6));
}

TEST_F(Accumulations, AReadingTakesTheTimeBeforeItUnlessItsSpanIsKnown) {
  for (const QString &file : {writeSums(kToday, false), writeSums(kToday, true)}) {
    const QString hours = "2023-06-01T23:00,2023-06-02T00:00,2023-06-02T01:00,2023-06-02T02:00";
    EXPECT_THAT(matched(file, hours), near({rain(22, 0), rain(23, 0), rain(24, 0), rain(25, 0)}, 1e-6));
    EXPECT_THAT(matched(file, hours, 1.0 / 24),
                near({rain(23, 0), rain(24, 0), rain(25, 0), rain(26, 0)}, 1e-6));
    EXPECT_THAT(matched(file, "2023-06-02T09:00,2023-06-03T09:00"),
                near({meanOf(9, 24), meanOf(33, 24)}, 1e-6));
  }
}

TEST_F(Accumulations, ATotalThatNeverStartsAgainIsTold) {
  std::vector<double> hours;
  for (int hour = 0; hour <= kHours; hour += 3) hours.push_back(hour);
  EXPECT_TRUE(open(writeSeries("wrf.nc", R"(time:units = "hours since 2023-06-01";)", hours))
                  .times()
                  .value()
                  .neverFall);
  EXPECT_FALSE(open(writeSums(kToday, false)).times().value().neverFall);
}

TEST_F(Accumulations, ASavedModelStillTakesTheDifferences) {
  QString gauges = "id,lon,lat,date,rain\n";
  for (int k = 0; k < 12 * 4; ++k) {
    const int gauge = k / 4;
    gauges += QString("G%1,%2,%3,2023-06-0%4,%5\n")
                  .arg(gauge)
                  .arg(10 + 10 * (gauge % 2) + 0.1 * gauge)
                  .arg(40 + 10 * (gauge / 2 % 2) + 0.01 * gauge * gauge)
                  .arg(1 + k % 4)
                  .arg(24 * meanOf(k % 4 * 24, 24, gauge % 4));
  }
  const QVariantMap places{{"TARGETS", write("t.csv", "lon,lat\n18,42")}, {"OUTPUT_POINTS", path("p.csv")}};
  const std::vector<double> days{24 * meanOf(0, 24, 1), 24 * meanOf(24, 24, 1), 24 * meanOf(48, 24, 1),
                                 24 * meanOf(72, 24, 1)};
  for (const bool runOn : {false, true}) {
    run("ked", places | QVariantMap{{"INPUT", write("g.csv", gauges.toUtf8())},
                                    {"DRIFT_RASTERS", writeSums(kToday, runOn)},
                                    {"DRIFT_SAMPLING", "nearest"},
                                    {"OUTPUT_MODEL", path("m.ckm")}});
    EXPECT_THAT(column("p.csv"), near(days, 0.05));
    run("predict", places | QVariantMap{{"INPUT", path("m.ckm")}});
    EXPECT_THAT(column("p.csv"), near(days, 0.05));
    EXPECT_EQ(readBytes(path("m.ckm")).at(8), runOn ? 5 : 2);
  }
}

}  // namespace curvekrige
