#include "processing/input/time/cftime.h"

#include <random>

#include "curvekrige/core/types.h"
#include "processing/input/data/timeaxis.h"
#include "tests/support/harness.h"

namespace curvekrige {
namespace {

QString decoded(double count, const QString &units, const QString &calendar = {}) {
  const double day = input::CfTime::parse(units, calendar).value().decode(count);
  return std::isnan(day) ? "none" : TimeAxis{TimeAxis::Kind::DateTime}.label(day).left(16);
}

}  // namespace

TEST(CfTime, DecodesKnownMoments) {
  EXPECT_EQ(decoded(17067072, "hours since 1-1-1 00:00:0.0"), "1948-01-01T00:00");  // NCEP's first
  EXPECT_EQ(decoded(17067072, "hours since 1-1-1", "proleptic_gregorian"), "1948-01-03T00:00");
  EXPECT_EQ(decoded(90, "minutes since 1992-10-8 15:15:42.5 -6:00"), "1992-10-08T22:45");
  EXPECT_EQ(decoded(-1, "Days since 2000-03-01T00:00:00Z"), "2000-02-29T00:00");
  EXPECT_EQ(decoded(13.5, "months since 1960-01-01", "360"), "1961-02-16T00:00");
  EXPECT_EQ(decoded(0, "days since 1900-01-01", "julian"), "1900-01-13T00:00");
}

TEST(CfTime, AModelsDateIsTheCivilOneWrittenAlike) {
  EXPECT_EQ(decoded(365 * 170 + 59, "days since 1850-01-01", "noleap"), "2020-03-01T00:00");
  EXPECT_EQ(decoded(360 + 60, "days since 2000-01-01", "360_day"), "2001-03-01T00:00");
  EXPECT_EQ(decoded(59, "days since 2000-01-01", "360_day"), "none");
  EXPECT_EQ(decoded(59, "days since 2001-01-01", "all_leap"), "none");
}

TEST(CfTime, RefusesWhatItCannotDate) {
  EXPECT_FALSE(input::CfTime::parse("m", {}));
  EXPECT_THROW(input::CfTime::parse("days since the flood", {}), InputError);
  EXPECT_THROW(input::CfTime::parse("days since 2000-1-1", "martian"), InputError);
  EXPECT_EQ(decoded(1e300, "days since 2000-1-1"), "none");
}

TEST(CfTime, LaterCountsAreLaterInEveryCalendar) {
  std::mt19937 random(1);
  for (const char *calendar : {"standard", "julian", "noleap", "all_leap", "360_day"}) {
    const input::CfTime time = input::CfTime::parse("hours since 1999-12-30 06:00", calendar).value();
    double before = -kInfinity;
    for (int count = -20000; count < 20000; count += static_cast<int>(1 + random() % 40)) {
      const double day = time.decode(count);
      ASSERT_FALSE(day <= before) << calendar << ' ' << count;
      if (!std::isnan(day)) before = day;
    }
  }
}

}  // namespace curvekrige
