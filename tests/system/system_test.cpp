#include "processing/common/system.h"

#include <gmock/gmock.h>

#include <fstream>
#include <random>

namespace curvekrige::compat {

namespace fs = std::filesystem;

class Files : public testing::Test {
protected:
  void SetUp() override { ASSERT_TRUE(fs::create_directory(mFolder)); }
  void TearDown() override { fs::remove_all(mFolder); }

  fs::path write(const fs::path &name, const char *text) const {
    std::ofstream(mFolder / name) << text;
    return mFolder / name;
  }
  static std::string read(const fs::path &file) {
    std::string text;
    std::ifstream(file) >> text;
    return text;
  }

  const fs::path mFolder =
      fs::temp_directory_path() / fs::path(u"Łódź 雨").concat(std::to_string(std::random_device()()));
};

TEST_F(Files, OneReplacesAnotherWhateverTheirNames) {
  const fs::path old = write(u"год.tif", "old"), staged = write("staged.tif", "new");
  hide(mFolder);
  EXPECT_FALSE(replace(staged, old));
  EXPECT_EQ(read(old), "new");
  EXPECT_FALSE(fs::exists(staged));
  EXPECT_TRUE(replace(staged, old));
  EXPECT_EQ(read(old), "new");
}

TEST_F(Files, OneThatIsOpenIsReplacedUnlessItIsHeld) {
  const fs::path old = write("map.tif", "old"), staged = write("staged.tif", "new");
  EXPECT_FALSE(isHeldOpen(old));
  EXPECT_FALSE(isHeldOpen(mFolder / "none.tif"));
  const std::ifstream reader(old);
  const bool isHeld = isHeldOpen(old);
  EXPECT_EQ(isHeld, fs::path::preferred_separator == '\\');
  EXPECT_EQ(static_cast<bool>(replace(staged, old)), isHeld);
  EXPECT_EQ(read(old), isHeld ? "old" : "new");
}

TEST_F(Files, TheirDiskHasRoom) {
  EXPECT_GT(freeBytes(mFolder).value_or(0), 1000U);
  EXPECT_GT(freeBytes(write("a", "a")).value_or(0), 1000U);
  EXPECT_FALSE(exceedsFileLimit(1000));
}

TEST_F(Files, AreFoundInAnotherCaseOnlyWherePathsIgnoreIt) {
  write("Map.tif", "a");
  EXPECT_TRUE(kPathsIgnoreCase || !fs::exists(mFolder / "map.TIF"));
}

}  // namespace curvekrige::compat
