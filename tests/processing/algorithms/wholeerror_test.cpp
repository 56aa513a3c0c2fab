// Answers that lean on a covariate which is itself kriged, or which has holes.
#include <gdal_priv.h>

#include "tests/processing/algorithms/climate.h"

namespace curvekrige {
namespace {

using testing::Each;
using testing::Gt;
using testing::Not;

class WholeError : public ClimateTest {
protected:
  static constexpr int kDays = 20;
  using Field = std::function<double(double x, double y, int day)>;

  /// Rough for 30 stations, and of a variance near 1. Half of it lasts from day to day.
  static double pattern(double x, double y, int day) {
    double total = 0;
    for (const int seed : {day + 1, 1000}) {
      std::mt19937 random(seed);
      const auto even = [&] { return static_cast<double>(random()) / 2147483648.0 - 1; };
      for (int wave = 0; wave < 12; ++wave) {
        const double east = even(), north = even();
        total += std::cos((east * x + north * y) / 8e3 + 3.1416 * even());
      }
    }
    return total / std::sqrt(12.0);
  }
  static double truth(double x, double y, int day) { return 20 + 3 * pattern(x, y, day); }
  static double rain(double x, double y, int day) {
    return 5 * std::pow(std::max(0.0, pattern(x, y, day)), 2);
  }
  static Curve atStations(const Field &field, double noise) {
    return [=](int i, int t) { return field(xOf(i), yOf(i), t) * (1 + noise * weather(i, t)); };
  }

  void saveWithKrigedCovariate() const {
    const QString other = write("other.csv", readBytes(stations(days(2021, kDays), atStations(pattern, 0))));
    run("ked", {{"INPUT", stations(days(2021, kDays), atStations(truth, 0.005))},
                {"DRIFT_CURVES", other},
                {"OUTPUT_MODEL", path("m.ckm")}});
  }
  /// Every station lies at the centre of one of its cells.
  QString series(const QString &name, const Field &field) const {
    constexpr int kSide = 100;
    const GDALDatasetUniquePtr file(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(
        path(name).toUtf8(), kSide, kSide, kDays, GDT_Float32, nullptr));
    std::array<double, 6> transform{-500, 1000, 0, 99500, 0, -1000};
    file->SetGeoTransform(transform.data());
    std::vector<float> cells;
    for (int day = 0; day < kDays; ++day)
      for (int row = 0; row < kSide; ++row)
        for (int column = 0; column < kSide; ++column)
          cells.push_back(static_cast<float>(field(1000 * column, 99000 - 1000 * row, day)));
    EXPECT_EQ(file->RasterIO(GF_Write, 0, 0, kSide, kSide, cells.data(), kSide, kSide, GDT_Float32, kDays,
                             nullptr, 0, 0, 0, nullptr),
              CE_None);
    return path(name);
  }
  /// Between the stations, about the centre of the large catchment, on every other day.
  static bool isHole(double x, double y, int day) {
    return day % 2 == 1 && std::hypot(x - 4e4, y - 4e4) < 4500;
  }
  static Field holed(const Field &field) {
    return [=](double x, double y, int day) { return isHole(x, y, day) ? NAN : field(x, y, day); };
  }
  Outcome saveWithSeries(const Field &field, const Field &covariate, const QVariantMap &options = {}) const {
    return run("ked", QVariantMap{{"INPUT", stations(days(2021, kDays), atStations(field, 0.005))},
                                  {"DRIFT_RASTERS", series("series.tif", covariate)},
                                  {"OUTPUT_MODEL", path("m.ckm")}} |
                          options);
  }
  QVariantMap saved(const QString &parameter = "INPUT") const { return {{parameter, path("m.ckm")}}; }
  QVariantMap inHole() const { return atPlace(40000, 40000); }
  QVariantMap overAreas() const { return {{"AREAS", catchments()}, {"OUTPUT_AREAS", path("a.csv")}}; }
  static double total(const std::vector<double> &values, size_t first = 0, size_t count = kDays) {
    return std::accumulate(&values.at(first), &values.at(first) + count, 0.0);
  }

  /// Small squares all over the network, and their centres.
  QVariantMap everywhere() const {
    QString areas = "name,wkt", points = "id,x,y";
    for (int k = 0; k < kSquares; ++k) {
      const auto [x, y] = centreOf(k);
      points += QString("\np%1,%2,%3").arg(k).arg(x).arg(y);
      areas += QString("\na%1,\"POLYGON((%2 %4,%3 %4,%3 %5,%2 %5,%2 %4))\"")
                   .arg(k)
                   .arg(x - 200)
                   .arg(x + 200)
                   .arg(y - 200)
                   .arg(y + 200);
    }
    return {{"AREAS", write("squares.csv", areas.toUtf8())}, {"TARGETS", write("t.csv", points.toUtf8())}};
  }
  static constexpr int kSquares = 49;
  static std::pair<int, int> centreOf(int k) { return {8500 + 13000 * (k % 7), 8500 + 13000 * (k / 7)}; }
  /// Of the truth at those centres, on each day or as the mean of all.
  double coverage(const QString &file, const Field &field, const QString &low = "lower",
                  const QString &high = "upper") const {
    const std::vector<double> lower = column(file, low), upper = column(file, high);
    const int slices = static_cast<int>(lower.size()) / kSquares, span = kDays / slices;
    double inside = 0;
    for (int row = 0; row < kSquares * slices; ++row) {
      const auto [x, y] = centreOf(row / slices);
      double value = 0;
      for (int day = 0; day < span; ++day) value += field(x, y, row % slices * span + day) / span;
      inside += value >= lower[row] && value <= upper[row] ? 1 : 0;
    }
    return inside / static_cast<double>(lower.size());
  }
};

TEST_F(WholeError, PointsAreasPeriodsAndRealisationsAllHoldTheErrorOfAKrigedCovariate) {
  saveWithKrigedCovariate();
  const QVariantMap tables{{"OUTPUT_POINTS", path("p.csv")}, {"OUTPUT_AREAS", path("a.csv")}};
  for (const char *periods : {"", "all"}) {
    run("predict", saved() | everywhere() | tables | QVariantMap{{"PERIODS", periods}});
    run("simulate", saved("SAVED_MODEL") | everywhere() |
                        QVariantMap{{"PERIODS", periods},
                                    {"REALIZATIONS", 60},
                                    {"OUTPUT_POINT_SUMMARY", path("sp.csv")},
                                    {"OUTPUT_AREA_SUMMARY", path("sa.csv")}});
    for (const char *file : {"p.csv", "a.csv"})
      EXPECT_NEAR(coverage(file, truth), 0.89, 0.1) << file << periods;
    for (const char *file : {"sp.csv", "sa.csv"})
      EXPECT_NEAR(coverage(file, truth, "q05", "q95"), 0.87, 0.12) << file << periods;
  }
}

TEST_F(WholeError, AKrigedCovariatesErrorAveragesAwayOverALargeAreaAndIsNoneOnAStation) {
  saveWithKrigedCovariate();
  run("predict", saved() | overAreas());
  run("simulate", saved("SAVED_MODEL") | atPlace() |
                      QVariantMap{{"AREAS", catchments()},
                                  {"OUTPUT_AREA_SUMMARY", path("sa.csv")},
                                  {"OUTPUT_POINT_SUMMARY", path("sp.csv")}});
  const double large = total(column("a.csv", "sd")), small = total(column("a.csv", "sd"), kDays);
  EXPECT_LT(large, 0.7 * small);
  EXPECT_NEAR(total(column("sa.csv", "sd")) / large, 1, 0.3);
  EXPECT_LT(total(column("sp.csv", "sd")), 0.2 * small);
  run("indices", saved() | overAreas() | QVariantMap{{"INDEX", "mean"}, {"PERIODS", "all"}});
  const double ofIndex = column("a.csv", "sd").at(1);
  run("predict", saved() | overAreas() | QVariantMap{{"PERIODS", "all"}});
  EXPECT_NEAR(ofIndex / column("a.csv", "sd").at(1), 1, 0.5);
}

TEST_F(WholeError, RainLearnsItsSpreadWithTheCovariateKriged) {
  const QString other = write("other.csv", readBytes(stations(days(2021, kDays), atStations(rain, 0))));
  run("ked", everywhere() | QVariantMap{{"INPUT", stations(days(2021, kDays), atStations(rain, 0.05))},
                                        {"DRIFT_CURVES", other},
                                        {"OUTPUT_POINTS", path("p.csv")}});
  EXPECT_GT(coverage("p.csv", rain), 0.85);
}

TEST_F(WholeError, AHoleInASeriesIsPredictedFromTheStationsAloneAndSummed) {
  const Outcome outcome = saveWithSeries(truth, holed(pattern), inHole());
  EXPECT_THAT(outcome.warnings, Mentions("has holes at some places in 10 of the slices: 2021-01-02"));
  const std::vector<double> values = column("p.csv"), errors = column("p.csv", "sd");
  constexpr double kStationsBias = 0.25;  // what atStations() adds is smooth, so it is mapped too
  for (int day = 0; day < kDays; ++day) {
    EXPECT_NEAR(values[day], truth(4e4, 4e4, day), 3.5 * errors[day] + kStationsBias) << day;
    EXPECT_GT(errors[day | 1], 4 * errors[day & ~1]) << day;
  }
  run("predict", saved() | inHole());
  EXPECT_THAT(column("p.csv"), near(values, 1e-6));
  run("predict", saved() | inHole() | QVariantMap{{"SLICES", "2021-01-02"}});
  EXPECT_THAT(column("p.csv"), near({values[1]}, 1e-6));

  const QVariantMap sum{{"PERIODS", "all"}, {"STATISTIC", "sum"}};
  const QVariantMap cells{{"EXTENT", "39500,40500,38500,40500"},
                          {"PIXEL_SIZE", 1000},
                          {"TILE", "1/2"},
                          {"OUTPUT", path("o.tif")}};
  run("predict", saved() | inHole() | overAreas() | sum | cells);
  EXPECT_THAT(column("p.csv"), near({total(values)}));
  EXPECT_NEAR(readRaster(path("o.tif")).bands[0][0], total(values), 0.01);
  EXPECT_NEAR(column("a.csv").at(1), total(values), 0.1);
  const double independent = std::sqrt(std::inner_product(errors.begin(), errors.end(), errors.begin(), 0.0));
  EXPECT_THAT(column("p.csv", "sd"), Each(testing::AllOf(Gt(independent), testing::Lt(total(errors)))));
  EXPECT_GT(column("a.csv", "sd").at(1), 0.7 * independent);

  EXPECT_THAT(
      run("indices", saved() | inHole() | overAreas() | QVariantMap{{"INDEX", "sum"}, {"PERIODS", "all"}})
          .warnings,
      Mentions("has holes"));
  EXPECT_THAT(column("p.csv"), near({total(values)}, 1));
  EXPECT_NEAR(column("a.csv").at(1), total(values), 1);

  EXPECT_THAT(
      run("simulate", saved("SAVED_MODEL") | inHole() | QVariantMap{{"OUTPUT_POINT_SUMMARY", path("s.csv")}})
          .warnings,
      Mentions("has holes"));
  EXPECT_THAT(column("s.csv", "mean"), near(values, errors[1] / 2));
  EXPECT_NEAR(total(column("s.csv", "sd")) / total(errors), 1, 0.15);
}

TEST_F(WholeError, HolesWorkWithRainTransformsAndGaps) {
  const Field skewed = [](double x, double y, int day) { return std::exp(pattern(x, y, day)); };
  const Field gappy = [](double x, double y, int day) {
    return x < 3e4 && day % 7 == 2 ? NAN : truth(x, y, day);
  };
  for (const auto &[field, covariate, transform] : {std::tuple<Field, Field, QString>(rain, rain, "none"),
                                                    {skewed, pattern, "log"},
                                                    {gappy, pattern, "none"}}) {
    saveWithSeries(field, holed(covariate),
                   inHole() | QVariantMap{{"TRANSFORM", transform}, {"ESTIMATE", "mean"}});
    const double days = total(column("p.csv"));
    const QVariantMap sum{{"PERIODS", "all"}, {"STATISTIC", "sum"}};
    run("predict", saved() | inHole() | overAreas() | sum);
    EXPECT_THAT(column("p.csv"), near({days}));
    EXPECT_THAT(column("a.csv", "lower"), Each(Gt(0)));
    run("simulate", saved("SAVED_MODEL") | sum |
                        QVariantMap{{"AREAS", catchments()}, {"OUTPUT_AREA_SUMMARY", path("s.csv")}});
    EXPECT_NEAR(column("s.csv", "mean").at(1) / days, 1, 0.3);
    run("indices", saved() | inHole() | QVariantMap{{"INDEX", "maximum"}, {"PERIODS", "all"}});
    EXPECT_THAT(column("p.csv"), Each(Gt(0)));
  }
}

TEST_F(WholeError, EachOfTwoSeriesServesInTheOthersHoles) {
  const Field second = [](double x, double y, int day) { return pattern(y, x, day + 50); };
  const Field both = [&](double x, double y, int day) { return truth(x, y, day) + 0.5 * second(x, y, day); };
  const Field lateHole = [&](double x, double y, int day) {
    return day >= 10 && isHole(x, y, 1) ? NAN : second(x, y, day);
  };
  run("ked", inHole() | QVariantMap{{"INPUT", stations(days(2021, kDays), atStations(both, 0.002))},
                                    {"DRIFT_RASTERS", QVariantList{series("a.tif", holed(pattern)),
                                                                   series("b.tif", lateHole)}}});
  const std::vector<double> errors = column("p.csv", "sd");
  EXPECT_LT(2 * errors[0], errors[10]);
  EXPECT_LT(2 * errors[10], errors[1]);
  EXPECT_LT(2 * errors[10], errors[11]);
}

TEST_F(WholeError, APlaceThatASeriesNeverCoversOrThatLacksAFixedCovariateHasNoData) {
  const auto isNoData = Each(testing::IsNan());
  const Field sea = [](double x, double y, int day) { return isHole(x, y, 1) ? NAN : pattern(x, y, day); };
  EXPECT_THAT(
      saveWithSeries(truth, sea, inHole() | QVariantMap{{"PERIODS", "all"}, {"STATISTIC", "sum"}}).warnings,
      Not(Mentions("has holes")));
  EXPECT_THAT(column("p.csv"), isNoData);
  run("predict", saved() | inHole() | QVariantMap{{"SLICES", "2021-01-02"}});
  EXPECT_THAT(column("p.csv"), isNoData);

  QByteArray grid = "ncols 100\nnrows 100\nxllcorner -500\nyllcorner -500\ncellsize 1000\nNODATA_value -9\n";
  for (int row = 99; row >= 0; --row)
    for (int k = 0; k < 100; ++k) grid += QByteArray::number(isHole(1000 * k, 1000 * row, 1) ? -9 : k) + ' ';
  const Field tilted = [](double x, double y, int day) { return truth(x, y, day) + x / 1e4; };
  run("ked", inHole() | QVariantMap{{"INPUT", stations(days(2021, kDays), atStations(tilted, 0.005))},
                                    {"DRIFT_RASTERS", QVariantList{series("a.tif", holed(pattern)),
                                                                   write("fixed.asc", grid)}}});
  EXPECT_THAT(column("p.csv"), isNoData);
}

}  // namespace
}  // namespace curvekrige
