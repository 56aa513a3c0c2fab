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
  perform({{"OTHER", path("t.csv")}}, [&](Run &run) {
    TableWriter table(run, "OTHER", {makeFields({numberField("value")})});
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
    const Outcome outcome = perform({{"TABLE", file}}, [&](Run &run) {
      const QgsFields fields = makeFields({textField("id"), numberField("value"), timeField("time", axis)});
      TableWriter table(run, "TABLE", {fields, Shape::Point, epsg(4326)});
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
    perform({{"TABLE", path("t.csv")}}, [&](Run &run) {
      TableWriter table(run, "TABLE", {makeFields({numberField("x"), numberField("y")}), Shape::Point});
      table.add(Row{x, 2.0}, 1, 2);
      table.finish();
    });
    EXPECT_EQ(readBytes(path("t.csv")), x == 1 ? "x,y\n1,2\n" : "x,y,x_1,y_1\n7,2,1,2\n");
  }
}

TEST_F(TableTest, KeepsPolygonsAndAnInputsClashingColumns) {
  const QgsFields fields =
      joinFields(makeFields({integerField("fid"), textField("Cluster")}), {integerField("cluster")});
  EXPECT_THAT(fields.names(), testing::ElementsAre("fid", "Cluster_1", "cluster"));
  const auto zones = [&](Run &run) {
    TableWriter table(run, "TABLE", {fields, Shape::Polygon, epsg(32613), Style::categories("cluster")});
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

class CurveTableTest : public OutputTest {
protected:
  Outcome tabulate(const QString &name, const QString &layout, const Slices &slices,
                   Index siteCount = 2) const {
    return perform({{"TABLE", path(name)}, {"POINTS_LAYOUT", layout}}, [&](Run &run) {
      Sites sites{
          {}, Matrix::Constant(siteCount, 2, 5), {}, makeFields({textField("ID"), textField("town")})};
      for (Index i = 0; i < siteCount; ++i) {
        sites.ids << '0' + QString::number(i);
        sites.attributes.emplace_back(Row{sites.ids.last(), "Ely"});
      }
      CurveTableWriter table(run, "TABLE", sites,
                             {slices, {"value", "sd"}, {"trace_variance"}, readCurveLayout(run)});
      for (Index i = 0; i < siteCount; ++i) {
        Matrix values = Matrix::Constant(1, slices.times.size(), 1.0 + i);
        const Matrix sd = values / 2;
        if (i == 1) values(0, 0) = kNoData;
        table.add(i, {values, sd}, Matrix::Constant(1, 1, 9));
      }
      table.finish();
    });
  }
};

TEST_F(CurveTableTest, WritesEachLayout) {
  tabulate("l.csv", "long", days(2));
  EXPECT_EQ(readBytes(path("l.csv")).toStdString(),
            "id,time,value,sd,trace_variance,x,y\n00,2024-01-11,1,0.5,9,5,5\n00,2024-01-12,1,0.5,9,5,5\n"
            "01,2024-01-11,,1,9,5,5\n01,2024-01-12,2,1,9,5,5\n");
  tabulate("w.csv", "wide", {{TimeAxis::Kind::MonthName}, Eigen::Vector2d(1, 2)});
  EXPECT_EQ(
      readBytes(path("w.csv")).toStdString(),
      "id,town,trace_variance,Jan,Feb,sd_Jan,sd_Feb,x,y\n00,Ely,9,1,1,0.5,0.5,5,5\n01,Ely,9,,2,1,1,5,5\n");
  tabulate("a.gpkg", "array", days(2));
  const auto row = readRows(path("a.gpkg")).value(1);
  EXPECT_EQ(row["times"] + row["values"] + row["sd"], R"(["2024-01-11","2024-01-12"][null,2][1,1])");
}

TEST_F(CurveTableTest, RefusesWhatAFormatCannotHold) {
  EXPECT_THAT(tabulate("t.gpkg", "wide", days(1100)).error, Mentions("1998"));
  EXPECT_THAT(tabulate("t.shp", "array", days(40)).error, Mentions("254"));
  EXPECT_THAT(tabulate("t.shp", "wide", days(3)).error, Mentions("ten letters"));
  EXPECT_THAT(tabulate("t.xlsx", "long", days(2000), 600).error, Mentions("1200000 rows"));
  EXPECT_THAT(tabulate("t.nothing", "long", days(2)).error, Mentions("not a table format"));
  EXPECT_THAT(listed(), testing::IsEmpty());
  EXPECT_THAT(tabulate("t.shp", "long", days(2)).warnings, Mentions("trace_vari'"));
}

}  // namespace curvekrige
