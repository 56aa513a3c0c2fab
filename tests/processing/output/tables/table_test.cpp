#include <qgsvectorlayer.h>

#include <random>

#include "tests/support/probe.h"

namespace curvekrige {

using TableTest = OutputTest;
using Row = QVector<QVariant>;

TEST_F(TableTest, CsvKeepsEveryBitOfANumber) {
  std::mt19937 random(1);
  std::vector<double> numbers{0, 500000, 0.1, -1e-4};
  for (int power = -300; power < 300; ++power)
    numbers.push_back(std::normal_distribution()(random) * std::pow(10, power));
  perform({{"OTHER", path("t.csv")}}, [&](const Probe &probe, Log &feedback) {
    TableWriter table(probe.other, {makeFields({numberField("value")})}, feedback);
    for (const double number : numbers) table.add(Row{number});
    table.finish();
  });
  const QByteArrayList lines = readBytes(path("t.csv")).split('\n');
  EXPECT_EQ(lines.at(2), "500000");
  for (int i = 0; i < std::ssize(numbers); ++i) EXPECT_EQ(lines.at(i + 1).toDouble(), numbers[i]);
}

TEST_F(TableTest, IdsGapsDatesAndPlacesSurviveInEveryFormat) {
  const QStringList ids{"028468", "=1+1", "-12", "Süd, \"2\"", "A-1"};
  const TimeAxis axis{TimeAxis::Kind::DateTime};
  for (const QString extension : {"csv", "tsv", "gpkg", "shp", "geojson", "xlsx", "ods", "sqlite", "fgb"}) {
    SCOPED_TRACE(extension.toStdString());
    const QString file = path("as_" + extension + '.' + extension);
    const Outcome outcome = perform({{"TABLE", file}}, [&](const Probe &probe, Log &feedback) {
      const Fields fields = makeFields({textField("id"), numberField("value"), timeField("time", axis)});
      TableWriter table(probe.table, {fields, Shape::Point, epsg(4326)}, feedback);
      for (const QString &id : ids)
        table.add(Row{id, id == "-12" ? kNoData : 1.5, axis.value(19733.25)}, -105.25, 39.5);
      table.finish();
    });
    ASSERT_EQ(outcome.error, "");
    QMap<QString, Rows::value_type> rows;
    for (const auto &row : readRows(file)) rows[row["id"]] = row;
    QStringList expected = ids;
    if (extension.endsWith("sv")) expected[1] = "'=1+1";
    EXPECT_THAT(rows.keys(), testing::UnorderedElementsAreArray(expected));
    EXPECT_EQ(rows["-12"]["value"], "");
    EXPECT_THAT(rows["A-1"]["time"], Mentions("2024-01-11T06:00"));
    const QgsVectorLayer layer(file);
    if (extension == "xlsx" || extension == "ods") {
      EXPECT_EQ(rows["A-1"]["lon"] + ' ' + rows["A-1"]["lat"], "-105.25 39.5");
    } else {
      EXPECT_EQ(layer.extent().center(), QgsPointXY(-105.25, 39.5));
      EXPECT_TRUE(layer.crs().isGeographic());
    }
  }
}

TEST_F(TableTest, CoordinateColumnsAreAddedOnlyWhereTheyAreMissing) {
  for (const double x : {1.0, 7.0}) {
    perform({{"TABLE", path("t.csv")}}, [&](const Probe &probe, Log &feedback) {
      TableWriter table(probe.table, {makeFields({numberField("x"), numberField("y")}), Shape::Point},
                        feedback);
      table.add(Row{x, 2.0}, 1, 2);
      table.finish();
    });
    EXPECT_EQ(readBytes(path("t.csv")), x == 1 ? "x,y\n1,2\n" : "x,y,x_1,y_1\n7,2,1,2\n");
  }
}

TEST_F(TableTest, KeepsPolygonsAndAnInputsClashingColumns) {
  const Fields fields =
      joinFields(makeFields({integerField("fid"), textField("Cluster")}), {integerField("cluster")});
  EXPECT_THAT(fields.names(), testing::ElementsAre("fid", "Cluster_1", "cluster"));
  const auto zones = [&](const Probe &probe, Log &feedback) {
    TableWriter table(probe.table, {fields, Shape::Polygon, epsg(32613), Style::categories("cluster")},
                      feedback);
    for (int i = 0; i < 2; ++i) table.add(Row{5, "a", i}, QgsGeometry::fromRect(QgsRectangle(0, 0, 2, 3)));
    table.finish();
  };
  for (const char *name : {"a.gpkg", "b.csv"}) {
    EXPECT_EQ(perform({{"TABLE", path(name)}}, zones).error, "");
    EXPECT_EQ(readRows(path(name)).value(1)["fid"], "5");
    EXPECT_EQ(QgsVectorLayer(path(name)).extent().area(), 6);
  }
  EXPECT_THAT(perform({{"TABLE", path("c.xlsx")}}, zones).error, Mentions("polygons"));
}

}  // namespace curvekrige
