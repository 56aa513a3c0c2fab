#include <qgsgeometry.h>
#include <qgsvectorlayer.h>

#include <random>

#include "processing/cluster/zones.h"
#include "tests/support/harness.h"

namespace curvekrige {

class ClusterAlgorithm : public AlgorithmTest {
protected:
  /// A grid of 10 by 10 stations from `west`, whose five eastern columns vary five times as much.
  QString halves(const QByteArray &axes = "x,y", double west = 0) const {
    std::mt19937_64 generator(1);
    std::normal_distribution<double> normal;
    QByteArray text = "name," + axes;
    for (int t = 1; t <= 30; ++t) text += ",d" + QByteArray::number(t);
    for (int i = 0; i < 101; ++i) {
      text += QString("\nS%1,%2,%3").arg(i).arg(std::remainder(west + i % 10, 360)).arg(i / 10 % 10).toUtf8();
      for (int t = 0; t < 30; ++t) text += ',' + QByteArray::number(normal(generator) * (i % 10 < 5 ? 1 : 5));
    }
    return write("halves.csv", text);
  }

  static QList<QgsGeometry> polygons(const QString &file) {
    QList<QgsGeometry> found;
    const QgsVectorLayer layer(file, "zones", "ogr");
    QgsFeatureIterator features = layer.getFeatures();
    for (QgsFeature feature; features.nextFeature(feature);) found << feature.geometry();
    return found;
  }
};

TEST_F(ClusterAlgorithm, WritesStationsZonesPrototypesAndAReport) {
  const QString mask =
      write("mask.csv", "WKT,id\n\"POLYGON((-20 0,9 0,9 8,-20 8,-20 0),(1 1,2 1,2 2,1 2,1 1))\",1\n");
  const Outcome outcome = run("cluster", {{"INPUT", halves()},
                                          {"MASK", mask},
                                          {"OUTPUT", path("out.shp")},
                                          {"OUTPUT_ZONES", path("zones.gpkg")},
                                          {"OUTPUT_PROTOTYPES", path("prototypes.csv")},
                                          {"OUTPUT_REPORT", path("report.html")}});
  EXPECT_EQ(outcome.results["CLUSTERS"].toInt(), 2);
  const Rows rows = readRows(path("out.shp"));
  ASSERT_EQ(rows.size(), 101);  // the twin of the first station has its row too
  for (const auto &row : rows)
    EXPECT_EQ(row["cluster"], row["x"].toDouble() < 5 ? "1" : "2") << row["name"].toStdString();
  const QList<QgsGeometry> zones = polygons(path("zones.gpkg"));
  ASSERT_EQ(zones.size(), 2);
  EXPECT_NEAR(zones[0].area(), 24.5 * 8 - 1, 1e-6);
  EXPECT_NEAR(zones[1].area(), 4.5 * 8, 1e-6);
  const Rows prototypes = readRows(path("prototypes.csv"));
  EXPECT_EQ(prototypes.at(1)["stations"], "50");
  EXPECT_THAT(prototypes.at(1)["variogram"], Mentions("Nug"));
  EXPECT_EQ(prototypes.at(1)["values"].count(','), 29);
  EXPECT_EQ(readBytes(path("report.html")).count("<figure"), 7);
}

TEST_F(ClusterAlgorithm, OneRegionComesWithTheAdviceOfKMeans) {
  const Outcome outcome = run("cluster", {{"INPUT", halves()}, {"FILTER", "x < 5"}});
  EXPECT_EQ(outcome.results["CLUSTERS"].toInt(), 1);
  EXPECT_THAT(outcome.warnings, Mentions("METHOD=kmeans"));
}

TEST_F(ClusterAlgorithm, DrawsZonesAcrossTheDateLine) {
  run("cluster",
      {{"INPUT", halves("lon,lat", 177.25)}, {"CLUSTERS", 2}, {"OUTPUT_ZONES", path("zones.gpkg")}});
  const QList<QgsGeometry> zones = polygons(path("zones.gpkg"));
  ASSERT_EQ(zones.size(), 2);
  for (const QgsGeometry &zone : zones) {
    EXPECT_NEAR(zone.area(), 50, 0.5);
    EXPECT_LE(zone.boundingBox().xMaximum(), 180);
  }
}

TEST_F(ClusterAlgorithm, DrawsZonesOfStationsOnALine) {
  const Sites sites{.xy = Matrix{{0, 0}, {1, 1}, {2, 2}, {3, 3}}};
  const auto zones =
      dissolveZones(sites, {0, 0, 1, 1}, QgsGeometry::fromRect(QgsRectangle(0, 0, 3, 3)), {}, {});
  for (const Geometry &zone : zones) EXPECT_NEAR(zone.toQgis().area(), 4.5, 1e-9);
}

TEST_F(ClusterAlgorithm, RunsEveryMethodOnRealStations) {
  for (const QString method : {"variogram", "dynamic", "hierarchical", "kmeans"}) {
    run("cluster", {{"INPUT", example("tmax.csv")},
                    {"METHOD", method},
                    {"CLUSTERS", 3},
                    {"TREND", "linear"},
                    {"OUTPUT_ZONES", path("zones.gpkg")},
                    {"OUTPUT_REPORT", path("report.html")}});
    const QList<QgsGeometry> zones = polygons(path("zones.gpkg"));
    ASSERT_EQ(zones.size(), 3);
    EXPECT_NEAR(QgsGeometry::unaryUnion(zones.toVector()).area(),
                zones[0].area() + zones[1].area() + zones[2].area(), 1e-6);
  }
}

TEST_F(ClusterAlgorithm, RefusesMoreClustersThanTheStationsAllow) {
  EXPECT_THAT(refusal("cluster", {{"INPUT", halves()}, {"CLUSTERS", 17}, {"OUTPUT", path("out.csv")}}),
              Mentions("Lower CLUSTERS"));
  EXPECT_FALSE(QFile::exists(path("out.csv")));
}

}  // namespace curvekrige
