#include "processing/report/page.h"

#include <gmock/gmock.h>

#include <QXmlStreamReader>
#include <random>

#include "processing/report/canvas.h"

namespace curvekrige {

class PlotTest : public testing::Test {
protected:
  static bool isSound(const Plot &plot) {
    const QString svg = plot.svg();
    QXmlStreamReader reader(svg);
    while (!reader.atEnd()) reader.readNext();
    return !reader.hasError() && !svg.contains("nan") && !svg.contains("inf");
  }
  static std::string labels(const Scale &scale, int most) {
    QStringList texts;
    for (const Tick &tick : scale.ticks(most)) texts << tick.label;
    return texts.join('|').toStdString();
  }
  static Matrix noise(Index rows, Index columns) {
    std::mt19937 random(rows);
    return Matrix::NullaryExpr(rows, columns, [&] { return std::normal_distribution()(random); });
  }
};

TEST_F(PlotTest, TicksAreRound) {
  using Kind = TimeAxis::Kind;
  EXPECT_EQ(labels({{}, -0.13, 0.31}, 5), "−0.1|0|0.1|0.2|0.3");
  EXPECT_EQ(labels({{}, 4390000, 4402000}, 3), "4390000|4395000|4400000");
  EXPECT_EQ(labels({{.isWhole = true}, 0.8, 3.2}, 9), "1|2|3");
  EXPECT_EQ(labels({{.time = {Kind::MonthName}}, 1, 12}, 4), "Jan|Apr|Jul|Oct");
  EXPECT_EQ(labels({{.time = {Kind::Date}}, 19733, 20100}, 5), "Apr\n2024|Jul|Oct|Jan\n2025");
  EXPECT_EQ(labels({{.time = {Kind::Date}}, 19733, 19735}, 9), "11 Jan\n2024|12 Jan|13 Jan");
  EXPECT_EQ(labels({{.time = {Kind::DateTime}}, 19733.4, 19734.1}, 3),
            "12:00\n11 Jan 2024|18:00|00:00\n12 Jan 2024");
}

TEST_F(PlotTest, LinesBreakAtGapsStopAtTheFrameAndKeepSpikes) {
  Canvas canvas;
  canvas.x = {{}, 0, 10, 0, 10};
  canvas.y = {{}, 0, 10, 10, 0};
  EXPECT_EQ(canvas.linePath({{0, 1}, {1, 2}, {2, kNoData}, {3, 1}, {4, 1}}).toStdString(),
            "M0 1L1 2M3 1L4 1");
  EXPECT_EQ(canvas.linePath({{5, 5}, {25, 5}, {26, 5}}).toStdString(), "M5 5L10.1 5");
  EXPECT_EQ(canvas.linePath({{1, 5}, {1.1, 9}, {1.2, 5}, {1.3, 2}, {4, 5}}).toStdString(),
            "M1.1 9L1.3 2 4 5");
  EXPECT_EQ(canvas.areaPath({{5, 5}, {15, 5}, {15, 6}, {5, 6}}).toStdString(), "M5 5L10 5L10 6L5 6Z");
}

TEST_F(PlotTest, DegenerateDataStillDraws) {
  for (const Vector &values :
       {Vector(), Vector(Vector::Zero(1)), Vector(Vector::Constant(3, 1e200)),
        Vector(Vector::Constant(3, kNoData)), Vector(Eigen::Vector3d(-1, kInfinity, 1e-200))}) {
    for (Plot plot : {Plot({}, {}), Plot::map(true)}) {
      plot.line(values, values).band(values, values, values).bars(values, values).diagonal();
      plot.points(values, values, {.sizes = values, .values = values}).curves(values, values.transpose());
      EXPECT_TRUE(isSound(plot.heatMap(values, values, values * values.transpose(), {}, true))) << values;
    }
  }
  EXPECT_THROW(Plot({}, {}).line(Vector::Zero(2), Vector::Zero(3)), std::logic_error);
}

TEST_F(PlotTest, LargeDataMakesASmallPlot) {
  const Matrix cloud = noise(50000, 2);
  EXPECT_LT(Plot::map(false).points(cloud.col(0), cloud.col(1)).svg().size(), 400000);
  const QString bundle = Plot({}, {}).curves(Vector::LinSpaced(600, 1, 600), noise(500, 600)).svg();
  EXPECT_LT(bundle.size(), 500000);
  EXPECT_TRUE(bundle.contains("sample of the curves"));
}

TEST_F(PlotTest, UsersTextStaysText) {
  const QString text = "<script>\"%1&\x01";
  const Vector one = Vector::Ones(1);
  Plot plot({text}, {.categories = {text, text}});
  plot.line(one, one, {text, text}).points(one, one, {.values = one, .scale = {text}, .texts = {text}});
  EXPECT_TRUE(isSound(plot));
  Page page(text);
  page.section(text)
      .paragraph(text)
      .table({text}, {{text}}, text)
      .figure(plot, text)
      .opening(text)
      .cautions({text});
  const QByteArray html = page.html();
  EXPECT_FALSE(html.contains("<script"));
  EXPECT_GE(html.count("&lt;script&gt;&quot;%1&amp;"), 14);
  EXPECT_LT(html.indexOf("class=\"opening\""), html.indexOf("<h2>"));
  EXPECT_EQ(html.count("<div"), html.count("</div>"));
}

TEST_F(PlotTest, FormatsNumbersForPeople) {
  EXPECT_EQ(formatNumber(1.23456) + ' ' + formatNumber(123456.7) + ' ' + formatNumber(-0.0) + ' ' +
                formatNumber(kNoData),
            "1.235 123457 0 –");
}

}  // namespace curvekrige
