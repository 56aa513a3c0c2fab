#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include "tests/support/probe.h"

namespace curvekrige {

using testing::ElementsAre;
using testing::IsEmpty;

class StagingTest : public OutputTest {
protected:
  QVariantMap grid = {{"EXTENT", "0,300,0,300 [EPSG:32613]"}, {"PIXEL_SIZE", 1}};
  static void never(const Probe & /*probe*/, Log & /*feedback*/) {
    ADD_FAILURE() << "The refusal came too late";
  }
  QString layer(const QString &name) const {
    return "ogr:dbname='" + path("all.gpkg") + "' table=\"" + name + "\" (geom)";
  }
};

TEST_F(StagingTest, NothingHasItsNameBeforeTheEnd) {
  const Outcome outcome = perform({{"OUTPUT_REPORT", path("r.html")}, {"TABLE", path("t.csv")}},
                                  [&](const Probe &probe, Log &feedback) {
                                    writeFile(probe.report, "page");
                                    listing(3)(probe, feedback);
                                    EXPECT_THAT(listed().filter(QRegularExpression("^[^.]")), IsEmpty());
                                  });
  EXPECT_THAT(listed(), ElementsAre("r.html", "t.csv", "t.csvt", "t.prj", "t.qml"));
  EXPECT_EQ(outcome.results, (QVariantMap{{"OUTPUT_REPORT", path("r.html")}, {"TABLE", path("t.csv")}}));
  EXPECT_EQ(readBytes(path("r.html")), "page");
}

TEST_F(StagingTest, ALateFailureOrACancelKeepsOldOutputs) {
  const QVariantMap outputs{
      {"RASTER", write("m.tif", "old")}, {"TABLE", write("t.gpkg", "old")}, {"FOLDER", path("f")}};
  const auto failing = [](const Probe &probe, Log &feedback) {
    mapping(days(2))(probe, feedback);
    listing(5)(probe, feedback);
    refuse("Late.");
  };
  EXPECT_EQ(perform(grid | outputs, failing).error, "Late.");
  for (const double at : {10, 80}) EXPECT_FALSE(perform(grid | outputs, mapping(days(9)), at).ok);
  EXPECT_FALSE(perform(outputs, listing(2000), 10).ok);
  EXPECT_THAT(listed(), ElementsAre("m.tif", "t.gpkg"));
  EXPECT_EQ(readBytes(path("m.tif")) + readBytes(path("t.gpkg")), "oldold");
}

TEST_F(StagingTest, AFullDiskKeepsTheOldOutputInEveryFormat) {
  const auto expectFailure = [&](const QString &parameter, const QString &name, const Body &body) {
    const QVariantMap parameters = grid | QVariantMap{{parameter, write(name, "old")}};
    const Outcome outcome = [&] {
      const FullDisk disk(120000);
      return perform(parameters, body);
    }();
    EXPECT_THAT(outcome.error, Mentions("could not be written")) << name.toStdString();
    EXPECT_EQ(readBytes(path(name)), "old");
    EXPECT_THAT(listed(), ElementsAre(name));
    QFile::remove(path(name));
  };
  for (const char *name : {"m.tif", "m.nc"}) expectFailure("RASTER", name, mapping(days(2)));
  for (const char *name : {"t.csv", "t.gpkg", "t.shp", "t.geojson", "t.xlsx"})
    expectFailure("TABLE", name, listing(9000));
  expectFailure("OUTPUT_REPORT", "r.html",
                [](const Probe &probe, Log &) { writeFile(probe.report, QByteArray(121000, 'x')); });
}

TEST_F(StagingTest, ADiskThatIsFullFromTheStartIsNotBlamedOnTheFormat) {
  for (const char *name : {"t.gpkg", "t.shp", "t.sqlite", "t.csv"}) {
    const Outcome outcome = [&] {
      const FullDisk disk(90);
      return perform({{"TABLE", path(name)}}, listing(100));
    }();
    EXPECT_THAT(outcome.error, Mentions("because the disk is full")) << name;
    EXPECT_THAT(listed(), IsEmpty());
  }
}

TEST_F(StagingTest, RefusesBadPlacesBeforeComputing) {
  EXPECT_THAT(perform({{"RASTER", path("no/m.tif")}}, never).error, Mentions("folder does not exist"));
  EXPECT_THAT(perform({{"FOLDER", write("file", "")}}, never).error, Mentions("Name a folder"));
  EXPECT_THAT(perform({{"OUTPUT_REPORT", path(".")}}, never).error, Mentions("Name a file"));
  EXPECT_THAT(perform({{"RASTER", path("m.tif")}, {"SECOND", path("./m")}}, never).error,
              Mentions("RASTER and SECOND"));
  EXPECT_THAT(listed(), ElementsAre("file"));
}

TEST_F(StagingTest, NeverOverwritesAnInput) {
  const QString input = write("in.csv", "id,x\na,1\n");
  QFile::link(input, path("link.csv"));
  QgsVectorLayer loaded(QUrl::fromLocalFile(input).toString() + "?geomType=none", "in", "delimitedtext");
  for (const QVariant &value : {QVariant(input), QVariant(path("link.csv")), QVariant::fromValue(&loaded),
                                QVariant::fromValue(QgsProcessingFeatureSourceDefinition(input))}) {
    EXPECT_THAT(perform({{"INPUT", value}, {"TABLE", input}}, never).error, Mentions("the input INPUT"));
  }
  ASSERT_TRUE(perform(grid | QVariantMap{{"FOLDER", path("f")}}, mapping(days(1))).ok);
  EXPECT_THAT(
      perform({{"TEMPLATE", path("f/2024-01-11.tif")}, {"FOLDER", path("f")}}, mapping(days(1))).error,
      Mentions("the input TEMPLATE"));
}

TEST_F(StagingTest, StaleSidecarsGoAndANamesakesStay) {
  for (const char *name : {"m.tif", "m.tif.aux.xml", "m.tif.ovr", "m.qml", "s.shp", "s.prj", "s.qml"})
    write(name, "old");
  const Outcome outcome = perform(grid | QVariantMap{{"RASTER", path("m.tif")}, {"TABLE", path("s.csv")}},
                                  [](const Probe &probe, Log &feedback) {
                                    mapping(days(1))(probe, feedback);
                                    listing(2)(probe, feedback);
                                  });
  EXPECT_THAT(listed(), ElementsAre("m.qml", "m.tif", "s.csv", "s.csvt", "s.prj", "s.qml", "s.shp"));
  EXPECT_TRUE(readBytes(path("m.qml")).contains("pseudocolor"));
  EXPECT_EQ(readBytes(path("s.prj")) + readBytes(path("s.qml")), "oldold");
  EXPECT_THAT(outcome.warnings, Mentions("s.qml"));

  ASSERT_TRUE(perform({{"TABLE", path("m.csv")}}, listing(2)).ok);
  EXPECT_TRUE(readBytes(path("m.qml")).contains("pseudocolor"));
  ASSERT_TRUE(perform(grid | QVariantMap{{"RASTER", path("m.tif")}}, mapping(QStringList{"a"})).ok);
  EXPECT_FALSE(readBytes(path("m.qml")).contains("temporal"));
}

TEST_F(StagingTest, OtherLayersOfAGeoPackageSurvive) {
  const QString first = perform({{"TABLE", layer("first")}}, listing(2)).results["TABLE"].toString();
  EXPECT_EQ(first, path("all.gpkg|layername=first"));
  const QVariantMap second{{"INPUT", path("all.gpkg")}, {"TABLE", layer("second")}};
  EXPECT_EQ(perform(second, listing(3)).error, "");
  EXPECT_EQ(perform(second, listing(4)).error, "");
  EXPECT_FALSE(perform(second, listing(2000), 10).ok);
  {
    const FullDisk disk(QFileInfo(path("all.gpkg")).size() + 300000);
    EXPECT_FALSE(perform(second, listing(20000)).ok);
  }
  EXPECT_THAT(perform({{"INPUT", path("all.gpkg")}, {"TABLE", layer("first")}}, never).error,
              Mentions("overwrite"));
  EXPECT_THAT(perform({{"INPUT", first}, {"TABLE", path("all.gpkg")}}, never).error, Mentions("overwrite"));
  EXPECT_EQ(readRows(first).size(), 2);
  EXPECT_EQ(readRows(path("all.gpkg|layername=second")).size(), 4);
}

TEST_F(StagingTest, SweepsUpAfterAKilledRunButNotALiveOne) {
  QProcess ended;
  ended.start("true", QStringList());
  const qint64 pid = ended.processId();
  ended.waitForFinished();
  QDir().mkpath(path(".curvekrige-killed/files"));
  QDir().mkpath(path(".curvekrige-living/files"));
  write(".curvekrige-killed/lock",
        QByteArray::number(pid) + "\ntrue\n" + QSysInfo::machineHostName().toUtf8() + '\n');
  QLockFile living(path(".curvekrige-living/lock"));
  ASSERT_TRUE(living.tryLock());
  ASSERT_TRUE(perform({{"OUTPUT_REPORT", path("r.html")}}, [](const Probe &probe, Log &) {
                writeFile(probe.report, "x");
              }).ok);
  EXPECT_THAT(listed(), ElementsAre(".curvekrige-living", "r.html"));
}

}  // namespace curvekrige
