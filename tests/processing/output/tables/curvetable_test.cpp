#include "tests/support/probe.h"

namespace curvekrige {

class CurveTableTest : public OutputTest {
protected:
  Outcome tabulate(const QString &name, const QString &layout, const Slices &slices,
                   Index siteCount = 2) const {
    return perform(
        {{"TABLE", path(name)}, {"POINTS_LAYOUT", layout}}, [&](const Probe &probe, Log &feedback) {
          Sites sites{
              {}, Matrix::Constant(siteCount, 2, 5), {}, makeFields({textField("ID"), textField("town")})};
          for (Index i = 0; i < siteCount; ++i) {
            sites.ids << '0' + QString::number(i);
            sites.attributes.emplace_back(QVector<QVariant>{sites.ids.last(), "Ely"});
          }
          CurveTableWriter table(probe.table, sites,
                                 {slices, {"value", "sd"}, {"trace_variance"}, probe.layout}, feedback);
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
