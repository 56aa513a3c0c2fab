#include "curvekrige/kriging/kriging.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;
using testing::HasSubstr;

TEST(Network, RefusesArgumentsOfTheWrongShape) {
  const Points stations = pointsOf(uniform(8, 2, 1));
  const auto network = std::make_shared<Network>(Network::Options{{stations}});
  const Process process = Process::of(variogramOf("1 Exp(1)"));
  EXPECT_THAT(refusalOf([&] { Network(Network::Options()).diameter(); }), HasSubstr("set of stations"));
  EXPECT_THAT(refusalOf([&] {
                Network({{stations}, Matrix::Ones(7, 1)}).diameter();
              }),
              HasSubstr("a row per place"));
  EXPECT_THAT(refusalOf([&] { network->locate(stations, Matrix::Ones(8, 1)); }), HasSubstr("drift terms"));
  EXPECT_THAT(refusalOf([&] { network->holdOut({0}, {Indices(7)}); }), HasSubstr("a label per station"));
  EXPECT_THAT(refusalOf([&] { network->holdOut({8}, {Indices(8)}); }), HasSubstr("no station 8"));
  EXPECT_THAT(refusalOf([&] {
                Kriging::create(network, {process.model, {0, 1}});
              }),
              HasSubstr("does not fit"));
  EXPECT_THAT(refusalOf([&] { Kriging::create(network, process)->prepare(Matrix::Ones(7, 2)); }),
              HasSubstr("7 rows for 8"));
}

}  // namespace curvekrige
