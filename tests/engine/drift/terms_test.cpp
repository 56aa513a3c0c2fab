#include "curvekrige/drift/terms.h"

#include "tests/engine/support/fields.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

using namespace support;

TEST(Terms, RefuseInputsThatLackTheirColumn) {
  const Term term{.name = "height", .inputs = {3, 3}};
  expectRefusal("'height' reads column 3", [&] { term.fittedTo(normal(5, 3, 1)); });
  expectRefusal("'height' reads column 3", [&] { term.fittedTo(normal(5, 4, 1)).design(normal(2, 3, 2)); });
}

TEST(Terms, MustBeFittedToStationsFirst) {
  expectRefusal("fittedTo()", [&] { Term().design(normal(2, 3, 1)); });
  expectRefusal("needs stations", [&] { Term().fittedTo(Matrix(0, 3)); });
}

}  // namespace
}  // namespace curvekrige
