#include "tests/processing/input/fixture.h"

namespace curvekrige {

class OutliersAlgorithm : public ReaderTest {
protected:
  /// Colorado's maximum temperatures, with an offset, a stuck sensor and Fahrenheit in three rows from
  /// `first`.
  QString planted(int first, double offset) const {
    QList<QByteArray> lines = readBytes(example("tmax.csv")).trimmed().split('\n');
    for (int fault = 0; fault < 3; ++fault) {
      QList<QByteArray> cells = lines[1 + first + 20 * fault].trimmed().split(',');
      for (int month = 0; month < 12; ++month) {
        const double value = cells[5 + month].toDouble();
        cells[5 + month] = QByteArray::number(fault == 0   ? value + offset
                                              : fault == 2 ? 1.8 * value + 32
                                                           : cells[5 + std::min(month, 5)].toDouble());
      }
      lines[1 + first + 20 * fault] = cells.join(',');
    }
    return write("planted.csv", lines.join('\n'));
  }
};

TEST_F(OutliersAlgorithm, FindsFaultsPlantedInRealData) {
  for (const int first : {10, 75, 140}) {
    for (const bool knowsHeight : {false, true}) {
      SCOPED_TRACE(std::to_string(first) + (knowsHeight ? " with elevation" : ""));
      QVariantMap parameters{{"INPUT", planted(first, knowsHeight ? 5 : 12)}, {"OUTPUT", path("out.csv")}};
      if (knowsHeight) parameters["DRIFT_FIELDS"] = "elevation";
      EXPECT_LE(run("outliers", parameters).results["FLAGGED"].toInt(), 3 + 10);
      const Rows rows = readRows(path("out.csv"));
      EXPECT_THAT(rows[first]["reason"], Mentions("above what its neighbours predict"));
      EXPECT_THAT(rows[first + 20]["reason"], Mentions("from Jun to Dec"));
      EXPECT_THAT(rows[first + 40]["reason"], Mentions("1.8 times its neighbours' values plus 32"));
    }
  }
}

TEST_F(OutliersAlgorithm, WritesCurvesWithoutTheFaultsAndAReport) {
  const QString file = planted(10, 12);
  run("outliers", {{"INPUT", file},
                   {"DRIFT_RASTERS", QStringList{example("elevation.tif")}},
                   {"OUTPUT_CLEAN", path("clean.gpkg")},
                   {"OUTPUT_REPORT", path("report.html")}});
  const CurveLayer all = read(file), clean = read(path("clean.gpkg"));
  for (const int row : {10, 30, 50}) EXPECT_FALSE(clean.sites.ids.contains(all.sites.ids[row]));
  EXPECT_GT(clean.sites.size(), 195);
  EXPECT_EQ(clean.slices.times, all.slices.times);
  EXPECT_THAT(readBytes(path("report.html")), Mentions("Stuck at"));
}

}  // namespace curvekrige
