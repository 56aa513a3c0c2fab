#include "tests/support/harness.h"

namespace curvekrige {

using testing::AllOf;
using testing::Not;

class Krige : public AlgorithmTest {
protected:
  QVariantMap given() const {
    return {{"INPUT", example("tmax.csv")},
            {"VARIOGRAM", "5 Nug + 100 Exp(150000)"},
            {"EXTENT", "-107,-104,38,40"},
            {"PIXEL_SIZE", 0.04}};
  }
  /// The centre of the cell in column 10 and row 5, and the place of a station.
  QString targets() const {
    return write("targets.csv", "id,lon,lat\n<b>cell</b>,-106.58,39.78\nstation,-109.1,36.9\n");
  }
  static constexpr int kCell = 5 * 75 + 10;
};

TEST_F(Krige, EveryRasterAgreesWithThePoints) {
  const Outcome outcome = run("krige", given() | QVariantMap{{"TARGETS", targets()},
                                                             {"OUTPUT_POINTS", path("p.csv")},
                                                             {"OUTPUT", path("value.tif")},
                                                             {"OUTPUT_SD", path("sd.tif")},
                                                             {"OUTPUT_LOWER", path("lower.tif")},
                                                             {"OUTPUT_UPPER", path("upper.tif")},
                                                             {"OUTPUT_VARIANCE", path("v.tif")},
                                                             {"OUTPUT_SUMMARY", path("s.tif")},
                                                             {"THRESHOLD", 10}});
  const Rows rows = readRows(path("p.csv"));
  ASSERT_EQ(rows.size(), 24);
  for (const QString name : {"value", "sd", "lower", "upper"}) {
    const RasterFile raster = readRaster(path(name + ".tif"));
    ASSERT_EQ(raster.bandNames.value(6), "Jul");
    for (int month = 0; month < 12; ++month)
      EXPECT_NEAR(raster.bands[month][kCell], rows[month][name].toDouble(), 1e-4);
  }
  EXPECT_NEAR(readRaster(path("v.tif")).bands[0][kCell], rows[0]["trace_variance"].toDouble(), 1e-4);
  const RasterFile summary = readRaster(path("s.tif"));
  EXPECT_NEAR(summary.bands[2][kCell], rows[6]["value"].toDouble(), 1e-4);
  EXPECT_EQ(summary.bands[4][kCell], 7);
  EXPECT_EQ(summary.bands[5][kCell], std::count_if(rows.begin(), rows.begin() + 12, [](const auto &row) {
              return row["value"].toDouble() > 10;
            }));
  EXPECT_NEAR(rows[12]["value"].toDouble(), 4.66, 1e-9);
  EXPECT_EQ(rows[12]["trace_variance"].toDouble(), 0);
  EXPECT_TRUE(std::ranges::is_sorted(outcome.progress));
  EXPECT_GT(outcome.progress.size(), 10);
}

TEST_F(Krige, TilesAndThreadsChangeNoBit) {
  for (const int neighbours : {0, 16}) {
    const QVariantMap job = given() | QVariantMap{{"NEIGHBOURS", neighbours}};
    run("krige", job | QVariantMap{{"OUTPUT", path("whole.tif")}, {"THREADS", 1}});
    std::vector<float> mosaic;
    for (const QString tile : {"1/3", "2/3", "3/3"}) {
      run("krige", job | QVariantMap{{"OUTPUT", path("part.tif")}, {"THREADS", 3}, {"TILE", tile}});
      const std::vector<float> part = readRaster(path("part.tif")).bands[4];
      mosaic.insert(mosaic.end(), part.begin(), part.end());
    }
    EXPECT_TRUE(mosaic == readRaster(path("whole.tif")).bands[4]);
  }
}

TEST_F(Krige, DefaultsLogTheirChoiceAndReportItWithTextKeptAsText) {
  const Outcome outcome = run("krige", {{"INPUT", example("ppt.csv")},
                                        {"TARGETS", targets()},
                                        {"OUTPUT_REPORT", path("r.html")},
                                        {"OUTPUT_CV", path("cv.csv")},
                                        {"CV", "blocks"}});
  EXPECT_THAT(outcome.log, AllOf(Mentions("Candidates by their score"), Mentions("10 spatial blocks")));
  double squares = 0;
  for (const auto &row : readRows(path("cv.csv"))) squares += std::pow(row["rmse"].toDouble(), 2) / 219;
  EXPECT_NEAR(std::sqrt(squares), outcome.results["CV_RMSE"].toDouble(), 1e-9);
  const QString page = readBytes(path("r.html"));
  EXPECT_THAT(page, AllOf(Mentions("Models compared"), Mentions("&lt;b&gt;cell"), Not(Mentions("<b>cell")),
                          Not(Mentions("nan"))));
}

TEST_F(Krige, DatesReachSlicesAndBands) {
  const QString input =
      write("d.csv", "id,x,y,2024-01-30,2024-01-31,2024-02-01\na,0,0,1,2,4\nb,9,0,1,2,4\nc,0,9,1,2,4\n");
  run("krige",
      {{"INPUT", input}, {"SLICES", "2024-01-31T12:00"}, {"PIXEL_SIZE", 5}, {"OUTPUT", path("d.tif")}});
  const RasterFile raster = readRaster(path("d.tif"));
  EXPECT_EQ(raster.bandNames, QStringList{"2024-01-31T12:00:00Z"});
  EXPECT_EQ(raster.bands[0][0], 3);
  EXPECT_THAT(refusal("krige", {{"INPUT", input}, {"SLICES", "2024-03-01"}}),
              AllOf(Mentions("2024-03-01"), Mentions("2024-02-01")));
}

TEST_F(Krige, NegativeRainIsPointedOutAndBounded) {
  const QVariantMap job{
      {"INPUT", write("rain.csv", "id,x,y,t1,t2\na,0,0,0,0\nb,3,0,0,1\nc,5,0,9,8\nd,0,5,0,0\n")},
      {"VARIOGRAM", "1 Gau(4)"},
      {"PIXEL_SIZE", 0.25},
      {"OUTPUT", path("r.tif")}};
  EXPECT_THAT(run("krige", job).warnings, Mentions("MINIMUM"));
  EXPECT_THAT(run("krige", job | QVariantMap{{"MINIMUM", 0}}).log, Mentions("were held to MINIMUM"));
  EXPECT_EQ(std::ranges::min(readRaster(path("r.tif")).bands[0]), 0);
}

TEST_F(Krige, CellsBeyondTheRadiusAreCounted) {
  const Outcome outcome = run("krige", given() | QVariantMap{{"RADIUS", 15000}, {"OUTPUT", path("r.tif")}});
  const auto missing = std::ranges::count_if(readRaster(path("r.tif")).bands[0],
                                             [](float value) { return std::isnan(value); });
  EXPECT_THAT(outcome.warnings, Mentions(QString("%1 of the 3750 cells").arg(missing)));
}

TEST_F(Krige, CancellingInAnyPhaseLeavesTheOldOutput) {
  const QString old = write("map.tif", "old");
  for (const double at : {2, 15, 35, 60, 96}) {
    EXPECT_FALSE(attempt("krige",
                         {{"INPUT", example("tmax.csv")},
                          {"PIXEL_SIZE", 0.05},
                          {"OUTPUT", old},
                          {"OUTPUT_REPORT", path("r.html")}},
                         at)
                     .ok);
    EXPECT_EQ(readBytes(old), "old");
    EXPECT_FALSE(QFile::exists(path("r.html")));
  }
}

TEST_F(Krige, RefusalsNameTheRemedy) {
  const QList<std::pair<QVariantMap, QString>> cases{
      {{{"OUTPUT_POINTS", path("p.csv")}}, "TARGETS"},
      {{{"VARIOGRAM", "5 Nug + 3 Exq(2)"}}, "3 Exq(2)"},
      {{{"VARIOGRAM", "-5 Exp(2)"}}, "negative"},
      {{{"CONFIDENCE", 90}}, "CONFIDENCE"},
      {{{"RADIUS", 0}}, "RADIUS"},
      {{{"MINIMUM", 5}, {"MAXIMUM", 1}}, "MINIMUM"},
      {{{"TRANSFORM", "log"}}, "TRANSFORM"},
      {{{"METHOD", "trace"}, {"VARIOGRAM", "1 Exp(2); 1 Exp(3)"}}, "METHOD=scores"}};
  for (const auto &[change, word] : cases) EXPECT_THAT(refusal("krige", given() | change), Mentions(word));
}

}  // namespace curvekrige
