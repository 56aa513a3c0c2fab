#include "processing/common/compat.h"

#include <gmock/gmock.h>

#include "processing/common/qtcompat.h"

namespace curvekrige::compat {

TEST(Compat, ANullTextOrTimeIsNullOnEveryQt) {
  for (const QVariant &value : QVariantList{{}, QString(), QDate(), QTime(), QDateTime(), QByteArray()})
    EXPECT_TRUE(isNull(value)) << value.typeName();
  for (const QVariant &value : QVariantList{QString(""), 0, false, QDate(2024, 1, 1)})
    EXPECT_FALSE(isNull(value)) << value.typeName();
}

TEST(Compat, ATextIsOneItem) {
  EXPECT_EQ(itemsOf(QString("/a.tif")), QVariantList{QString("/a.tif")});
  EXPECT_EQ(itemsOf(QStringList{"a", "b"}).size(), 2);
  EXPECT_TRUE(itemsOf({}).isEmpty());
}

TEST(Compat, ADestinationGivesItsFormatIfItHasOne) {
  struct AsInQgis4 {
    static QString format() { return "COG"; }
  };
  EXPECT_EQ(formatOf(AsInQgis4()), "COG");
  EXPECT_EQ(formatOf(QgsProcessingOutputLayerDefinition("a.tif")), "");
}

}  // namespace curvekrige::compat
