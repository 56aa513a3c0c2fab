#include "curvekrige/filling/ratios.h"

#include "curvekrige/space/neighbours.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

TEST(StationRatios, CompareStationsOnTheTimesThatTheyShare) {
  const Points places = support::uniform(20, 3, 1);
  const std::vector<Indices> nearest = nearestOthers(places, 19, Feedback());
  const Vector ratios = (places.col(0).array() - places.col(0).mean()).exp();
  // The later times are much wetter, and the stations that see only those must not seem so.
  Matrix amounts = Vector::LinSpaced(1000, 0, 9) * ratios.transpose();
  amounts.topLeftCorner(600, 12).setConstant(kNoData);
  EXPECT_LT(support::distance(stationRatios(amounts, nearest), ratios), 0.005);
  EXPECT_EQ(stationRatios(0 * amounts, nearest), Vector::Ones(20));
}

}  // namespace curvekrige
