// The maps of a long record come from patches, runs of slices and pooled periods. Its points take none of
// those.
#include <QDate>

#include "tests/support/harness.h"

namespace curvekrige {

class LongMaps : public AlgorithmTest {
protected:
  static constexpr int kSide = 20, kDays = 546;  // to the end of the eighteenth month

  /// Saves the model of 70 stations, of which every third has a long gap.
  void fitTo(const std::function<double(double)> &shape, const QVariantMap &options) {
    QString text = "id,x,y";
    for (int t = 0; t < kDays; ++t) text += ',' + QDate(2001, 1, 1).addDays(t).toString(Qt::ISODate);
    for (int i = 0; i < 70; ++i) {
      const double x = i * 37 % 101, y = i * 59 % 103;
      text += QString("\ns%1,%2,%3").arg(i).arg(x).arg(y);
      for (int t = 0; t < kDays; ++t) {
        const double value = std::sin(x / 20 + t) + std::cos(y / 30 + t * t) + 0.2 * std::sin(i * i * t);
        text += ',' +
                (i % 3 == 0 && std::abs(t - 7 * i) < 20 ? QString() : QString::number(shape(value), 'f', 2));
      }
    }
    run("krige", QVariantMap{{"INPUT", write("long.csv", text.toUtf8())},
                             {"METHOD", "trace"},
                             {"MODEL", "exponential"},
                             {"BASIS", "none"},
                             {"OUTPUT_MODEL", path("long.ckm")}} |
                     options);
  }

  QVariantMap job(const QString &prefix, const QVariantMap &more) const {
    QVariantMap all{{"INPUT", path("long.ckm")},
                    {"EXTENT", "40,60,40,60"},
                    {"PIXEL_SIZE", 1},
                    {"THRESHOLD", 0.5},
                    {"QUANTILES", "0.25,0.75"}};
    for (const QString name :
         {"OUTPUT", "OUTPUT_SD", "OUTPUT_UPPER", "OUTPUT_PROBABILITY", "OUTPUT_QUANTILES"})
      all[name] = path(prefix + name + ".tif");
    return all | more;
  }

  /// Each raster is within `tolerance` of the points at two of its cells, and has the same bits in a tile.
  void expectMapsLikePoints(const QVariantMap &more, double tolerance) const {
    run("predict",
        job("", more) | QVariantMap{{"TARGETS", write("cells.csv", "id,x,y\na,43.5,57.5\nb,58.5,41.5\n")},
                                    {"OUTPUT_POINTS", path("points.csv")}});
    run("predict", job("part", more) | QVariantMap{{"TILE", "2/2"}, {"THREADS", 1}});
    const size_t slices = readRaster(path("OUTPUT.tif")).bands.size();
    for (const auto &[output, field, first] : {std::tuple<QString, QString, size_t>{"OUTPUT", "value", 0},
                                               {"OUTPUT_SD", "sd", 0},
                                               {"OUTPUT_UPPER", "upper", 0},
                                               {"OUTPUT_PROBABILITY", "probability", 0},
                                               {"OUTPUT_QUANTILES", "q75", slices}}) {
      const RasterFile map = readRaster(path(output + ".tif")),
                       part = readRaster(path("part" + output + ".tif"));
      std::vector<double> cells;
      for (const int cell : {2 * kSide + 3, 18 * kSide + 18})
        for (size_t band = first; band < first + slices; ++band) cells.push_back(map.bands[band][cell]);
      EXPECT_THAT(cells, near(column("points.csv", field), tolerance)) << output.toStdString();
      for (size_t band = 0; band < map.bands.size(); ++band)
        ASSERT_TRUE(std::equal(part.bands[band].rbegin(), part.bands[band].rend(), map.bands[band].rbegin()));
    }
  }
};

TEST_F(LongMaps, AreThePointsBySliceAndByPeriod) {
  fitTo([](double value) { return value; }, {});
  expectMapsLikePoints({}, 0.002);
  expectMapsLikePoints({{"PERIODS", "month"}}, 0.01);

  // A trace variance needs the slices, so with it the periods are not pooled first.
  const QVariantMap summary{{"PERIODS", "month"}, {"OUTPUT_SUMMARY", path("pooled.tif")}};
  run("predict", job("", summary));
  run("predict", job("", summary | QVariantMap{{"OUTPUT_SUMMARY", path("slices.tif")},
                                               {"OUTPUT_VARIANCE", path("variance.tif")}}));
  const RasterFile pooled = readRaster(path("pooled.tif")), bySlices = readRaster(path("slices.tif"));
  for (size_t band = 0; band < pooled.bands.size(); ++band) {
    const QString &name = pooled.bandNames[static_cast<int>(band)];
    if (!name.startsWith("mean") && !name.contains("trend")) continue;
    const std::vector<double> expected(bySlices.bands[band].begin(), bySlices.bands[band].end());
    const double tolerance = name.contains("standard error") ? 0.02 * expected[0] : 1e-3;
    EXPECT_THAT(pooled.bands[band], near(expected, tolerance)) << name.toStdString();
  }
}

TEST_F(LongMaps, OfRainAndOfLogarithmsAreThePointsToo) {
  fitTo([](double value) { return value > 0 ? value * value : 0; }, {});
  expectMapsLikePoints({}, 0.002);
  expectMapsLikePoints({{"PERIODS", "month"}}, 0.002);
  fitTo([](double value) { return std::exp(value / 2); }, {{"TRANSFORM", "log"}});
  expectMapsLikePoints({}, 0.002);
  expectMapsLikePoints({{"PERIODS", "month"}}, 0.002);
}

TEST_F(LongMaps, CountEachCellWithoutDataOnce) {
  fitTo([](double value) { return value; },
        {{"RADIUS", 6}, {"VARIOGRAM", "0.1 Nug + 1 Exp(30)"}, {"MODEL", "auto"}});
  const Outcome outcome = run("predict", job("", {}));
  const std::vector<float> last = readRaster(path("OUTPUT.tif")).bands.back();
  const auto missing = std::ranges::count_if(last, [](float value) { return std::isnan(value); });
  ASSERT_GT(missing, 0);
  EXPECT_THAT(outcome.warnings, Mentions(QString("%1 of the 400 cells").arg(missing)));
}

}  // namespace curvekrige
