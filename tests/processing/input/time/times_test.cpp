#include "processing/input/time/times.h"

#include <random>

#include "processing/input/text/arrays.h"
#include "processing/input/text/numbers.h"
#include "processing/input/time/timetexts.h"
#include "tests/processing/input/fixture.h"

namespace curvekrige {

using namespace input;

namespace {

template <typename Parse>
QString labelsOrError(const Parse &parse) {
  try {
    return labelsOf(parse());
  } catch (const InputError &error) {
    return error.what();
  }
}

QString column(const std::vector<std::string> &texts, const TimeHints &hints = {}) {
  Feedback silent;
  return labelsOrError([&] { return parseTimeTexts(texts, hints, "Field", silent); });
}

QString list(const QString &text, const TimeAxis &axis = {}) {
  return labelsOrError([&] { return Slices{axis, parseTimeList(text, axis)}; });
}

}  // namespace

TEST(TimeTexts, ReadsSpellingsOfADate) {
  for (const char *text : {"2024-01-31", "2024/1/31", "20240131", "31/01/2024", "1/31/2024", "31.01.2024",
                           "31.01.24", "31 Jan 2024", "31-JAN-24", "January 31st, 2024", "Wed, 31 Jan 2024",
                           "31 de enero de 2024", "31JAN2024", "2024年1月31日", "2024031",
                           "2024-01-31 00:00:00", "2024-01-30 24:00", "31 января 2024"}) {
    EXPECT_EQ(column({text}), "2024-01-31") << text;
  }
}

TEST(TimeTexts, ReadsSpellingsOfAnInstant) {
  for (const char *text :
       {"2024-01-31T18:30Z", "2024-01-31 18:30", "2024-02-01T00:00:00+05:30", "2024-01-31T13:30-0500",
        "2024-01-31 13:30:00-05", "1/31/2024 6:30 PM", "31/01/2024 6:30:00 p.m.", "202401311830",
        "20240131T183000Z", "2024.01.31.18.30.00", "2024-01-31 18h30", "2024-01-31T18-30-00",
        "2024-01-31 18:30:00.000 UTC"}) {
    EXPECT_EQ(column({text}), "2024-01-31T18:30:00Z") << text;
  }
  EXPECT_EQ(column({"2024-01-31 12:15 am"}), "2024-01-31T00:15:00Z");
}

TEST(TimeTexts, ReadsPeriodsNamesAndDepths) {
  EXPECT_EQ(column({"2024-01", "Feb-24", "03/2024", "2024Q2", "2024-W19"}),
            "2024-01-01,2024-02-01,2024-03-01,2024-04-01,2024-05-06");
  EXPECT_EQ(column({"janv.", "Février", "MÄRZ", "abril", "Mai"}), "Jan,Feb,Mar,Apr,May");
  EXPECT_EQ(column({"Jan 30", "Jan 31", "Feb 01"}), "30,31,32");
  EXPECT_EQ(column({"0-5cm", "5_15 cm", "1m"}), "2.5 cm,10 cm,100 cm");
  EXPECT_EQ(column({"0.5cm", "5.15cm", "15.30cm"}), "2.5 cm,10 cm,22.5 cm");
  EXPECT_EQ(column({"2001", "2001.5"}), "2001,2001.5");
  EXPECT_EQ(column({"45322"}, {{}, SerialDates::Likely}), "2024-01-31");
  EXPECT_EQ(column({"45322"}, {"number", SerialDates::Likely}), "45322");
  EXPECT_EQ(column({"1706659200"}, {{}, SerialDates::Clocks}), "2024-01-31");
}

TEST(TimeTexts, RefusesWhatIsAmbiguousOrWrong) {
  EXPECT_THAT(column({"01/02/2024", "02/03/2024"}), Mentions("DATE_FORMAT"));
  EXPECT_EQ(column({"01/02/2024"}, {"dd/MM/yyyy"}), "2024-02-01");
  EXPECT_EQ(column({"01/02/2024"}, {"mdy"}), "2024-01-02");
  EXPECT_THAT(column({"2024-02-28", "2024-02-30"}), Mentions("'2024-02-30', which is no time"));
  EXPECT_THAT(column({"2024-02-28 25:00"}), Mentions("no time"));
  EXPECT_THAT(column({"2024-02-28", "7"}), Mentions("mixes"));
}

TEST(TimeLists, ExpandsRanges) {
  const TimeAxis dates{TimeAxis::Kind::Date}, instants{TimeAxis::Kind::DateTime};
  EXPECT_EQ(list("7, 1:3, 2"), "1,2,3,7");
  EXPECT_EQ(list("10 20 30"), "10,20,30");
  EXPECT_EQ(list("10:30:10"), "10,20,30");
  EXPECT_EQ(parseTimeList("0:1:0.1", {})[3], 0.3);
  EXPECT_EQ(list("jan:jul:3, 12", {TimeAxis::Kind::MonthName}), "Jan,Apr,Jul,Dec");
  EXPECT_EQ(list("0.5m:1m:25cm", {TimeAxis::Kind::Number, "cm"}), "50 cm,75 cm,100 cm");
  EXPECT_EQ(list("2024-01-01:2024-01-20:7", dates), "2024-01-01,2024-01-08,2024-01-15");
  EXPECT_EQ(list("2024-01-31:2024-03-31:1 month", dates), "2024-01-31,2024-02-29,2024-03-31");
  EXPECT_EQ(list("2024-01-01T00:00:2024-01-01T07:00:6h", instants),
            "2024-01-01T00:00:00Z,2024-01-01T06:00:00Z");
  EXPECT_EQ(list("2024-01-01T06:00Z:2024-01-02T06:00Z", instants),
            "2024-01-01T06:00:00Z,2024-01-02T06:00:00Z");
}

TEST(TimeLists, NameTheParameterInRefusals) {
  for (const char *text : {"1:5:0", "5:1:1", "1:1e15:1", "soon", "2024-01-01", ",", "1:5:2 months"}) {
    EXPECT_THAT(list(text), Mentions("SLICES")) << text;
  }
  EXPECT_THAT(list("3", {TimeAxis::Kind::Date}), Mentions("SLICES must hold dates"));
}

TEST(TimeLists, ReadBackEveryLabel) {
  std::mt19937_64 random(1);
  const TimeAxis axis{TimeAxis::Kind::DateTime};
  for (int i = 0; i < 500; ++i) {
    const double time = TimeAxis::fromDateTime(QDateTime::fromMSecsSinceEpoch(
        static_cast<qint64>(random() % 8'000'000'000'000) - 4'000'000'000'000));
    ASSERT_EQ(parseTimeList(axis.label(time), axis)[0], time) << axis.label(time).toStdString();
  }
}

TEST(Numbers, ReadsSpellings) {
  for (const char *text :
       {"-1234.5", "-1,234.5", "-1.234,5", "−1\u00a0234,5", "-1'234.5", "-1.2345E+03", "-１２３４.５"}) {
    EXPECT_EQ(parseNumber(text), -1234.5) << text;
  }
  for (const char *text : {"3O.5", "1,23,4", "1.2.3", "inf", "0x10", "1e999", "--1", "<5"})
    EXPECT_FALSE(parseNumber(text)) << text;
  EXPECT_EQ(parseDegrees("45°30'00\"W"), -45.5);
}

TEST(Arrays, SplitsEveryNotation) {
  for (const char *text : {"[1, 2]", "{1,2}", "(2:1,2)", "c(1, 2)", "[1 2]", "1;2", R"(["1", '2'])"}) {
    EXPECT_THAT(splitArray(text).value(), testing::ElementsAre("1", "2")) << text;
  }
  for (const char *text : {"[1, 2", "[", "[[1], [2]]", "[\"1, 2]"}) EXPECT_FALSE(splitArray(text)) << text;
}

}  // namespace curvekrige
