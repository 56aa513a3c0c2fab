#include "processing/input/data/field.h"

#include <qgsfields.h>

#include "processing/common/compat.h"
#include "tests/support/harness.h"

namespace curvekrige {

TEST(FieldValue, FindsAndRefusesNamesAsQgisDoes) {
  QgsFields theirs;
  Fields ours;
  for (const auto &[name, alias] : std::vector<std::pair<QString, QString>>{
           {"z", "Height"}, {"Z", "id"}, {"ID", ""}, {"z", "Depth"}, {"", ""}}) {
    QgsField field = compat::field(name, QMetaType::Double);
    field.setAlias(alias);
    EXPECT_EQ(ours.append(Field::of(field)), theirs.append(field));
  }
  EXPECT_EQ(ours.names(), theirs.names());
  for (const char *name : {"z", "Z", "id", "ID", "HEIGHT", "Depth", " z"}) {
    for (const Fields &fields : {ours, Fields::of(theirs)}) {
      EXPECT_EQ(fields.lookupField(name), theirs.lookupField(name)) << name;
      EXPECT_EQ(fields.indexOf(name), theirs.indexOf(name)) << name;
    }
  }
  EXPECT_EQ(ours.indexOf(""), theirs.indexOf(""));
  EXPECT_EQ(ours.lookupField(""), -1);  // as in QGIS 3.22; 3.40 would find the unnamed column
}

TEST(FieldValue, SortsTypesAsQgisDoes) {
  for (int type = QMetaType::Bool; type <= QMetaType::QDateTime; ++type) {
    const Field field("a", static_cast<QMetaType::Type>(type));
    EXPECT_EQ(field.isNumeric(), field.toQgis().isNumeric()) << type;
    EXPECT_EQ(field.isDateOrTime(), field.toQgis().isDateOrTime()) << type;
  }
}

TEST(FieldValue, ALayersFieldKeepsAllButItsNameWhenRenamed) {
  QgsField given = compat::field("a", QMetaType::Double);
  given.setLength(8);
  given.setPrecision(3);
  given.setAlias("Height");
  Field field = Field::of(given);
  field.setName("b");
  given.setName("b");
  EXPECT_TRUE(field.toQgis() == given);
}

}  // namespace curvekrige
