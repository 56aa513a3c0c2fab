#include "plugin/classsizes.h"

#include <qgsprocessingcontext.h>

#include "tests/support/harness.h"

namespace curvekrige {

TEST(ClassSizes, NoneHasGrownInTheQgisOfTheBuild) { EXPECT_EQ(grownClass(true), ""); }

TEST(ClassSizes, OneThatIsLargerThanWasCompiledInIsNoticed) {
  const auto make = [](void *room) { return new (room) QgsProcessingContext; };
  EXPECT_FALSE(outgrows(sizeof(QgsProcessingContext), make));
  EXPECT_TRUE(outgrows(sizeof(QgsProcessingContext) - 8, make));
}

}  // namespace curvekrige
