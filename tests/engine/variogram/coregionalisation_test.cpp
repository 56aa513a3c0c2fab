#include "curvekrige/variogram/coregionalisation.h"

#include "tests/engine/support/fields.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

using namespace support;

TEST(Coregionalisation, RefusesVariablesOfTheWrongShape) {
  const Points stations = pointsOf(uniform(9, 2, 1));
  const CoregionalVariable first{stations, normal(9, 3, 2)};
  expectRefusal("needs variables", [&] { fitCoregionalisation({}, {}, true, 0); });
  expectRefusal("a row per station", [&] {
    fitCoregionalisation({first, {stations, normal(8, 3, 3)}}, {}, true, 0);
  });
  expectRefusal("equally many replicates", [&] {
    fitCoregionalisation({first, {stations, normal(9, 2, 3)}}, {}, true, 0);
  });
}

}  // namespace
}  // namespace curvekrige
