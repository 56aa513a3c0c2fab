#include "processing/input/text/numbers.h"

#include <gtest/gtest.h>

#include <random>

#include "curvekrige/core/compat.h"
#include "curvekrige/core/error.h"

namespace curvekrige::input {

TEST(ShortNumbers, HaveTheBitsThatTheGeneralParserGives) {
  std::mt19937_64 random(1);
  NumberFormat format;
  format.mark = DecimalMark::Point;
  for (int trial = 0; trial < 20'000; ++trial) {
    std::string text;
    for (auto digits = 1 + random() % 17; digits > 0; --digits)
      text += static_cast<char>('0' + random() % 10);
    if (random() % 4 > 0) text.insert(random() % text.size(), ".");
    if (random() % 2 > 0) text.insert(0, "-");
    double expected = 0;
    compat::readNumber(text.data(), text.data() + text.size(), expected);
    ASSERT_EQ(format.parse(text), expected) << text;
  }
}

TEST(ShortNumbers, LeaveAPointBeforeThreeDigitsToTheDecimalMark) {
  NumberFormat format;
  format.mark = DecimalMark::Unknown;
  EXPECT_EQ(format.parse("-12.34"), -12.34);
  EXPECT_THROW(format.parse("1.234"), InputError);
  format.mark = DecimalMark::Comma;
  EXPECT_EQ(format.parse("1.234"), 1234);
  EXPECT_FALSE(format.parse("1.2.3"));
}

}  // namespace curvekrige::input
