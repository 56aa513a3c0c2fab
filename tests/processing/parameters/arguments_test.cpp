#include "tests/support/harness.h"

namespace curvekrige {

namespace {

enum class Size { Small, Medium, Large };

constexpr Choice<Size> kSize("SIZE", "", "", {{"large", Size::Large}, {"small", Size::Small}});
constexpr Number kShare("SHARE", "", "", 0.9);
constexpr OptionalInteger kCount("COUNT", "", ""), kNamesake("COUNT", "", ""),
    kUndeclared("UNDECLARED", "", "");
constexpr Extent kArea("AREA", "");

}  // namespace

class ArgumentsTest : public testing::Test {
protected:
  Arguments given(const QVariantMap &values) {
    return dynamic_cast<Algorithm &>(*mAlgorithm).argumentsOf(values, context);
  }
  QgsProcessingContext context;

private:
  static void declare(Declaration &declaration) {
    declaration.add(kSize);
    declaration.add(kShare);
    declaration.add(kCount);
    declaration.add(kArea);
  }
  std::unique_ptr<QgsProcessingAlgorithm> mAlgorithm{Algorithm({.declare = declare}).create()};
};

TEST_F(ArgumentsTest, ReadsDefaultsAndLeavesTheRestUnset) {
  EXPECT_EQ(given({})[kSize], Size::Large);
  EXPECT_EQ(given({})[kShare], 0.9);
  EXPECT_EQ(given({})[kCount], std::nullopt);
  EXPECT_EQ(given({{"COUNT", "0"}})[kCount], 0);
}

TEST_F(ArgumentsTest, AChoiceGoesByItsWordAndNotItsPosition) {
  EXPECT_EQ(given({{"SIZE", "small"}})[kSize], Size::Small);
  EXPECT_EQ(given({{"SIZE", "large"}})[kSize], Size::Large);
  EXPECT_EQ(kSize.wordFor(Size::Small), "small");
  EXPECT_THAT(
      [&] {
        given({{"SIZE", "medium"}})[kSize];
      },
      testing::ThrowsMessage<InputError>(testing::HasSubstr("Choose one of: large, small.")));
}

TEST_F(ArgumentsTest, ReadingWhatIsNotDeclaredIsAnError) {
  EXPECT_FALSE(given({}).declares(kUndeclared));
  EXPECT_THROW(given({})[kUndeclared], std::logic_error);
  EXPECT_THROW(given({}).isSet(kUndeclared), std::logic_error);
  EXPECT_THROW(given({{"COUNT", 1}})[kNamesake], std::logic_error);
}

TEST_F(ArgumentsTest, AnExtentDoesNotTakeTheProjectsCrs) {
  QgsProject project;
  project.setCrs(QgsCoordinateReferenceSystem("EPSG:3857"));
  context.setProject(&project);
  EXPECT_FALSE(given({{"AREA", "0,1e3,-2,3.5"}})[kArea].value().crs().isValid());
  EXPECT_EQ(given({{"AREA", "0,1,2,3 [EPSG:4326]"}})[kArea].value().crs().authid(), "EPSG:4326");
}

}  // namespace curvekrige
