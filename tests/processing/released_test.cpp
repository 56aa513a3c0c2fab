// Files that a release wrote must go on giving the same values. See tests/data/README.md.
#include "tests/support/harness.h"

namespace curvekrige {

class Released : public AlgorithmTest {
protected:
  static QString stored(const QString &name) { return CURVEKRIGE_SOURCE_DIR "/tests/data/" + name; }
  /// Opening a GeoPackage may write beside it.
  QString copyOf(const QString &name) const { return write(name, readBytes(stored(name))); }

  void expectStoredPredictions(const QString &model) const {
    run("predict",
        {{"INPUT", stored(model + ".ckm")},
         {"TARGETS", write("places.csv", "id,lon,lat,elevation\na,-107,38,2900\nb,-105,40,1600\n")},
         {"SLICES", "1, 6.5"},
         {"OUTPUT_POINTS", path("found.csv")}});
    const Rows found = readRows(path("found.csv")), expected = readRows(stored(model + ".csv"));
    ASSERT_EQ(expected.size(), 4);
    ASSERT_EQ(found.size(), 4);
    for (int i = 0; i < 4; ++i) {
      EXPECT_EQ(found[i]["id"], expected[i]["id"]);
      for (const char *column : {"time", "value", "sd", "lower", "upper", "trace_variance"})
        EXPECT_NEAR(found[i][column].toDouble(), expected[i][column].toDouble(), 1e-7)
            << column << " in row " << i;
    }
  }

  void expectStoredCurves(const QString &layer) const {
    run("curves", {{"INPUT", layer}, {"OUTPUT", path("found.csv")}});
    QStringList found;
    for (const auto &row : readRows(path("found.csv"))) {
      found << QStringList{row["id"], row["lon"], row["lat"], row["values"]}.join(' ');
      EXPECT_EQ(row["times"], R"(["2020-02-28","2020-02-29","2020-03-01"])");
    }
    EXPECT_THAT(found, testing::ElementsAre("north -105.5 40.25 [1.5,-2.25,3]",
                                            "south -104 37.5 [4,null,6.125]", "west -108.75 39 [0,8,9.5]"));
  }
};

TEST_F(Released, AModelWithALinearDriftPredictsAsItDid) { expectStoredPredictions("format1-drift"); }

TEST_F(Released, AModelWithSplineAndVaryingDriftsPredictsAsItDid) { expectStoredPredictions("format1-gam"); }

TEST_F(Released, ACokrigingModelPredictsAsItDid) { expectStoredPredictions("format1-cokriging"); }

TEST_F(Released, AModelOfScoresInNeighbourhoodsPredictsAsItDid) { expectStoredPredictions("format1-local"); }

TEST_F(Released, AModelWithErrorsGapsAndFaultsPredictsAsItDid) { expectStoredPredictions("format2-errors"); }

TEST_F(Released, ACurveLayerInAGeoPackageKeepsItsValues) { expectStoredCurves(copyOf("curves1.gpkg")); }

TEST_F(Released, ACurveLayerInACsvFileKeepsItsValues) { expectStoredCurves(stored("curves1.csv")); }

}  // namespace curvekrige
