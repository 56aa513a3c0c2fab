// Realisations over areas, periods and layers, and of rain.
#include "tests/processing/algorithms/climate.h"

namespace curvekrige {

class Ensembles : public ClimateTest {
protected:
  QVariantMap drawn(int realisations) const {
    return {{"SAVED_MODEL", path("m.ckm")}, {"REALIZATIONS", realisations}};
  }
};

TEST_F(Ensembles, APeriodIsTheSumOfTheSameRealisationsDays) {
  saveModel(days(2021, 59), shower);
  run("simulate", drawn(2) | atPlace(40000, 40000));
  const std::vector<double> daily = column("p.csv");
  std::vector<double> sums(4);
  for (size_t k = 0; k < daily.size(); ++k) sums[k / 59 * 2 + (k % 59 < 31 ? 0 : 1)] += daily[k];
  run("simulate", drawn(2) | atPlace(40000, 40000) | cellsOf(40000) |
                      QVariantMap{{"PERIODS", "month"}, {"STATISTIC", "sum"}, {"OUTPUT", path("o.tif")}});
  EXPECT_THAT(column("p.csv"), near(sums));
  const RasterFile map = readRaster(path("o.tif"));
  EXPECT_EQ(map.bandNames, QStringList({"r1 2021-01", "r1 2021-02", "r2 2021-01", "r2 2021-02"}));
  EXPECT_NEAR(map.bands[3][0], sums[3], 0.01);
}

TEST_F(Ensembles, AnAreaIsTheMeanOfTheSameRealisationsCellsAndVariesAsBlockKrigingSays) {
  saveModel(days(2021, 20), weather, exact());
  const QVariantMap areas{{"AREAS", catchments()}, {"OUTPUT_AREAS", path("a.csv")}};
  run("simulate",
      drawn(300) | areas | cellsOf(2000) |
          QVariantMap{
              {"SAVED_REALIZATIONS", 1}, {"OUTPUT", path("o.tif")}, {"OUTPUT_AREA_SUMMARY", path("s.csv")}});
  const RasterFile map = readRaster(path("o.tif"));
  const std::vector<double> first = column("a.csv");
  ASSERT_EQ(first.size(), 40);
  for (size_t t = 0; t < 20; ++t) EXPECT_NEAR(first[t], meanOf(map.bands[t]), 0.05);
  run("predict", areas | QVariantMap{{"INPUT", path("m.ckm")}});
  EXPECT_THAT(column("s.csv", "mean"), near(column("a.csv"), 0.1));
  for (const size_t row : {5, 25})
    EXPECT_NEAR(column("s.csv", "sd")[row] / column("a.csv", "sd")[row], 1, 0.3);
}

TEST_F(Ensembles, NothingIsDrawnBelowTheBottomOfASavedModel) {
  saveModel(
      {"0 m", "10 m", "20 m", "40 m"}, [](int i, int t) { return 10 + (i == 3 ? 0 : weather(i, t)); },
      exact() | QVariantMap{{"BOTTOM", flatRaster(18)}});
  run("simulate", drawn(1) | atPlace());
  EXPECT_THAT(column("p.csv"), near({10, 10, NAN, NAN}));
  run("simulate", drawn(1) | atPlace() |
                      QVariantMap{{"PERIODS", "0-10,10-30,30-40"},
                                  {"STATISTIC", "sum"},
                                  {"BOTTOM", flatRaster(25)},
                                  {"AREAS", catchments()},
                                  {"OUTPUT_AREAS", path("a.csv")}});
  EXPECT_THAT(column("p.csv"), near({100, 150, NAN}, 0.1));
  EXPECT_THAT(column("a.csv"), near({100, 150, NAN, 100, 150, NAN}, 30));
}

TEST_F(Ensembles, FieldsWithoutStationsTakeAreasAndPeriods) {
  const QVariantMap field{{"VARIOGRAM", "1 Exp(10000)"}, {"SLICES", "1:4:1"},
                          {"MEAN_CURVE", "5"},           {"PERIODS", "all"},
                          {"STATISTIC", "sum"},          {"REALIZATIONS", 200},
                          {"AREAS", catchments()},       {"OUTPUT_AREA_SUMMARY", path("s.csv")}};
  run("simulate", field);
  EXPECT_THAT(column("s.csv", "mean"), near({20, 20}, 0.5));
  EXPECT_LT(column("s.csv", "sd")[0], 0.6 * column("s.csv", "sd")[1]);
  EXPECT_THAT(refusal("simulate", field | QVariantMap{{"BOTTOM", flatRaster(3)}}), Mentions("Give stations"));
}

TEST_F(Ensembles, RainFallsInPatchesAndNotInSingleCells) {
  saveModel(days(2021, 60), [](int i, int t) { return shower(i, t) * ((i + t) % 4 == 0 ? 0 : 1); });
  run("simulate", drawn(1) | cellsOf(500) | QVariantMap{{"OUTPUT", path("o.tif")}});
  double wet = 0, alone = 0;
  for (const std::vector<float> &band : readRaster(path("o.tif")).bands) {
    for (size_t k = 80; k + 80 < band.size(); ++k) {
      wet += band[k] > 0 ? 1 : 0;
      alone += band[k] > 0 && band[k - 1] + band[k + 1] + band[k - 80] + band[k + 80] == 0 ? 1 : 0;
    }
  }
  EXPECT_GT(wet, 0.1 * 60 * 6400);
  EXPECT_LT(alone / wet, 0.002);
}

}  // namespace curvekrige
