#include "curvekrige/core/compat.h"

#include <gmock/gmock.h>

#include <thread>

namespace curvekrige::compat {

TEST(Compat, BothReadersTakeTheNumberAtTheStartAndNoMore) {
  for (const auto &[text, number, length] : std::vector<std::tuple<std::string, double, int>>{
           {"1.5Exp(2)", 1.5, 3}, {"-2e-3 ", -0.002, 5}, {"0x10", 0, 1}, {".5,2", 0.5, 2}, {"7e", 7, 1}}) {
    for (const auto read : {readNumber, readNumberSlowly}) {
      double value = -1;
      const auto [end, error] = read(text.data(), text.data() + text.size(), value);
      EXPECT_EQ(error, std::errc()) << text;
      EXPECT_EQ(value, number);
      EXPECT_EQ(end - text.data(), length);
    }
  }
}

TEST(Compat, BothReadersRefuseWhatIsNoNumberOrTooLarge) {
  for (const std::string text : {"", "+1", " 1", "e5", "-", "1e999"}) {
    for (const auto read : {readNumber, readNumberSlowly}) {
      double value = -1;
      EXPECT_NE(read(text.data(), text.data() + text.size(), value).ec, std::errc()) << text;
      EXPECT_EQ(value, -1);
    }
  }
}

TEST(Compat, TheCoresAreSomeOfTheMachines) {
  EXPECT_GE(availableCores(), 1);
  EXPECT_LE(availableCores(), static_cast<int>(std::thread::hardware_concurrency()));
}

}  // namespace curvekrige::compat
