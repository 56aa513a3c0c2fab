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
  for (const QString &file : {writeSums(kToday, false), writeSums(kOlder, false), writeSums(kToday, true),
                              writeSums(kOlder, true), writeSums("", true), writeSums(kToday, true, 6)})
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

}  // namespace curvekrige
